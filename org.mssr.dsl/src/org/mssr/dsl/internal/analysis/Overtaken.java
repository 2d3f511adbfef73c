package org.mssr.dsl.internal.analysis;

/** Unwinds a plain analysis whose answer counting has already found. */
final class Overtaken extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Overtaken() {
        super(null, null, false, false);
    }
}
