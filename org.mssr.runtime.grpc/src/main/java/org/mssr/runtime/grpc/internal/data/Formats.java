package org.mssr.runtime.grpc.internal.data;

import com.google.common.base.Throwables;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.mssr.runtime.grpc.Codec;

/** Works out the format of one declared type, and of all that it is made of. */
final class Formats {
    /** Only a record like {@code Nest<T>(Nest<List<T>> next)} leads to a type with a longer name. */
    private static final int LONGEST_NAME = 2000;

    private final Function<String, Codec<Object>> codecs;
    private final Origin origin;
    private final Map<JavaType, Format> known = new HashMap<>();
    private boolean hasNamedPlace;

    /** {@code codecs} gives null for a type that has none. */
    Formats(Function<String, Codec<Object>> codecs, Origin origin) {
        this.codecs = codecs;
        this.origin = origin;
    }

    Format of(JavaType type) {
        Class<?> raw = type.raw();
        Codec<Object> codec = codecOf(type);
        if (known.containsKey(type)) {
            return known.get(type);
        } else if (codec != null) {
            return Scalars.format(
                    Object.class,
                    (value, out) -> out.bytes(Tag.CODEC_OUTPUT, codec.encode(value)),
                    in -> Objects.requireNonNull(codec.decode(in.bytes(Tag.CODEC_OUTPUT)), "a codec returned null"));
        } else if (type.toString().length() > LONGEST_NAME) {
            throw new Unsendable(raw.getSimpleName() + " leads to ever larger types; declare its components otherwise");
        } else if (Scalars.of(raw) != null) {
            return Scalars.of(raw);
        } else if (raw.isEnum()) {
            return ofEnum(raw);
        } else if (MessageLite.class.isAssignableFrom(raw) && !Modifier.isAbstract(raw.getModifiers())) {
            return ofMessage(raw);
        } else if (raw.isRecord()) {
            RecordFormat format = new RecordFormat(type, origin);
            known.put(type, format);
            format.complete(this, origin);
            return format;
        } else if (isChoice(type)) {
            SealedFormat format = new SealedFormat(type);
            known.put(type, format);
            format.complete(this);
            return format;
        }
        Format format = Map.class.isAssignableFrom(raw) ? MapFormat.of(type, this) : ListFormat.of(type, this);
        if (format == null) {
            throw refusal(type);
        }
        return format;
    }

    /** One that is registered for a generic class serves it with any arguments. */
    Codec<Object> codecOf(JavaType type) {
        Codec<Object> exact = codecs.apply(type.toString());
        return exact == null ? codecs.apply(JavaType.of(type.raw()).toString()) : exact;
    }

    /** Whether each value of the type is one of a permitted subclass, and travels as that. */
    boolean isChoice(JavaType type) {
        Class<?> raw = type.raw();
        return raw.isSealed() && Modifier.isAbstract(raw.getModifiers()) && !raw.isEnum() && codecOf(type) == null;
    }

    /** Says which component has the type, unless one further in has been named. */
    Unsendable within(String component, Unsendable inner) {
        boolean isInnermost = !hasNamedPlace;
        hasNamedPlace = true;
        return isInnermost ? new Unsendable("in " + component + ", " + inner.getMessage()) : inner;
    }

    private static Unsendable refusal(JavaType type) {
        Class<?> raw = type.raw();
        if (raw == Object.class) {
            return new Unsendable("Object, `?` and a missing type argument do not say what will come;"
                    + " declare the type in full, or as a sealed interface of records");
        }
        String other = raw.getName().startsWith("java.")
                ? "declare a type that does"
                : Modifier.isAbstract(raw.getModifiers()) ? "seal it" : "make it a record";
        return new Unsendable(type + " does not travel by itself; " + other + ", or " + Unsendable.codecFor(raw));
    }

    private static Format ofEnum(Class<?> raw) {
        Map<String, Object> constants = Arrays.stream(raw.getEnumConstants())
                .collect(Collectors.toMap(constant -> ((Enum<?>) constant).name(), Function.identity()));
        return Scalars.format(raw, (value, out) -> out.text(((Enum<?>) value).name()), in -> {
            String name = in.text();
            if (!constants.containsKey(name)) {
                throw new IOException(raw.getSimpleName() + " has no constant `" + name + "`");
            }
            return constants.get(name);
        });
    }

    private Format ofMessage(Class<?> raw) {
        Parser<? extends MessageLite> parser;
        try {
            parser = ((MessageLite)
                            origin.open(raw.getMethod("getDefaultInstance")).invoke())
                    .getParserForType();
        } catch (Throwable notGenerated) {
            Throwables.throwIfUnchecked(notGenerated);
            throw new Unsendable(
                    raw.getSimpleName() + " is no message that protoc has generated; " + Unsendable.codecFor(raw));
        }
        return Scalars.format(
                MessageLite.class,
                (value, out) -> out.bytes(Tag.BYTES, value.toByteArray()),
                in -> parser.parseFrom(in.bytes(Tag.BYTES)));
    }
}
