package org.mssr.runtime.testing;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.runtime.Endpoint;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.spi.Turn;

/** The payloads of one run. */
final class Values {
    /** Few, so that keys meet again. */
    private static final List<String> TEXTS = List.of("a", "b", "c", "", "two words", "\u00e9");

    private static final int[] LIMITS = {2, 10, 1000};

    /** Some runs have only one truth value, or else fifty voters would never agree. */
    private static final double[] SHARES_OF_TRUTH = {0.5, 0.5, 1, 0};

    /** Endpoints show their turns only to their own kind. */
    private static final class Opener extends Endpoint {
        private Opener() {
            super(null);
        }

        static Turn open(Object value) {
            return turnOrNull(value);
        }
    }

    private final Map<String, Function<RandomGenerator, List<?>>> makers;
    private final Random random;
    private final double shareOfTruth;

    Values(Map<String, Function<RandomGenerator, List<?>>> makers, Random random) {
        this.makers = makers;
        this.random = random;
        this.shareOfTruth = SHARES_OF_TRUTH[random.nextInt(SHARES_OF_TRUTH.length)];
    }

    private static List<String> sortsOf(Edge edge) {
        String sorts = edge.sorts().substring(1, edge.sorts().length() - 1);
        return sorts.isEmpty() ? List.of() : List.of(sorts.split(";"));
    }

    /** {@code isRead} says whether the tested role gets it. Nobody looks at what goes to a stand-in. */
    Object[] madeUp(Edge edge, boolean isRead) {
        Function<RandomGenerator, List<?>> maker = makers.get(edge.route().label);
        return maker != null
                ? fitted(edge, maker.apply(random))
                : sortsOf(edge).stream().map(sort -> madeUp(edge, sort, isRead)).toArray();
    }

    private Object madeUp(Edge edge, String sort, boolean isRead) {
        int limit = LIMITS[random.nextInt(LIMITS.length)];
        return switch (sort) {
            case "int" -> (Object) (long) (random.nextInt(limit) - (random.nextInt(8) == 0 ? limit : 0));
            case "real" -> (Object) ((random.nextInt(8 * limit) - limit) / 4.0);
            case "bool" -> random.nextDouble() < shareOfTruth;
            case "string" -> TEXTS.get(random.nextInt(TEXTS.size()));
            default -> {
                if (isRead) {
                    throw new IllegalArgumentException("stand-ins cannot make up the " + named(sort) + " of `"
                            + edge.route().label + "`; add payload(\"" + edge.route().label
                            + "\", random -> List.of(...))");
                }
                yield new Blank(named(sort));
            }
        };
    }

    /** Stands for a value that nobody reads. */
    private record Blank(String sort) {
        @Override
        public String toString() {
            return "<" + sort + ">";
        }
    }

    private static String named(String sort) {
        return sort.substring(sort.indexOf(':') + 1);
    }

    /** A test's values as generated code would have passed them. */
    static Object[] fitted(Edge edge, List<?> given) {
        List<String> sorts = sortsOf(edge);
        Object[] payload = IntStream.range(0, Math.min(given.size(), sorts.size()))
                .mapToObj(position -> fitted(sorts.get(position), given.get(position)))
                .toArray();
        if (given.size() != sorts.size() || Arrays.asList(payload).contains(null)) {
            throw new IllegalArgumentException(show(edge.route().label, given.toArray()) + " does not fit "
                    + edge.route().label
                    + sorts.stream().map(Values::named).collect(Collectors.joining(", ", "(", ")")));
        }
        return payload;
    }

    /** Null if it does not fit. */
    private static Object fitted(String sort, Object value) {
        boolean isWhole = value instanceof Long || value instanceof Integer;
        return switch (sort) {
            case "int" -> isWhole ? (Object) ((Number) value).longValue() : null;
            case "real" -> isWhole || value instanceof Double ? (Object) ((Number) value).doubleValue() : null;
            case "bool" -> value instanceof Boolean ? value : null;
            case "string" -> value instanceof String ? value : null;
            case "endpoint" -> Opener.open(value);
            default -> sort.startsWith("java:") || value instanceof Protocol<?> ? value : null;
        };
    }

    /** Like {@code put("k", 3)}. */
    static String show(String label, Object[] payload) {
        return label + (payload.length == 0 ? "" : "(" + listed(payload) + ")");
    }

    private static String listed(Object array) {
        return IntStream.range(0, Array.getLength(array))
                .mapToObj(position -> shown(Array.get(array, position)))
                .collect(Collectors.joining(", "));
    }

    private static String shown(Object value) {
        if (value instanceof String text) {
            return '"' + text.replace("\n", "\\n") + '"';
        }
        return value != null && value.getClass().isArray() ? "[" + listed(value) + "]" : String.valueOf(value);
    }
}
