package org.mssr.runtime.grpc.internal.data;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;

/** Writes one payload. */
final class DataWriter {
    private static final int BUFFER_BYTES = 256;

    private final ByteString.Output bytes = ByteString.newOutput();
    private final CodedOutputStream out = CodedOutputStream.newInstance(bytes, BUFFER_BYTES);
    private int depth;

    void value(Format format, Object value) throws IOException {
        if (value == null) {
            out.writeBool(Tag.NULL.field, false);
        } else {
            format.write(value, this);
        }
    }

    void integer(long value) throws IOException {
        out.writeSInt64(Tag.INTEGER.field, value);
    }

    void truth(boolean value) throws IOException {
        out.writeBool(Tag.BOOLEAN.field, value);
    }

    void real(double value) throws IOException {
        out.writeDouble(Tag.REAL.field, value);
    }

    void text(String value) throws IOException {
        out.writeString(Tag.TEXT.field, DataType.wellFormed(value));
    }

    void bytes(Tag tag, byte[] value) throws IOException {
        out.writeByteArray(tag.field, value);
    }

    void begin(Tag tag) throws IOException {
        if (++depth > Tag.DEEPEST) {
            throw new IllegalArgumentException("it contains itself, or is nested more than " + Tag.DEEPEST + " deep");
        }
        out.writeUInt32NoTag(tag.start);
    }

    void end(Tag tag) throws IOException {
        depth--;
        out.writeUInt32NoTag(tag.end);
    }

    ByteString finish() throws IOException {
        out.flush();
        return bytes.toByteString();
    }
}
