package org.mssr.runtime.testing;

import java.util.List;

/** One step of a script. */
record Cue(Kind kind, String role, String label, List<Object> payload) {
    /** Each is a method of {@link StandIns}. */
    enum Kind {
        EXPECT,
        SEND,
        LEAVE,
        TIME_OUT
    }

    /** The stand-in that it is about. */
    String standIn() {
        return role.split("->", -1)[0].strip();
    }

    /** Null unless a send names its receiver. */
    String receiver() {
        return role.contains("->") ? role.split("->", 2)[1].strip() : null;
    }

    @Override
    public String toString() {
        String message = Values.show(label, payload.toArray());
        return switch (kind) {
            case EXPECT -> role + " is sent " + message;
            case SEND -> standIn() + " sends " + message + (receiver() == null ? "" : " to " + receiver());
            case LEAVE -> role + " leaves";
            case TIME_OUT -> "a call times out";
        };
    }
}
