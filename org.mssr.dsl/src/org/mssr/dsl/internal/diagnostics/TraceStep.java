package org.mssr.dsl.internal.diagnostics;

/**
 * One step of a run that leads to a problem.
 *
 * @param sender the endpoint that sends, or null if a thread only picks an arm or vanishes
 */
public record TraceStep(Span span, String sender, String receiver, String text) {
    @Override
    public String toString() {
        return sender == null ? text : sender + " -> " + receiver + ": " + text;
    }
}
