package org.mssr.runtime.grpc.internal.data;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.function.Function;
import org.mssr.runtime.grpc.Codec;

/** A payload's Java type, whose values travel by its declaration alone. It is safe to share between threads. */
public final class DataType {
    private final Codec<Object> codec;
    private final Format format;

    private DataType(Codec<Object> codec, Format format) {
        this.codec = codec;
        this.format = format;
    }

    /**
     * Throws {@link IllegalArgumentException}, with what to do, if the type cannot travel.
     *
     * @param codecs gives the user's codec for a type, or null
     */
    public static DataType of(String name, Function<String, Codec<Object>> codecs, Origin origin) {

        JavaType type = TypeReader.read(name, origin);
        Formats formats = new Formats(codecs, origin);
        Codec<Object> codec = formats.codecOf(type);
        return new DataType(codec, codec == null ? formats.of(type) : null);
    }

    /** The user's codec for the whole type. Only if this is null can values be encoded and decoded here. */
    public Codec<Object> codec() {
        return codec;
    }

    /** Throws {@link IllegalArgumentException} for a value that would not arrive as it is. */
    public ByteString encode(Object value) {
        try {
            DataWriter out = new DataWriter();
            format.write(value, out);
            return out.finish();
        } catch (IOException | ClassCastException unfit) {
            throw new IllegalArgumentException(unfit.getMessage(), unfit);
        }
    }

    /** What the type's constructors and codecs throw comes through. */
    public Object decode(ByteString bytes) throws IOException {
        DataReader in = new DataReader(bytes);
        Object value = format.read(in);
        in.finish();
        return value;
    }

    /** What went wrong in {@link #decode}. */
    public static String describe(Throwable fault) {
        return fault instanceof IOException && fault.getMessage() != null ? fault.getMessage() : fault.toString();
    }

    /** Returns the text if UTF-8 can hold it. */
    public static String wellFormed(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (Character.isSurrogate(text.charAt(at)) && !Character.isSupplementaryCodePoint(text.codePointAt(at++))) {
                throw new IllegalArgumentException("a string with half a surrogate pair would not arrive as it is");
            }
        }
        return text;
    }
}
