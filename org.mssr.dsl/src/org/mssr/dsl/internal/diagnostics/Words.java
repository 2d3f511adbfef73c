package org.mssr.dsl.internal.diagnostics;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** English for messages. */
public final class Words {
    private static final int LONGEST_LIST = 8;

    private Words() {}

    public static String and(Collection<?> items) {
        return list(items, "and");
    }

    public static String or(Collection<?> items) {
        return list(items, "or");
    }

    public static String count(long number, String noun) {
        return number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public static String code(Object text) {
        return "`" + text + "`";
    }

    /** The spelling that users see of a constant: {@code UNKNOWN_NAME} is {@code unknown-name}. */
    public static String id(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static String list(Collection<?> items, String conjunction) {
        List<String> words = new ArrayList<>(items.stream()
                .limit(items.size() > LONGEST_LIST ? LONGEST_LIST - 2 : LONGEST_LIST)
                .map(String::valueOf)
                .toList());
        if (words.size() < items.size()) {
            words.add(number(items.size() - words.size()) + " more");
        }
        if (words.size() < 2) {
            return String.join("", words);
        }
        String last = words.remove(words.size() - 1);
        return String.join(", ", words) + " " + conjunction + " " + last;
    }
}
