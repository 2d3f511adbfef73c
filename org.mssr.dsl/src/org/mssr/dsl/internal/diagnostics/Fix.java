package org.mssr.dsl.internal.diagnostics;

/** An edit that an editor can offer for a diagnostic. */
public record Fix(String title, Span span, String replacement) {}
