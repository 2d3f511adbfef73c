package org.mssr.runtime.grpc.internal.data;

import com.google.protobuf.WireFormat;
import java.util.Locale;

/** What stands before each value. rendezvous.proto describes the format. */
enum Tag {
    NULL(1, WireFormat.WIRETYPE_VARINT),
    INTEGER(2, WireFormat.WIRETYPE_VARINT),
    BOOLEAN(3, WireFormat.WIRETYPE_VARINT),
    REAL(4, WireFormat.WIRETYPE_FIXED64),
    TEXT(5, WireFormat.WIRETYPE_LENGTH_DELIMITED),
    BYTES(6, WireFormat.WIRETYPE_LENGTH_DELIMITED),
    CODEC_OUTPUT(7, WireFormat.WIRETYPE_LENGTH_DELIMITED),
    LIST(8, WireFormat.WIRETYPE_START_GROUP),
    MAP(9, WireFormat.WIRETYPE_START_GROUP),
    RECORD(10, WireFormat.WIRETYPE_START_GROUP),
    VARIANT(11, WireFormat.WIRETYPE_START_GROUP);

    /** How deep lists, maps, records and variants may be nested. */
    static final int DEEPEST = 500;

    final int field;
    final int start;

    /** For one that holds other values. */
    final int end;

    Tag(int field, int wireType) {
        this.field = field;
        this.start = field << 3 | wireType;
        this.end = field << 3 | WireFormat.WIRETYPE_END_GROUP;
    }

    static String describe(int read) {
        for (Tag tag : values()) {
            if (tag.start == read) {
                return tag.toString();
            }
        }
        return "no value";
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
