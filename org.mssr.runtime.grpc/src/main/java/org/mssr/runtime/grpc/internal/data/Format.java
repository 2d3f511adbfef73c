package org.mssr.runtime.grpc.internal.data;

import java.io.IOException;

/** How the values of one declared type are written and read. It never sees null, which the writer and reader deal with. */
interface Format {
    /** Throws {@link IllegalArgumentException} for a value that would not arrive as it is. */
    void write(Object value, DataWriter out) throws IOException;

    Object read(DataReader in) throws IOException;

    /** What a record gets for a component of this type that its sender does not have. Null if it has to be sent. */
    default Object whenAbsent() {
        return null;
    }
}
