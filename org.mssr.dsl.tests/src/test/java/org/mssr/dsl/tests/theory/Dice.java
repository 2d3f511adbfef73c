package org.mssr.dsl.tests.theory;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The choices that the generators of families make. Dice that are not {@code careless} never slip. */
record Dice(Random random, boolean careless) {
    boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    /** Whether to write something that is likely to be wrong. */
    boolean slips(int odds) {
        return careless && oneIn(odds);
    }

    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    String pick(String... texts) {
        return pick(List.of(texts));
    }

    <T> T pick(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }

    String maybe(int odds, String text) {
        return oneIn(odds) ? text : "";
    }

    String repeat(int least, int most, Supplier<String> text) {
        return Stream.generate(text).limit(between(least, most)).collect(Collectors.joining());
    }
}
