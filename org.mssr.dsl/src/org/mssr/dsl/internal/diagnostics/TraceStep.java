package org.mssr.dsl.internal.diagnostics;

/**
 * One step of a run that leads to a problem.
 *
 * @param sender the endpoint that sends, or null if a thread only picks an arm, times out or vanishes
 */
public record TraceStep(Span span, String sender, String receiver, String text, Kind kind) {
    /** How far a step takes its message. */
    public enum Kind {
        /** All the way. A step without a message has this kind too. */
        MESSAGE,
        /** Into its queue. */
        QUEUED,
        /** From the head of its queue to the receiver, whose statement the step has. */
        TAKEN
    }

    public TraceStep(Span span, String sender, String receiver, String text) {
        this(span, sender, receiver, text, Kind.MESSAGE);
    }

    @Override
    public String toString() {
        String how = kind == Kind.MESSAGE ? "" : " is " + Words.id(kind);
        return sender == null ? text : sender + " -> " + receiver + ": " + text + how;
    }
}
