package org.mssr.dsl.internal.generator;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.mssr.dsl.internal.protocol.TypeName;

/** Makes Java identifiers from any legal MSSR name. */
final class JavaNames {
    /** Leaves room in a file's name for a role, a state with its suffix, and the start of a class within that. */
    private static final int LONGEST_BYTES = 72;

    private static final int LONGEST_FILE_NAME_BYTES = 255;

    /** Windows has no file or folder of these names, whatever extension follows. */
    private static final Pattern DEVICE = Pattern.compile("(?i)con|prn|aux|nul|(com|lpt)\\d");

    static final Set<String> OBJECT_METHODS =
            Set.of("clone", "equals", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait");

    private JavaNames() {}

    /** {@code try_lock} becomes {@code TryLock}. */
    static String upper(String name) {
        return legal(part(name), "X");
    }

    /** The same for the inside of an identifier, where it may start with a digit or be empty. */
    static String part(String name) {
        StringBuilder out = new StringBuilder();
        for (String word : name.split("_+")) {
            if (!word.isEmpty()) {
                int first = word.codePointAt(0);
                out.appendCodePoint(Character.toUpperCase(first))
                        .append(word, Character.charCount(first), word.length());
            }
        }
        return legal("_" + out, "").substring(1);
    }

    /** {@code HTTPServer} becomes {@code httpServer}. */
    static String lower(String name) {
        int[] letters = upper(name).codePoints().toArray();
        for (int i = 0; i < letters.length && Character.isUpperCase(letters[i]); i++) {
            if (i > 0 && i + 1 < letters.length && Character.isLowerCase(letters[i + 1])) {
                break;
            }
            letters[i] = Character.toLowerCase(letters[i]);
        }
        return unreserved(new String(letters, 0, letters.length));
    }

    /** A protocol gets a sub-package of its own, unless its file's package already ends in its name. */
    static String packageOf(TypeName type) {
        List<String> segments = new ArrayList<>(
                type.packageName().isEmpty()
                        ? List.of()
                        : List.of(type.packageName().split("\\.")));
        String own = type.name().toLowerCase(Locale.ROOT);
        for (String argument : type.arguments()) {
            own += "_"
                    + argument.replace("-", "minus")
                            .replace("..", "to")
                            .replace(", ", "and")
                            .replace(" = ", "_")
                            .replaceAll("\\W", "");
        }
        if (segments.isEmpty() || !segments.get(segments.size() - 1).equalsIgnoreCase(own)) {
            segments.add(own);
        }
        segments.replaceAll(segment -> fileName(unreserved(legal(segment, "x"))));
        // The JVM refuses to load classes under `java`.
        return (segments.get(0).equals("java") ? "_" : "") + String.join(".", segments);
    }

    /** The name of a top-level class or a folder. No other class's name has an underscore, so none is in the way. */
    static String fileName(String name) {
        return DEVICE.matcher(name).matches() ? name + "_" : name;
    }

    /** Undoes {@link #fileName} for a class. */
    static String stem(String className) {
        return className.replace("_", "");
    }

    /** How many bytes the file system leaves for the name of a class that is nested in these. */
    static int roomWithin(List<String> outer) {
        return LONGEST_FILE_NAME_BYTES - bytes(String.join("$", outer) + "$.class");
    }

    /** The longest start of the name that has at most so many bytes. */
    static String cut(String name, int room) {
        String start = name;
        while (bytes(start) > room) {
            start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
        }
        return start;
    }

    /** A name for a parameter. In an expression, one like {@code org} would hide the start of a qualified name. */
    static String beside(String parameter, String... types) {
        return Stream.of(types).anyMatch(type -> (type + ".").startsWith(parameter + "."))
                ? parameter + "_"
                : parameter;
    }

    private static int bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8).length;
    }

    private static String unreserved(String name) {
        return SourceVersion.isKeyword(name) ? name + "_" : name;
    }

    private static String legal(String name, String prefix) {
        StringBuilder out = new StringBuilder();
        int bytes = 0;
        for (int letter : name.codePoints().toArray()) {
            bytes += bytes(Character.toString(letter));
            if (bytes <= LONGEST_BYTES
                    && Character.isJavaIdentifierPart(letter)
                    && !Character.isIdentifierIgnorable(letter)) {
                out.appendCodePoint(letter);
            }
        }
        return out.length() > 0 && Character.isJavaIdentifierStart(out.codePointAt(0)) ? out.toString() : prefix + out;
    }
}
