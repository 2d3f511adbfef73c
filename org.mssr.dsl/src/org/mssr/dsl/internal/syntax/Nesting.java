package org.mssr.dsl.internal.syntax;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mssr.dsl.internal.graphs.IntList;

/** Measures how deep a syntax tree would be, before a recursive parser builds it. */
final class Nesting {
    private static final Set<String> OPENING = Set.of("{", "(", "[");
    private static final Set<String> CLOSING = Set.of("}", ")", "]");
    private static final Set<String> CHAINING = Set.of("+", "-", "*", "/", "%", "&&", "||", "==", "!=", "!", "else");

    private Nesting() {}

    /** The first token that lies deeper than {@code bound}. Each link of a chain like {@code a + b + c} is a level. */
    static Optional<Lexeme> firstTooDeep(List<Lexeme> lexemes, long bound) {
        IntList outer = new IntList();
        IntList bases = new IntList();
        int base = 0;
        int depth = 0;
        String previous = "";
        for (Lexeme lexeme : lexemes) {
            boolean endsChain = previous.equals("}") && lexeme.isWord() && !lexeme.is("else");
            if (endsChain || lexeme.is(";") || lexeme.is(",")) {
                depth = base;
            }
            if (OPENING.contains(lexeme.text())) {
                outer.add(depth);
                bases.add(base);
                base = ++depth;
            } else if (CLOSING.contains(lexeme.text()) && !outer.isEmpty()) {
                depth = outer.removeLast();
                base = bases.removeLast();
            } else if (CHAINING.contains(lexeme.text())) {
                depth++;
            }
            if (depth > bound) {
                return Optional.of(lexeme);
            }
            previous = lexeme.text();
        }
        return Optional.empty();
    }
}
