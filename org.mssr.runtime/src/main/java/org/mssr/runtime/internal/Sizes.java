package org.mssr.runtime.internal;

import java.util.List;
import java.util.Map;
import org.mssr.runtime.internal.ProtocolTable.Size;

/** The value that one session gives to each size of its protocol. */
public final class Sizes {
    /** The value of a size that was left out, so that members join as they come. */
    public static final int UNBOUNDED = Integer.MAX_VALUE;

    final int many;
    private final int[] values;

    /** Throws {@link IllegalArgumentException} unless the given values suit the protocol. */
    public Sizes(ProtocolTable table, Map<String, Integer> given) {
        List<String> open =
                table.sizes().stream().filter(Size::isOpen).map(Size::name).toList();
        for (String name : given.keySet()) {
            if (!open.contains(name)) {
                throw new IllegalArgumentException(table.name() + " has no open size " + name + "; it has " + open);
            }
        }
        this.many = table.many;
        this.values = table.sizes().stream()
                .mapToInt(size -> valueOf(table, size, given.get(size.name())))
                .toArray();
    }

    private static int valueOf(ProtocolTable table, Size size, Integer given) {
        if (!size.isOpen()) {
            return size.least();
        } else if (given == null && size.isJoinable()) {
            return UNBOUNDED;
        } else if (given == null) {
            throw new IllegalArgumentException(table.name() + " needs a value for its size " + size.name());
        } else if (given < size.least() || given == UNBOUNDED) {
            throw new IllegalArgumentException(table.name() + " needs " + size.name() + " to be "
                    + (given < size.least() ? "at least " + size.least() : "less than " + UNBOUNDED) + ", not "
                    + given);
        }
        return given;
    }

    public int of(Size size) {
        return values[size.number()];
    }

    int count() {
        return values.length;
    }

    int of(int number) {
        return values[number];
    }
}
