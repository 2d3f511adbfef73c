package org.mssr.dsl.internal.generator;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Hands out names that differ even where file names ignore case. */
final class NameScope {
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> attempts = new HashMap<>();

    NameScope(Collection<String> reserved) {
        reserved.forEach(name -> taken.add(fold(name)));
    }

    boolean isFree(String name) {
        return !taken.contains(fold(name));
    }

    /** The name, or else the name with the suffix, or else that with a number. */
    String claim(String wanted, String suffix) {
        String base = isFree(wanted) ? wanted : wanted + suffix;
        String name = base;
        while (!taken.add(fold(name))) {
            name = base + (attempts.merge(base, 1, Integer::sum) + 1);
        }
        return name;
    }

    private static String fold(String name) {
        return name.toUpperCase(Locale.ROOT);
    }
}
