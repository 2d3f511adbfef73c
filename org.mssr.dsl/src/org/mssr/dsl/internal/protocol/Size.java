package org.mssr.dsl.internal.protocol;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.diagnostics.Words;

/**
 * The indices {@code 1..N}, which are counted instead of named. Families that are declared with one size share them.
 *
 * @param name the constant of an open size, or the number of a fixed one
 * @param least the smallest value, which is the only one unless the size is open
 */
public record Size(String name, long least, boolean isOpen) {
    public static Size fixed(long value) {
        return new Size(Long.toString(value), value, false);
    }

    @Override
    public String toString() {
        return name;
    }

    /** The value at which an open size is shown. Two members are the fewest that race. */
    public long typical() {
        return Math.max(2, least);
    }

    /** The open ones among some values, by their names. */
    public static Map<String, Long> byName(Map<Size, Long> values) {
        Map<String, Long> named = new LinkedHashMap<>();
        Maps.filterKeys(values, Size::isOpen).forEach((size, value) -> named.put(size.name, value));
        return named;
    }

    /** Like "for every N and M from 2". */
    public static String forEvery(List<Size> sizes) {
        return "for every "
                + Words.and(Lists.transform(sizes, size -> size.name + (size.least == 1 ? "" : " from " + size.least)));
    }
}
