package org.mssr.runtime.grpc.internal.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A value of a sealed type travels with the simple name of its variant, which picks among the permitted ones only. */
final class SealedFormat implements Format {
    private record Variant(Class<?> raw, Format format) {}

    private final JavaType type;
    private final Map<String, Variant> variants = new LinkedHashMap<>();

    /** It has no variants until {@link #complete}, since they may lead back to it. */
    SealedFormat(JavaType type) {
        this.type = type;
    }

    void complete(Formats formats) {
        List<JavaType> leaves = leavesOf(type, formats).distinct().toList();
        for (JavaType leaf : leaves) {
            String name = leaf.raw().getSimpleName();
            boolean isShared = leaves.stream()
                    .anyMatch(other -> other.raw() != leaf.raw()
                            && other.raw().getSimpleName().equals(name));
            variants.put(isShared ? leaf.raw().getName() : name, new Variant(leaf.raw(), formats.of(leaf)));
        }
    }

    private static Stream<JavaType> leavesOf(JavaType sealed, Formats formats) {
        return Arrays.stream(sealed.raw().getPermittedSubclasses())
                .map(sealed::narrowedTo)
                .flatMap(child -> formats.isChoice(child) ? leavesOf(child, formats) : Stream.of(child));
    }

    @Override
    public void write(Object value, DataWriter out) throws IOException {
        for (Map.Entry<String, Variant> variant : variants.entrySet()) {
            if (variant.getValue().raw.isInstance(value)) {
                out.begin(Tag.VARIANT);
                out.text(variant.getKey());
                variant.getValue().format.write(value, out);
                out.end(Tag.VARIANT);
                return;
            }
        }
        throw new IllegalArgumentException("a " + value.getClass().getName() + " is no " + type);
    }

    @Override
    public Object read(DataReader in) throws IOException {
        in.begin(Tag.VARIANT);
        String name = in.text();
        Variant variant = variants.get(name);
        if (variant == null) {
            throw new IOException(type.raw().getSimpleName() + " has no variant `" + name + "`");
        }
        Object value = variant.format.read(in);
        in.end(Tag.VARIANT);
        return value;
    }
}
