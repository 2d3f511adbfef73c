package org.mssr.dsl.internal.generator;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.protocol.JavaTypeSyntax;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;

/** One file that is being written. It spells each type so that no generated name hides it, and collects the imports. */
final class JavaFile {
    private static final Pattern CLASS_NAME = Pattern.compile("[\\p{L}_$][\\p{L}\\p{M}\\p{N}_$.]*");

    final Api api;
    private final String className;
    private final Function<TypeName, Api> others;
    private final Map<String, String> imports = new HashMap<>();

    JavaFile(Api api, String className, Function<TypeName, Api> others) {
        this.api = api;
        this.className = className;
        this.others = others;
    }

    String path() {
        return api.packageName().replace('.', '/') + "/" + className + ".java";
    }

    /** A class outside the generated package. */
    String use(String qualified) {
        String simple = qualified.substring(qualified.lastIndexOf('.') + 1);
        return !api.declares(simple)
                        && imports.computeIfAbsent(simple, key -> qualified).equals(qualified)
                ? simple
                : qualified;
    }

    String runtime(String name) {
        return use("org.mssr.runtime." + name);
    }

    /**
     * What the compile-time check reads of a class. It is no annotation, since javac warns of one that no processor
     * claims, and that fails a build with {@code -Werror}.
     */
    String mark(String words) {
        return "@" + lang("SuppressWarnings") + "(\"unused\") // Read by the compile-time check.\n"
                + "private static final " + lang("String") + " $MARK = " + JavaText.literal(words) + ";";
    }

    String lang(String name) {
        return use("java.lang." + name);
    }

    String indexSet() {
        return use("java.util.SortedSet") + "<" + lang("Integer") + ">";
    }

    /** A name for a type variable that hides no class. */
    String variable(String letter) {
        String name = letter;
        while (api.declares(name) || !imports.computeIfAbsent(name, key -> "").isEmpty()) {
            name += letter;
        }
        return name;
    }

    String type(StateClass state) {
        if (!state.packageName.equals(api.packageName())) {
            return use(state.packageName + "." + state.path.get(0)) + "." + state.name();
        }
        boolean isPlain =
                state.path.get(0).equals(className) && !api.messageNames().contains(state.name());
        return isPlain ? state.name() : String.join(".", state.path);
    }

    /** An expression for the state that a turn is in. */
    String make(StateClass state, String turn) {
        return (state.shape == null ? type(state) + ".of(" : "new " + type(state) + "(") + turn + ")";
    }

    StateClass startOf(Sort.Channel channel) {
        return others.apply(channel.type()).classOf(channel.role().name()).start(channel.role());
    }

    /** A record or the sealed interface of a state, as that state's class spells it. */
    String message(StateClass state, String name) {
        return state.holder.equals(state.path) ? name : String.join(".", state.holder) + "." + name;
    }

    String type(Sort sort) {
        if (sort instanceof Sort.Channel channel) {
            return type(startOf(channel));
        } else if (sort instanceof Sort.Shared shared) {
            Api other = others.apply(shared.protocol());
            boolean isHere = other.packageName().equals(api.packageName());
            return runtime("Protocol") + "<"
                    + (isHere ? other.sessionClass() : use(other.packageName() + "." + other.sessionClass())) + ">";
        } else if (sort instanceof Sort.Opaque opaque) {
            return CLASS_NAME
                    .matcher(opaque.javaName())
                    .replaceAll(name -> Matcher.quoteReplacement(userType(name.group())));
        }
        return sort == Sort.Basic.STRING
                ? lang("String")
                : sort == Sort.Basic.INT ? "long" : sort == Sort.Basic.REAL ? "double" : "boolean";
    }

    private String userType(String name) {
        String qualified = JavaTypeSyntax.qualified(name);
        return qualified.contains(".") && Character.isLowerCase(qualified.charAt(0)) ? use(qualified) : name;
    }

    String finish(CharSequence declaration) {
        String lines = imports.values().stream()
                .filter(name -> !name.isEmpty()
                        && !name.matches("(java\\.lang|" + Pattern.quote(api.packageName()) + ")\\.[^.]+"))
                .sorted()
                .map(name -> "import " + name + ";\n")
                .collect(Collectors.joining());
        return JavaText.file("// Generated by MSSR from " + api.qualifiedName() + ". Do not edit.\npackage "
                + api.packageName() + ";\n\n" + lines + (lines.isEmpty() ? "" : "\n") + declaration);
    }
}
