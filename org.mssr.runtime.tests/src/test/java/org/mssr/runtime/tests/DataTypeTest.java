package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Currency;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mssr.runtime.grpc.internal.data.DataType;
import org.mssr.runtime.grpc.internal.data.Origin;

/** The format of Java payloads, without a network. In a type's name, {@code ~} stands for this class. */
class DataTypeTest {
    private sealed interface Tree<T> {}

    private sealed interface Inner<T> extends Tree<T> {}

    private record Leaf<T>(T value) implements Tree<T> {}

    private record Fork<A>(Tree<A> left, Tree<A> right) implements Inner<A> {}

    private sealed interface Signal {}

    private enum Plain implements Signal {
        STOP,
        GO {}
    }

    private record Pause(long... millis) implements Signal {}

    private record Chain(Chain next) {}

    private record Old(String name, int age) {}

    private record Grown(Optional<String> mail, long age, String name, Map<String, Old> friends) {}

    private record Strict(String name, int age, boolean isAdmin) {}

    private record Renamed(String name, OptionalInt years) {}

    private record Holder(List<Job> jobs) {}

    private record Job(String name, Thread thread) {}

    private record Nest<T>(Nest<List<T>> deeper) {}

    private record Bag(List<Bag> bags) {}

    private static DataType type(String name) {
        return DataType.of(
                name.replace("~", "DataTypeTest.").replace(" ", ""), any -> null, Origin.of(MethodHandles.lookup()));
    }

    private static Object pass(Object value, String from, String to) throws IOException {
        return type(to).decode(type(from).encode(value));
    }

    static Stream<Object> plainValues() {
        return Stream.of(
                Long.MIN_VALUE,
                Integer.MIN_VALUE,
                (short) -3,
                (byte) -128,
                '\uD800',
                true,
                Float.NaN,
                -0.0,
                "\0\u00e9\uD83D\uDE00",
                new BigDecimal("-1.50E+400"),
                BigInteger.TEN.pow(50).negate(),
                BigInteger.ZERO,
                new UUID(-1, 7),
                URI.create("mssr:a%20b"),
                Currency.getInstance("EUR"),
                Instant.MAX,
                Duration.ofMillis(-1500),
                Duration.ofMillis(-500),
                Period.of(1, -2, 3),
                LocalDate.MIN,
                LocalDateTime.MAX,
                OffsetDateTime.MIN,
                OffsetTime.MAX,
                ZonedDateTime.parse("2025-10-26T02:30+01:00[Europe/Paris]"),
                Year.of(5),
                YearMonth.of(10_000, 12),
                YearMonth.of(-3, 2),
                MonthDay.of(2, 29),
                DayOfWeek.FRIDAY,
                OptionalInt.of(1),
                OptionalLong.empty(),
                OptionalDouble.of(2),
                new byte[] {1, -1},
                new int[][] {{1}, null, {}},
                new char[] {'a'},
                Timestamp.newBuilder().setSeconds(9).build());
    }

    @ParameterizedTest
    @MethodSource
    void plainValues(Object value) throws IOException {
        String name = value.getClass().getCanonicalName();
        assertThat(pass(value, name, name)).isEqualTo(value);
    }

    static Stream<Arguments> declaredValues() {
        return Stream.of(
                arguments("int", 7),
                arguments("java.time.ZoneId", ZoneId.of("Asia/Tokyo")),
                arguments("java.util.List<String>", Arrays.asList("a", null)),
                arguments("java.util.Deque<? extends Long>", new LinkedList<>(List.of(1L))),
                arguments("java.util.SortedSet<String>", new TreeSet<>(List.of("b", "a"))),
                arguments("java.util.NavigableMap<String, Short>", new TreeMap<>(Map.of("a", (short) 1))),
                arguments("java.util.EnumSet<~Plain>", EnumSet.of(Plain.GO)),
                arguments("java.util.EnumMap<~Plain, ~Old>", new EnumMap<>(Map.of(Plain.GO, new Old(null, 1)))),
                arguments("java.util.Optional<java.util.Optional<String>>", Optional.of(Optional.empty())),
                arguments("java.util.List<String>[]", new List<?>[] {List.of("a")}),
                arguments("~Signal", Plain.GO),
                arguments("~Tree<Integer>", new Fork<>(new Leaf<>(1), new Fork<>(new Leaf<>(2), null))));
    }

    @ParameterizedTest
    @MethodSource
    void declaredValues(String name, Object value) throws IOException {
        assertThat(pass(value, name, name)).isEqualTo(value);
    }

    @Test
    void setsKeepTheirOrderAndVarargsTheirArray() throws IOException {
        String set = "java.util.Set<Integer>";
        assertThat(pass(new LinkedHashSet<>(List.of(3, 1, 2)), set, set)).hasToString("[3, 1, 2]");
        assertThat(((Pause) pass(new Pause(1, 2), "~Signal", "~Signal")).millis).containsExactly(1, 2);
    }

    @Test
    void theBytesAreThoseOfTheWireFormat() {
        assertThat(HexFormat.of()
                        .formatHex(type("~Tree<java.util.Map<Boolean, ~Old[]>>")
                                .encode(new Leaf<>(Map.of(true, new Old[] {new Old(null, -2)})))
                                .toByteArray()))
                .isEqualTo("5b2a044c656166532a0576616c75654b180143532a046e616d6508002a03616765100354444c545c");
    }

