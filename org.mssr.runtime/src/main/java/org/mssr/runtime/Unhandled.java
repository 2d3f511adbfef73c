package org.mssr.runtime;

/** Marks a branch that has no handler yet. If the compiler mentions it, give the receive a handler for each branch. */
public final class Unhandled {
    private Unhandled() {}
}
