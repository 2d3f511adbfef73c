package org.mssr.dsl.internal.diagnostics;

/** A place in a file, with what to say about it. The text may be empty. */
public record Mark(Span span, String text) {}