    @Test
    void aRecordMayGainAndReorderComponents() throws IOException {
        assertThat(pass(new Old("Ada", 36), "~Old", "~Grown"))
                .isEqualTo(new Grown(Optional.empty(), 36, "Ada", Map.of()));
        assertThat(pass(new Grown(Optional.of("a"), 36, "Ada", Map.of("b", new Old("B", 1))), "~Grown", "~Old"))
                .isEqualTo(new Old("Ada", 36));
    }

    @Test
    void noValueIsMadeUpOrLost() {
        assertThatThrownBy(() -> pass(new Old("Ada", 36), "~Old", "~Strict"))
                .hasMessageContaining("Strict.isAdmin is missing; a new component has to be an Optional");
        assertThatThrownBy(() -> pass(new Old("Ada", 36), "~Old", "~Renamed"))
                .hasMessage("Renamed.years is missing, and the sender has `age` instead");
        assertThatThrownBy(() -> pass(new Grown(Optional.empty(), 1L << 40, "", Map.of()), "~Grown", "~Old"))
                .hasMessageContainingAll("Old.age", "overflow");
        assertThatThrownBy(() -> pass(DayOfWeek.MONDAY, "java.time.DayOfWeek", "~Plain"))
                .hasMessage("Plain has no constant `MONDAY`");
        assertThatThrownBy(() -> pass(new Leaf<>(1), "~Tree<Integer>", "~Signal"))
                .hasMessage("Signal has no variant `Leaf`");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ~Holder                     | in Job.thread, java.lang.Thread does not travel by itself
            java.io.Serializable        | codec(Serializable.class, ...)
            java.util.List              | declare the type in full
            java.util.List<? super Long> | declare the type in full
            ~Leaf<?>                    | in Leaf.value, Object
            java.util.TreeSet<~Old>     | Comparable
            ~Nest<String>               | ever larger types
            HostTestCase                | seal it
            BarePeer                    | make it a record
            no.such.Thing               | no.such.Thing was not found
            """)
    void aTypeThatCannotTravelIsRefused(String name, String advice) {
        assertThatThrownBy(() -> type(name))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(advice);
    }

    @Test
    void aValueThatWouldNotArriveIsRefusedByItsSender() {
        Bag loop = new Bag(new ArrayList<>());
        loop.bags.add(loop);
        assertThatThrownBy(() -> type("~Bag").encode(loop)).hasMessageContaining("contains itself");
        assertThatThrownBy(() -> type("~Old").encode(new Old("a\uDC00\uDC00", 0)))
                .hasMessageContaining("surrogate");
        assertThatThrownBy(() -> type("java.util.SortedSet<Long>").encode(new TreeSet<Long>(Comparator.reverseOrder())))
                .hasMessageContaining("comparator");
    }

    @Test
    void bothEndsHaveTheSameLimitOfDepth() throws IOException {
        Chain deepest = Stream.iterate(new Chain(null), Chain::new)
                .skip(499)
                .findFirst()
                .orElseThrow();
        ByteString bytes = type("~Chain").encode(deepest);
        assertThat(type("~Chain").decode(bytes)).isEqualTo(deepest);
        assertThatThrownBy(() -> type("~Chain").encode(new Chain(deepest))).hasMessageContaining("500 deep");
        ByteString deeper = hex("532a046e657874").concat(bytes).concat(hex("54"));
        assertThatThrownBy(() -> type("~Chain").decode(deeper)).hasMessageContaining("500 deep");
        assertThatThrownBy(() -> type("~Chain").decode(hex("532a0178" + "43".repeat(100_000))))
                .isInstanceOf(IOException.class);
    }

    private static ByteString hex(String digits) {
        return ByteString.copyFrom(HexFormat.of().parseHex(digits));
    }

    @Test
    void aPeerCannotAskForMemoryOrTime() {
        assertThatThrownBy(() -> type("byte[]").decode(hex("32ffffffff07"))).isInstanceOf(IOException.class);
        List<List<Integer>> alike = IntStream.range(0, 1000)
                .mapToObj(one -> List.of(one, -31 * one))
                .toList();
        assertThatThrownBy(() -> pass(
                        alike, "java.util.List<java.util.List<Integer>>", "java.util.Set<java.util.List<Integer>>"))
                .hasMessageContaining("same hashCode");
    }

    @Test
    void damagedBytesGiveAnExceptionOrAValueThatCanTravel() {
        DataType type = type("~Tree<~Grown>");
        Leaf<Grown> leaf = new Leaf<>(new Grown(Optional.of("a"), 3, "b", Map.of("c", new Old("d", 1))));
        byte[] whole = type.encode(new Fork<>(leaf, leaf)).toByteArray();
        Random random = new Random(1);
        for (int round = 0; round < 3000; round++) {
            byte[] damaged = whole.clone();
            damaged[random.nextInt(whole.length)] = (byte) random.nextInt();
            Object[] value = {leaf};
            Throwable fault = catchThrowable(() -> value[0] = type.decode(ByteString.copyFrom(damaged)));
            assertThat(fault instanceof Error).isFalse();
            assertThat(type.encode(value[0])).isNotEmpty();
        }
        for (int length = 0; length < whole.length; length++) {
            ByteString cut = ByteString.copyFrom(whole, 0, length);
            assertThatThrownBy(() -> type.decode(cut)).isInstanceOf(IOException.class);
        }
    }
}
