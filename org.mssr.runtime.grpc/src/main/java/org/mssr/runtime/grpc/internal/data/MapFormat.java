package org.mssr.runtime.grpc.internal.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/** A map travels as its keys and values by turns. */
record MapFormat(Format key, Format value, Supplier<Map<Object, Object>> empty, boolean isSorted) implements Format {
    /** Null if it is no such type. */
    static Format of(JavaType type, Formats formats) {
        Class<?> raw = type.raw();
        boolean isSorted = SortedMap.class.isAssignableFrom(raw);
        Supplier<Map<Object, Object>> empty = isSorted ? TreeMap::new : LinkedHashMap::new;
        if (raw == EnumMap.class && type.argument(0).raw().isEnum()) {
            empty = () -> enumMap(type.argument(0).raw());
        }
        if (!Map.class.isAssignableFrom(raw) || !raw.isInstance(empty.get())) {
            return null;
        }
        Format format = new MapFormat(formats.of(type.argument(0)), formats.of(type.argument(1)), empty, isSorted);
        if (isSorted) {
            Keys.requireComparable(type);
        }
        return format;
    }

    // The class is an enum, and the map checks its keys.
    @SuppressWarnings("unchecked")
    private static <E extends Enum<E>> Map<Object, Object> enumMap(Class<?> type) {
        return (Map<Object, Object>) (Map<?, Object>) new EnumMap<>((Class<E>) type);
    }

    @Override
    public void write(Object map, DataWriter out) throws IOException {
        if (isSorted) {
            Keys.requireNaturalOrder(((SortedMap<?, ?>) map).comparator());
        }
        out.begin(Tag.MAP);
        for (Map.Entry<?, ?> entry : ((Map<?, ?>) map).entrySet()) {
            out.value(key, entry.getKey());
            out.value(value, entry.getValue());
        }
        out.end(Tag.MAP);
    }

    @Override
    public Object read(DataReader in) throws IOException {
        List<Object> keys = new ArrayList<>();
        List<Object> values = new ArrayList<>();
        in.begin(Tag.MAP);
        while (!in.isAtEnd(Tag.MAP)) {
            keys.add(in.value(key));
            values.add(in.value(value));
        }
        Keys.requireSpread(keys);
        Map<Object, Object> map = empty.get();
        for (int entry = 0; entry < keys.size(); entry++) {
            map.put(keys.get(entry), values.get(entry));
        }
        return map;
    }

    @Override
    public Object whenAbsent() {
        return empty.get();
    }
}
