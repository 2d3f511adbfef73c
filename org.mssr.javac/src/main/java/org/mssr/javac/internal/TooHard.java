package org.mssr.javac.internal;

/** Ends the check of a method that has too many cases, or syntax that is unknown here. */
final class TooHard extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooHard() {
        super(null, null, false, false);
    }
}
