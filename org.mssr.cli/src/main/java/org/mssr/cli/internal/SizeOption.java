package org.mssr.cli.internal;

import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.expansion.OpenSizes;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.syntax.MssrResource;
import picocli.CommandLine.Option;

/** The values that the user gives to open sizes. */
final class SizeOption {
    @Option(names = "--size", paramLabel = "N=3", description = "Gives an open size a value. It may be repeated.")
    private List<String> given = new ArrayList<>();

    boolean isGiven() {
        return !given.isEmpty();
    }

    /** Gives the named sizes their values, and returns those that are still open. */
    List<Size> apply(MssrResource file) {
        Map<String, Size> open = new LinkedHashMap<>();
        OpenSizes.inFile(file).forEach(size -> open.put(size.name(), size));
        List<String> names = List.copyOf(open.keySet());
        Map<Size, Long> values = new HashMap<>();
        for (String text : given) {
            String[] parts = text.split("=", 2);
            Integer value = parts.length == 2 ? Ints.tryParse(parts[1].strip()) : null;
            if (value == null) {
                throw new UsageException(
                        "--size takes a name and a number, like `--size N=3`, but gets `" + text + "`");
            }
            Size size = named(parts[0].strip(), open, names);
            if (value < size.least()) {
                throw new UsageException("--size " + text + ": " + size + " is at least " + size.least());
            } else if (values.put(size, (long) value) != null) {
                throw new UsageException("--size gives " + size + " a value twice");
            }
        }
        OpenSizes.fix(file, values);
        return open.values().stream().filter(size -> !values.containsKey(size)).toList();
    }

    /** A constant of another file may be given without its package, if no other has its name. */
    private static Size named(String name, Map<String, Size> open, List<String> names) {
        List<String> alike =
                names.stream().filter(full -> full.endsWith("." + name)).toList();
        if (!open.containsKey(name) && alike.size() != 1) {
            throw UsageException.unknown("open size", name, names);
        }
        return open.get(open.containsKey(name) ? name : alike.get(0));
    }

    /** Also gives the others a small value, and says so. */
    void applyToAll(MssrResource file, PrintWriter err) {
        List<Size> open = apply(file);
        if (!open.isEmpty()) {
            Map<Size, Long> small = Maps.toMap(open, size -> Math.max(3, size.least()));
            OpenSizes.fix(file, small);
            err.println("mssr: using " + Diagnostic.sizesText(Size.byName(small)) + "; choose with --size "
                    + open.get(0) + "=...");
            err.flush();
        }
    }
}
