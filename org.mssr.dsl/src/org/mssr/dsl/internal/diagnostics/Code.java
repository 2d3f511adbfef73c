package org.mssr.dsl.internal.diagnostics;

/** The kinds of problem. Their {@linkplain #id ids} are a promise to users. */
public enum Code {
    SYNTAX,
    UNKNOWN_NAME,
    DUPLICATE_NAME,
    SELF_MESSAGE,
    DUPLICATE_LABEL,
    MALFORMED_CHOICE,
    UNGUARDED_RECURSION,
    UNREACHABLE,
    UNPROJECTABLE,
    OVERTAKING,
    UNHANDLED_FAILURE,
    PROTOCOL_VIOLATION,
    MISSING_BRANCH,
    PAYLOAD_TYPE,
    UNFINISHED_CHANNEL,
    CHANNEL_REUSE,
    DEADLOCK,
    STARVATION,
    DATA_DEPENDENT,
    EVALUATION,
    UNSUPPORTED,
    LIMIT,
    INTERNAL;

    public String id() {
        return Words.id(this);
    }
}
