package org.mssr.dsl.internal.syntax;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the grammar allows after some text.
 *
 * @param phrases the constructs that can start there, as syntax errors name them, like "a role"
 */
public record Expectation(SortedSet<String> keywords, Set<String> phrases) {
    public static final String STATEMENT = "a statement";
    public static final String EXPRESSION = "an expression";
    public static final String SORT = "a sort";
    public static final String ROLE = "a role";

    static Expectation after(List<Lexeme> tokens, Recognizer recognizer, Vocabulary vocabulary) {
        Expectation expected = new Expectation(new TreeSet<>(), new HashSet<>());
        Recognizer.Prefix prefix = recognizer.start();
        for (int next = 0; next < tokens.size() && prefix != null; next++) {
            prefix = prefix.after(tokens.get(next).type());
        }
        if (prefix == null) {
            return expected;
        }
        Set<Integer> afterName = followers(prefix.after(vocabulary.terminal("ID")));
        for (Recognizer.Option option : prefix.options()) {
            String keyword = vocabulary.spelling(option.type());
            Stream.ofNullable(option.phrase()).forEach(expected.phrases::add);
            // Where any name will do, a keyword is worth offering only if it means something else than a name.
            Set<Integer> afterKeyword = followers(prefix.after(option.type()));
            boolean isOnlyALabel = afterKeyword.equals(Set.of(vocabulary.keyword(":")));
            boolean isOnlyAName = afterKeyword.equals(afterName)
                    || keyword != null && Scanner.canBeAName(keyword) && afterName.containsAll(afterKeyword);
            if (keyword != null && Character.isLetter(keyword.charAt(0)) && !isOnlyALabel && !isOnlyAName) {
                expected.keywords.add(keyword);
            }
        }
        return expected;
    }

    private static Set<Integer> followers(Recognizer.Prefix prefix) {
        return prefix == null
                ? Set.of()
                : prefix.options().stream().map(Recognizer.Option::type).collect(Collectors.toSet());
    }
}
