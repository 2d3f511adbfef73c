package org.mssr.dsl.internal.syntax;

import java.util.List;

/** A change that makes the tokens parse: from {@code position} on, {@code removed} of them give way to others. */
record Edit(int position, int removed, List<Lexeme> inserted) {
    boolean onlyInserts(String keyword) {
        return removed == 0 && !inserted.isEmpty() && inserted.get(0).is(keyword);
    }
}
