package org.mssr.runtime.grpc.internal.data;

import com.google.common.primitives.Primitives;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a Java type as this process's own table spells it. The generator has checked it and removed its spaces. */
final class TypeReader {
    private static final Pattern TOKEN = Pattern.compile("\\?extends|\\?super|\\[]|[?<>,]|[^?<>,\\[]+");

    private final Deque<String> tokens = new ArrayDeque<>();
    private final Origin origin;

    private TypeReader(String text, Origin origin) {
        this.origin = origin;
        TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group()));
    }

    static JavaType read(String text, Origin origin) {
        return new TypeReader(text, origin).type();
    }

    private JavaType type() {
        Class<?> raw = named(tokens.remove());
        List<JavaType> arguments = new ArrayList<>();
        if (skip("<")) {
            do {
                arguments.add(argument());
            } while (skip(","));
            skip(">");
        }
        JavaType type = new JavaType(raw, List.copyOf(arguments));
        while (skip("[]")) {
            type = type.array();
        }
        return type;
    }

    private JavaType argument() {
        if (skip("?super")) {
            type();
            return JavaType.ANY;
        }
        skip("?extends");
        return skip("?") ? JavaType.ANY : type();
    }

    private boolean skip(String token) {
        return token.equals(tokens.peek()) && tokens.poll() != null;
    }

    private Class<?> named(String name) {
        return Primitives.allPrimitiveTypes().stream()
                .filter(primitive -> primitive.getName().equals(name))
                .findFirst()
                .orElseGet(() -> origin.find(name));
    }
}
