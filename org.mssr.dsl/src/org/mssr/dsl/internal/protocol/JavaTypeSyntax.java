package org.mssr.dsl.internal.protocol;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;

/** Checks the string of a {@code type} declaration, which goes into generated code as it is. */
public final class JavaTypeSyntax {
    private static final Set<String> PRIMITIVES =
            Set.of("boolean", "byte", "short", "char", "int", "long", "float", "double");
    private static final Pattern TOKEN = Pattern.compile("[\\p{L}\\p{M}\\p{N}_$.]+|\\[ *]|[^ ]");
    private static final int LONGEST = 1000;

    private final Deque<String> tokens = new ArrayDeque<>();

    private JavaTypeSyntax(String text) {
        TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group().replace(" ", "")));
    }

    public static boolean isType(String text) {
        JavaTypeSyntax reader = new JavaTypeSyntax(text);
        return text.length() <= LONGEST && reader.type(true) && reader.tokens.isEmpty();
    }

    /** The name with {@code java.lang} in front if that is where the class is. */
    public static String qualified(String name) {
        boolean isImplicit = !name.contains(".") && Object.class.getResource(name + ".class") != null;
        return isImplicit ? "java.lang." + name : name;
    }

    private boolean type(boolean mayBePrimitive) {
        String name = Objects.requireNonNullElse(tokens.poll(), "");
        boolean isPrimitive = PRIMITIVES.contains(name);
        if (!isPrimitive && (!SourceVersion.isName(name) || skip("<") && !arguments())) {
            return false;
        }
        boolean isArray = false;
        while (skip("[]")) {
            isArray = true;
        }
        return mayBePrimitive || isArray || !isPrimitive;
    }

    private boolean arguments() {
        do {
            boolean isUnbounded = skip("?") && !skip("extends") && !skip("super");
            if (!isUnbounded && !type(false)) {
                return false;
            }
        } while (skip(","));
        return skip(">");
    }

    private boolean skip(String token) {
        return token.equals(tokens.peek()) && tokens.poll() != null;
    }
}
