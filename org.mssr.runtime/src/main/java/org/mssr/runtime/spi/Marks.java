package org.mssr.runtime.spi;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** What generated code tells the compile-time check. None of it is read at run time. */
public final class Marks {
    private Marks() {}

    /** What a role owes to the others in one state. */
    public enum Duty {
        /** Others depend on its next step. */
        MUST_ACT,
        /** It may be closed here, but others wait for it until it is. */
        MAY_STOP,
        /** It has finished, and need not be closed. */
        ENDED
    }

    /**
     * A state's class. Of the public methods that it declares, those that can be interrupted use the state up. The
     * others, but for {@code index}, read it and need it unused.
     */
    @Retention(RetentionPolicy.CLASS)
    @Target(ElementType.TYPE)
    public @interface State {
        /** The role, family or local type, as the protocol spells it. */
        String role();

        /** What the role owes here. */
        Duty duty();
    }

    /** The record of a received message, whose {@code next} is a state. */
    @Retention(RetentionPolicy.CLASS)
    @Target(ElementType.TYPE)
    public @interface Message {
        /** The label. */
        String value();
    }

    /** A method of a session or a domain that hands out an endpoint. */
    @Retention(RetentionPolicy.CLASS)
    @Target(ElementType.METHOD)
    public @interface Claim {
        /** The role or member, or the family if the method takes an index. Empty if each call gives a new member. */
        String value();
    }
}
