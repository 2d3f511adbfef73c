package org.mssr.runtime.grpc.internal.data;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import java.io.IOException;

/** Reads one payload that a peer has written. The format has no counts, so only bytes that have come cost memory. */
final class DataReader {
    private final CodedInputStream in;

    /** The next value's tag if it has been read, and otherwise 0. */
    private int ahead;

    private int depth;

    DataReader(ByteString bytes) {
        in = bytes.newCodedInput();
    }

    private int peek() throws IOException {
        ahead = ahead == 0 ? in.readTag() : ahead;
        return ahead;
    }

    private boolean take(int tag) throws IOException {
        boolean isNext = peek() == tag;
        ahead = isNext ? 0 : ahead;
        return isNext;
    }

    private CodedInputStream after(Tag tag) throws IOException {
        if (!take(tag.start)) {
            boolean isCodecs = tag == Tag.CODEC_OUTPUT || ahead == Tag.CODEC_OUTPUT.start;
            throw new IOException("expected " + tag + ", but found " + Tag.describe(ahead)
                    + (isCodecs ? "; both hosts need the same codecs" : ""));
        }
        return in;
    }

    Object value(Format format) throws IOException {
        if (take(Tag.NULL.start)) {
            in.readBool();
            return null;
        }
        return format.read(this);
    }

    long integer() throws IOException {
        return after(Tag.INTEGER).readSInt64();
    }

    boolean truth() throws IOException {
        return after(Tag.BOOLEAN).readBool();
    }

    double real() throws IOException {
        return after(Tag.REAL).readDouble();
    }

    String text() throws IOException {
        return after(Tag.TEXT).readStringRequireUtf8();
    }

    byte[] bytes(Tag tag) throws IOException {
        return after(tag).readByteArray();
    }

    void begin(Tag tag) throws IOException {
        after(tag);
        if (++depth > Tag.DEEPEST) {
            throw new IOException("it is nested more than " + Tag.DEEPEST + " deep");
        }
    }

    /** Whether what was begun is over. If so, the reader is now behind it. */
    boolean isAtEnd(Tag tag) throws IOException {
        boolean isOver = take(tag.end);
        depth -= isOver ? 1 : 0;
        return isOver;
    }

    void end(Tag tag) throws IOException {
        if (!isAtEnd(tag)) {
            throw new IOException("expected the end of a " + tag + ", but found " + Tag.describe(ahead));
        }
    }

    void skipValue() throws IOException {
        int tag = peek();
        ahead = 0;
        in.setRecursionLimit(Tag.DEEPEST - depth);
        if (tag == 0 || !in.skipField(tag)) {
            throw new IOException("a value is missing");
        }
    }

    void finish() throws IOException {
        if (peek() != 0) {
            throw new IOException("there is more than one value");
        }
    }
}
