package org.mssr.scribble.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.JavaTypeSyntax;
import org.mssr.dsl.internal.syntax.Scanner;

/** Gives Scribble's names their MSSR spelling, and collects the declarations that the result needs. */
final class Naming {
    private static final Set<String> BUILT_IN = Set.of("int", "bool", "real", "string");

    /** The primitives of the languages that the dialects generate, in lower case. */
    private static final Map<String, String> PRIMITIVES = Map.of(
            "int", "int|integer|long|short|byte|nat|bigint|u?int(8|16|32|64)?|[iu](8|16|32|64|size)",
            "real", "real|number|double|float(32|64)?|f32|f64",
            "bool", "bool|boolean",
            "string", "string|str|char");

    /** Primitives for which MSSR has no sort. */
    private static final String OPAQUE = "unit|void|any|object|bytes";

    private final Map<Object, String> names = new HashMap<>();
    private final Map<String, Set<String>> taken = new HashMap<>();
    private final Set<String> written;
    private final Set<String> declarations = new LinkedHashSet<>();
    private final Consumer<Diagnostic> problems;

    Naming(Module main, Consumer<Diagnostic> problems) {
        this.written = main.words();
        this.problems = problems;
    }

    /** A label may be any word, but cannot be empty or start with a digit. */
    String label(String label) {
        return unique("label", label, label, word(label));
    }

    /** For a role or a {@code rec}. */
    String name(String name) {
        return unique("name", name, name, legal(name));
    }

    /** Each role's name in MSSR by its name in Scribble, in the order of the header. */
    Map<String, String> rolesOf(ScrParser.ProtocolContext protocol) {
        Map<String, String> roles = new LinkedHashMap<>();
        protocol.role().forEach(role -> roles.computeIfAbsent(role.name().getText(), this::name));
        return roles;
    }

    /** Protocols and types share one namespace in MSSR, and those of several modules end up in one file. */
    String declared(Object declaration, String name) {
        return unique("declaration", declaration, name, legal(name));
    }

    /** A loop's variable that hides no name of the source. */
    String variable() {
        return unique("name", List.of(), "", "i");
    }

    /** Protocols share a size only if it has the same value in them. */
    String constant(String name, String value) {
        String own = declared(List.of(name, value), name);
        declarations.add("const " + own + " = " + value + ";");
        return own;
    }

    static String legal(String name) {
        boolean isReserved = Scanner.scan(name).get(0).kind() == Scanner.Kind.KEYWORD && !Scanner.canBeAName(name);
        return isReserved ? name + "_" : word(name);
    }

    static String word(String text) {
        return (text.matches("[\\p{L}_].*") ? text : "_" + text).replace('\'', '_');
    }

    private String unique(String namespace, Object key, String original, String wanted) {
        return names.computeIfAbsent(List.of(namespace, key), unnamed -> {
            String name = wanted;
            while (!name.equals(original) && written.contains(name)
                    || !taken.computeIfAbsent(namespace, none -> new HashSet<>())
                            .add(name)) {
                name += "_";
            }
            return name;
        });
    }

    /** The sort for a {@code data} or {@code type} declaration, or the label for a {@code sig}. */
    String use(Module module, ScrParser.PayloadTypeContext type) {
        String alias = type.alias.getText();
        String quoted = module.spanOf(type.STRING(0).getSymbol()).text();
        String external = quoted.substring(1, quoted.length() - 1);
        String comments = module.commentsBefore(type.start);
        if (type.kind.getText().equals("sig")) {
            declarations.add(comments + "// The label " + label(alias) + " was the signature " + external
                    + ". It carries no payload here.");
            return label(alias);
        } else if (BUILT_IN.contains(alias)) {
            declarations.add(comments + "// " + alias + " was " + external + ". Here it is the built-in sort.");
            return alias;
        }
        boolean isJava = type.schema.getText().equals("java") && JavaTypeSyntax.isType(external);
        if (!isJava) {
            problems.accept(standIn(module.spanOf(type.alias), "is no Java type"));
        }
        String name = declared(type, alias);
        declarations.add(comments + "type " + name + " = \""
                + (isJava
                        ? external + "\";"
                        : "java.lang.Object\"; // It was <" + type.schema.getText() + "> " + external + "."));
        return name;
    }

    /** nuScr needs no declaration for a payload type, and other dialects need none for a primitive. */
    String undeclared(Module module, ScrParser.QualifiedContext type) {
        String written = type.getText();
        String plain = written.toLowerCase(Locale.ROOT);
        Optional<String> sort = BUILT_IN.stream()
                .filter(one -> plain.matches(PRIMITIVES.get(one)))
                .findFirst();
        if (sort.isPresent()) {
            if (!sort.get().equals(written)
                    && declarations.add("// " + written + " was not declared. Here it is " + sort.get() + ".")) {
                problems.accept(Diagnostic.error(
                                Code.PAYLOAD_TYPE,
                                module.spanOf(type),
                                "`" + written + "` is not declared, so it becomes `" + sort.get() + "`")
                        .asWarning());
            }
            return sort.get();
        } else if (!module.isNuScr() && !plain.matches(OPAQUE)) {
            throw new Failure(
                    Diagnostic.error(Code.UNKNOWN_NAME, module.spanOf(type), "unknown payload type `" + written + "`")
                            .suggesting(
                                    module.spanOf(type),
                                    module.tree.payloadType().stream()
                                            .map(known -> known.alias.getText())
                                            .toList()));
        }
        String name = declared(written, written.replace('.', '_'));
        if (declarations.add("type " + name + " = \"java.lang.Object\";")) {
            problems.accept(standIn(module.spanOf(type), "is not declared"));
        }
        return name;
    }

    private static Diagnostic standIn(Span type, String reason) {
        return Diagnostic.error(
                        Code.PAYLOAD_TYPE, type, "`" + type.text() + "` " + reason + ", so it becomes java.lang.Object")
                .withHint("put the class that you mean into its `type` line.")
                .asWarning();
    }

    Set<String> declarations() {
        return declarations;
    }
}
