package org.mssr.runtime.grpc.internal;

/** A peer has sent what it must not. The message goes on from its name, like "sent an unknown label". */
final class Violation extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_TEXT = 200;
    private static final int LONGEST_SENTENCE = 800;

    Violation(String message) {
        super(message, null, false, false);
    }

    /** A peer's text, made fit for a message or a log. */
    static String tamed(String text) {
        return tamed(text, LONGEST_TEXT);
    }

    /** The same for an explanation. */
    static String sentence(String text) {
        return tamed(text, LONGEST_SENTENCE);
    }

    private static String tamed(String text, int longest) {
        return text.substring(0, Math.min(text.length(), longest)).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }
}
