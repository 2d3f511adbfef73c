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
        return claim(wanted, suffix, Integer.MAX_VALUE);
    }

    /** The same, cut to so many bytes. */
    String claim(String wanted, String suffix, int room) {
        String base = JavaNames.cut(isFree(wanted) ? wanted : wanted + suffix, room);
        String name = base;
        while (!taken.add(fold(name))) {
            String number = Integer.toString(attempts.merge(base, 1, Integer::sum) + 1);
            name = JavaNames.cut(base, room - number.length()) + number;
        }
        return name;
    }

    private static String fold(String name) {
        return name.toUpperCase(Locale.ROOT);
    }
}
