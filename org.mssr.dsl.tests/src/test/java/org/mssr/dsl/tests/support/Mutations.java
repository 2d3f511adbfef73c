package org.mssr.dsl.tests.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.syntax.Scanner;

/** Mangles a program as typing does: by dropping, swapping, repeating and cutting tokens. */
public final class Mutations {
    /** For each program. Raise it with {@code -Dmssr.mutations=N} for a longer hunt. */
    public static final int ROUNDS = Integer.getInteger("mssr.mutations", 8);

    private Mutations() {}

    public static String of(String program, Random random) {
        List<Scanner.Piece> pieces = Scanner.code(program);
        List<String> tokens = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i++) {
            tokens.add(program.substring(
                    i == 0 ? 0 : pieces.get(i - 1).end(), pieces.get(i).end()));
        }
        for (int count = 1 + random.nextInt(2); count > 0 && !tokens.isEmpty(); count--) {
            int at = random.nextInt(tokens.size());
            int other = random.nextInt(tokens.size());
            switch (random.nextInt(7)) {
                case 0 -> tokens.remove(at);
                case 1 -> Collections.swap(tokens, at, Math.min(at + 1, tokens.size() - 1));
                case 2 -> tokens.add(at, " " + tokens.get(other));
                case 3 -> tokens.subList(at, tokens.size()).clear();
                case 4 ->
                    tokens.subList(at, Math.min(tokens.size(), at + random.nextInt(12)))
                            .clear();
                default -> replaceWord(tokens, at, random);
            }
        }
        return String.join("", tokens);
    }

    /** This mostly keeps the syntax right, and so reaches the later stages. */
    private static void replaceWord(List<String> tokens, int from, Random random) {
        List<Integer> words = IntStream.range(0, tokens.size())
                .filter(i -> tokens.get(i).matches("\\s*\\w+"))
                .boxed()
                .toList();
        words.stream()
                .filter(i -> i >= from)
                .findFirst()
                .ifPresent(i -> tokens.set(i, " " + tokens.get(words.get(random.nextInt(words.size())))));
    }
}
