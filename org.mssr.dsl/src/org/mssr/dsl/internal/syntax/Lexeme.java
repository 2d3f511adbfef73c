package org.mssr.dsl.internal.syntax;

import org.mssr.dsl.internal.diagnostics.Span;

/** A token that the parser sees. One that a repair inserts has an empty span. */
record Lexeme(int type, String text, Span span) {
    boolean is(String keyword) {
        return text.equals(keyword);
    }

    boolean isWord() {
        return !text.isEmpty() && Character.isUnicodeIdentifierStart(text.codePointAt(0)) || text.startsWith("_");
    }

    boolean isInserted() {
        return span.length() == 0;
    }
}
