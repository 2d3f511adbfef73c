package org.mssr.dsl.internal.counting;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.protocol.Size;

/** The combinations of some sizes' values, smallest first. A fixed size keeps its value. */
public final class SizeOrder {
    private SizeOrder() {}

    /** Those in which the open sizes together are at most {@code excess} above their least values. */
    public static Iterable<Map<Size, Long>> upTo(List<Size> sizes, int excess) {
        return Iterables.concat(Iterables.transform(ContiguousSet.closed(0, excess), total -> exactly(sizes, total)));
    }

    private static List<Map<Size, Long>> exactly(List<Size> sizes, int excess) {
        if (sizes.isEmpty()) {
            return excess == 0 ? List.of(Map.of()) : List.of();
        }
        Size first = sizes.get(0);
        List<Map<Size, Long>> all = new ArrayList<>();
        for (int own = first.isOpen() ? excess : 0; own >= 0; own--) {
            for (Map<Size, Long> rest : exactly(sizes.subList(1, sizes.size()), excess - own)) {
                Map<Size, Long> values = new LinkedHashMap<>(Map.of(first, first.least() + own));
                values.putAll(rest);
                all.add(values);
            }
        }
        return all;
    }
}
