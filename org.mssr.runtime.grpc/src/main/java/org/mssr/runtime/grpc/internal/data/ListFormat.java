package org.mssr.runtime.grpc.internal.data;

import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collections, arrays and optionals, which all travel as their elements. */
record ListFormat(Format element, Function<Object, Iterable<?>> elements, Function<List<Object>, Object> builder)
        implements Format {
    private static final List<Supplier<Collection<Object>>> COLLECTIONS =
            List.of(ArrayList::new, LinkedHashSet::new, TreeSet::new, LinkedList::new, ArrayDeque::new);

    /** Null if it is no such type. */
    static Format of(JavaType type, Formats formats) {
        Class<?> raw = type.raw();
        if (raw.isArray()) {
            return new ListFormat(
                    formats.of(type.argument(0)), ListFormat::elementsOf, all -> array(raw.componentType(), all));
        } else if (raw == EnumSet.class && type.argument(0).raw().isEnum()) {
            return collection(type, formats, () -> noneOf(type.argument(0).raw()));
        } else if (Iterable.class.isAssignableFrom(raw)) {
            return COLLECTIONS.stream()
                    .filter(empty -> raw.isInstance(empty.get()))
                    .findFirst()
                    .map(empty -> collection(type, formats, empty))
                    .orElse(null);
        } else if (raw == Optional.class) {
            return optional(
                    formats.of(type.argument(0)),
                    value -> ((Optional<?>) value).stream(),
                    Optional.empty(),
                    Optional::of);
        } else if (raw == OptionalInt.class) {
            return optional(
                    Scalars.of(int.class),
                    value -> ((OptionalInt) value).stream().boxed(),
                    OptionalInt.empty(),
                    value -> OptionalInt.of((Integer) value));
        } else if (raw == OptionalLong.class) {
            return optional(
                    Scalars.of(long.class),
                    value -> ((OptionalLong) value).stream().boxed(),
                    OptionalLong.empty(),
                    value -> OptionalLong.of((Long) value));
        } else if (raw == OptionalDouble.class) {
            return optional(
                    Scalars.of(double.class),
                    value -> ((OptionalDouble) value).stream().boxed(),
                    OptionalDouble.empty(),
                    value -> OptionalDouble.of((Double) value));
        }
        return null;
    }

    private static Iterable<?> elementsOf(Object array) {
        return (Iterable<Object>) () -> IntStream.range(0, Array.getLength(array))
                .mapToObj(index -> Array.get(array, index))
                .iterator();
    }

    private static Object array(Class<?> component, List<Object> all) {
        Object array = Array.newInstance(component, all.size());
        for (int index = 0; index < all.size(); index++) {
            Array.set(array, index, all.get(index));
        }
        return array;
    }

    // The class is an enum, and the set checks what is added.
    @SuppressWarnings("unchecked")
    private static <E extends Enum<E>> Collection<Object> noneOf(Class<?> type) {
        return (Collection<Object>) (Collection<?>) EnumSet.noneOf((Class<E>) type);
    }

    private static Format collection(JavaType type, Formats formats, Supplier<Collection<Object>> empty) {
        boolean isSorted = SortedSet.class.isAssignableFrom(type.raw());
        Format element = formats.of(type.argument(0));
        if (isSorted) {
            Keys.requireComparable(type);
        }
        return new ListFormat(
                element,
                value -> {
                    if (isSorted) {
                        Keys.requireNaturalOrder(((SortedSet<?>) value).comparator());
                    }
                    return (Iterable<?>) value;
                },
                all -> {
                    Collection<Object> built = empty.get();
                    if (built instanceof Set<?>) {
                        Keys.requireSpread(all);
                    }
                    built.addAll(all);
                    return built;
                });
    }

    private static Format optional(
            Format element, Function<Object, Stream<?>> content, Object empty, Function<Object, Object> present) {
        return new ListFormat(element, value -> content.apply(value).toList(), all -> {
            if (all.size() > 1) {
                throw new IllegalArgumentException("an optional has " + all.size() + " values");
            }
            return all.isEmpty() ? empty : present.apply(all.get(0));
        });
    }

    @Override
    public void write(Object value, DataWriter out) throws IOException {
        out.begin(Tag.LIST);
        for (Object one : elements.apply(value)) {
            out.value(element, one);
        }
        out.end(Tag.LIST);
    }

    @Override
    public Object read(DataReader in) throws IOException {
        List<Object> all = new ArrayList<>();
        in.begin(Tag.LIST);
        while (!in.isAtEnd(Tag.LIST)) {
            all.add(in.value(element));
        }
        return builder.apply(all);
    }

    @Override
    public Object whenAbsent() {
        return builder.apply(List.of());
    }
}
