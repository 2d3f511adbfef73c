package org.mssr.cli.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.mssr.dsl.internal.generator.GeneratedType;

/** Finds the generated Java types that a new version of a protocol calls otherwise, or no longer has. */
final class JavaRenames {
    private JavaRenames() {}

    /** A line for each, in the order of the old names. {@code now} is null if the protocol is gone. */
    static List<String> between(GeneratedType old, GeneratedType now) {
        Map<String, Map<String, String>> after = now == null ? Map.of(GeneratedType.ROOT, Map.of()) : now.javaTypes();
        Map<String, String> successors = successors(old.javaTypes(), after);
        return old.javaTypes().keySet().stream()
                .sorted()
                .map(name -> describe(name, successors.get(name), after.keySet()))
                .filter(Objects::nonNull)
                .toList();
    }

    /** A type's successor is the one that the same messages lead to. */
    private static Map<String, String> successors(
            Map<String, Map<String, String>> before, Map<String, Map<String, String>> after) {
        Map<String, String> successors = new HashMap<>(Map.of(GeneratedType.ROOT, GeneratedType.ROOT));
        Deque<String> open = new ArrayDeque<>(successors.keySet());
        while (!open.isEmpty()) {
            String from = open.remove();
            Map<String, String> links = after.get(successors.get(from));
            before.get(from).forEach((by, to) -> {
                if (links.containsKey(by) && successors.putIfAbsent(to, links.get(by)) == null) {
                    open.add(to);
                }
            });
        }
        return successors;
    }

    private static String describe(String name, String successor, Set<String> present) {
        if (successor == null) {
            return present.contains(name) ? null : name + " is gone";
        }
        return successor.equals(name) ? null : name + " becomes " + successor;
    }
}
