package org.mssr.dsl.internal.protocol;

import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Words;

/** The type of a value. {@code toString} gives it as a user would write it. */
public sealed interface Sort {
    /** The built-in sorts. Sets cannot be payloads, and the unknown sort fits every use. */
    enum Basic implements Sort {
        INT,
        BOOL,
        REAL,
        STRING,
        SET,
        UNKNOWN;

        @Override
        public String toString() {
            return Words.id(this);
        }
    }

    /** A queue of values, which a process can keep but not send under a protocol. */
    record Sequence(Sort element) implements Sort {
        @Override
        public String toString() {
            return element == Basic.UNKNOWN ? "queue" : "queue of " + element;
        }
    }

    /** A {@code type} declaration. */
    record Opaque(String packageName, String name, String javaName) implements Sort {
        @Override
        public String toString() {
            return name;
        }
    }

    /** The paper's {@code <G>}. */
    record Shared(TypeName protocol) implements Sort {
        @Override
        public String toString() {
            return "<" + protocol + ">";
        }
    }

    /** An endpoint with a role's whole view. For a {@code local} the role is {@link RoleId#SELF}. */
    record Channel(TypeName type, RoleId role) implements Sort {
        public boolean isUnreliable() {
            return type.unreliable().contains(role.name());
        }

        /** Empty if the type has errors. */
        public Optional<View> view() {
            return type.projection().map(projection -> projection.views().get(role));
        }

        @Override
        public String toString() {
            return role.equals(RoleId.SELF) ? type.toString() : type + "[" + role + "]";
        }
    }
}
