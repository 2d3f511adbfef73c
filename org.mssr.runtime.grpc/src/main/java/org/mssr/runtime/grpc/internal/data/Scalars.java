package org.mssr.runtime.grpc.internal.data;

import com.google.common.primitives.Chars;
import com.google.common.primitives.Primitives;
import com.google.common.primitives.Shorts;
import com.google.common.primitives.SignedBytes;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.util.Currency;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/** The formats of the types that have no parts of a user's choosing. */
final class Scalars {
    /** Writes one value. */
    @FunctionalInterface
    interface Writing<T> {
        void write(T value, DataWriter out) throws IOException;
    }

    /** Reads one value. */
    @FunctionalInterface
    interface Reading<T> {
        T read(DataReader in) throws IOException;
    }

    private static final Map<Class<?>, Format> ALL = new HashMap<>();

    static {
        add(Boolean.class, (value, out) -> out.truth(value), DataReader::truth);
        add(Double.class, (value, out) -> out.real(value), DataReader::real);
        add(Float.class, (value, out) -> out.real(value), in -> (float) in.real());
        asInteger(Long.class, Long::longValue, Long::valueOf);
        asInteger(Integer.class, Integer::longValue, Math::toIntExact);
        asInteger(Short.class, Short::longValue, Shorts::checkedCast);
        asInteger(Byte.class, Byte::longValue, SignedBytes::checkedCast);
        asInteger(Character.class, Character::charValue, Chars::checkedCast);
        // These two cannot parse all that they print.
        asInteger(Year.class, Year::getValue, year -> Year.of(Math.toIntExact(year)));
        asInteger(
                YearMonth.class,
                month -> month.getLong(ChronoField.PROLEPTIC_MONTH),
                months -> YearMonth.of(0, 1).plusMonths(months));
        asBytes(byte[].class, Function.identity(), Function.identity());
        asBytes(ByteString.class, ByteString::toByteArray, ByteString::copyFrom);
        // Parsing digits would take quadratic time.
        asBytes(BigInteger.class, BigInteger::toByteArray, BigInteger::new);
        add(BigDecimal.class, Scalars::writeDecimal, Scalars::readDecimal);
        asText(String.class, Function.identity());
        asText(UUID.class, UUID::fromString);
        asText(URI.class, URI::create);
        asText(Currency.class, Currency::getInstance);
        asText(Instant.class, Instant::parse);
        asText(Duration.class, Duration::parse);
        asText(Period.class, Period::parse);
        asText(LocalDate.class, LocalDate::parse);
        asText(LocalTime.class, LocalTime::parse);
        asText(LocalDateTime.class, LocalDateTime::parse);
        asText(OffsetTime.class, OffsetTime::parse);
        asText(OffsetDateTime.class, OffsetDateTime::parse);
        asText(ZonedDateTime.class, ZonedDateTime::parse);
        asText(MonthDay.class, MonthDay::parse);
        asText(ZoneId.class, ZoneId::of);
        asText(ZoneOffset.class, ZoneOffset::of);
    }

    private Scalars() {}

    /** Null if it is no such type. */
    static Format of(Class<?> type) {
        return ALL.get(Primitives.wrap(type));
    }

    static <T> Format format(Class<T> type, Writing<T> writing, Reading<?> reading) {
        return new Format() {
            @Override
            public void write(Object value, DataWriter out) throws IOException {
                writing.write(type.cast(value), out);
            }

            @Override
            public Object read(DataReader in) throws IOException {
                return reading.read(in);
            }
        };
    }

    private static <T> void add(Class<T> type, Writing<T> writing, Reading<T> reading) {
        ALL.put(type, format(type, writing, reading));
    }

    private static <T> void asInteger(Class<T> type, ToLongFunction<T> to, LongFunction<T> from) {
        add(type, (value, out) -> out.integer(to.applyAsLong(value)), in -> from.apply(in.integer()));
    }

    private static <T> void asBytes(Class<T> type, Function<T, byte[]> to, Function<byte[], T> from) {
        add(type, (value, out) -> out.bytes(Tag.BYTES, to.apply(value)), in -> from.apply(in.bytes(Tag.BYTES)));
    }

    private static <T> void asText(Class<T> type, Function<String, T> parse) {
        add(type, (value, out) -> out.text(value.toString()), in -> parse.apply(in.text()));
    }

    private static void writeDecimal(BigDecimal value, DataWriter out) throws IOException {
        out.begin(Tag.LIST);
        out.bytes(Tag.BYTES, value.unscaledValue().toByteArray());
        out.integer(value.scale());
        out.end(Tag.LIST);
    }

    private static BigDecimal readDecimal(DataReader in) throws IOException {
        in.begin(Tag.LIST);
        BigDecimal value = new BigDecimal(new BigInteger(in.bytes(Tag.BYTES)), Math.toIntExact(in.integer()));
        in.end(Tag.LIST);
        return value;
    }
}
