package org.mssr.dsl.internal.generator;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.generator.Api.RoleClass;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.TypeName;

/** What is generated for a protocol or a local type, in a form in which two versions of it can be compared. */
public final class GeneratedType {
    /** Where the {@link #javaTypes} start. It is no type. */
    public static final String ROOT = "";

    private final Api api;
    private final Map<String, CountedView> views = new HashMap<>();
    private final Map<String, Map<String, String>> javaTypes = new LinkedHashMap<>();

    /** Expects a type for which {@link JavaGenerator} generates code. */
    public GeneratedType(TypeName type) {
        api = ApiBuilder.of(type);
        api.table().views().forEach(view -> views.put(view.role().toString(), view));
        javaTypes.put(ROOT, new LinkedHashMap<>());
        link(ROOT, "session", List.of(), api.sessionClass());
        api.domains().forEach(domain -> link(ROOT, "domain " + domain.domain(), List.of(), domain.name()));
        api.roles().forEach(this::addRole);
    }

    public TypeName type() {
        return api.type();
    }

    public String qualifiedName() {
        return api.qualifiedName();
    }

    /** The text that its session class hands to the runtime. */
    public String table() {
        return TableWriter.arguments(api)
                .lines()
                .map(line -> line.substring(line.indexOf('"') + 1, line.lastIndexOf('"')))
                .map(String::translateEscapes)
                .collect(Collectors.joining());
    }

    /** Where a move of the {@link #table} is written. */
    public Span sourceOf(String role, int state, int move) {
        return views.get(role)
                .states()
                .get(state)
                .moves()
                .get(move)
                .signal()
                .origin()
                .span();
    }

    /** For each Java type by its qualified name, the types that it leads to, by words that do not hold their names. */
    public Map<String, Map<String, String>> javaTypes() {
        return javaTypes;
    }

    private void addRole(RoleClass role) {
        String name = link(ROOT, "role " + role.role(), List.of(), role.name());
        role.starts().forEach((member, start) -> link(name, "start " + member, start));
        role.states().forEach(this::addState);
        for (StateClass union : role.unions()) {
            union.options.forEach(option -> link(declare(union.path), "option " + messagesOf(option), option));
        }
    }

    private static List<String> messagesOf(StateClass state) {
        return state.moves.stream().map(Api.Move::key).sorted().toList();
    }

    private void addState(StateClass state) {
        String name = declare(state.path);
        for (int depth = 0; depth < state.holder.size() && !state.holder.equals(state.path); depth++) {
            link(name, "holder " + depth, state.holder.subList(0, depth), state.holder.get(depth));
        }
        link(name, "message", state.holder, state.sealedName);
        link(name, "handlers", state.path, state.handlersName);
        for (Api.Move move : state.moves) {
            link(name, "record " + move.message(), state.holder, move.record());
            link(name, "part " + move.message(), state.holder, move.partRecord());
            link(name, "after " + move.message(), move.target());
        }
    }

    private void link(String from, String by, StateClass to) {
        javaTypes.get(from).put(by, declare(to.path));
    }

    /** A type whose name is null is not generated. */
    private String link(String from, String by, List<String> outer, String name) {
        if (name == null) {
            return null;
        }
        String to = declare(outer.isEmpty() ? List.of(name) : List.of(String.join(".", outer), name));
        javaTypes.get(from).put(by, to);
        return to;
    }

    private String declare(List<String> path) {
        String name = api.packageName() + "." + String.join(".", path);
        javaTypes.computeIfAbsent(name, key -> new LinkedHashMap<>());
        return name;
    }
}
