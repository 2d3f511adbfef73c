package org.mssr.dsl.internal.generator;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.JavaTypeSyntax;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** Writes the views in the form that the runtime's {@code TableReader} documents and reads. */
final class TableWriter {
    /** A string constant holds 65,535 bytes, and a character takes up to three. */
    private static final int LONGEST_CONSTANT = 20_000;

    private static final int LONGEST_LINE = 100;

    private TableWriter() {}

    /** Arguments that join up to the table. */
    static String arguments(Api api) {
        StringBuilder out = new StringBuilder();
        int constant = 0;
        for (String line : lines(api)) {
            for (String piece : Splitter.fixedLength(LONGEST_LINE).split(line + "\n")) {
                constant += piece.length();
                if (constant > LONGEST_CONSTANT) {
                    constant = piece.length();
                    out.append(",\n");
                } else if (out.length() > 0) {
                    out.append("\n        + ");
                }
                out.append(JavaText.literal(piece));
            }
        }
        return out.toString();
    }

    /** A transport needs the generated code's access to such types. */
    static boolean hasJavaSorts(Api api) {
        return api.table().views().stream()
                .flatMap(view -> view.states().stream())
                .flatMap(state -> state.moves().stream())
                .flatMap(move -> move.signal().sorts().stream())
                .anyMatch(Sort.Opaque.class::isInstance);
    }

    private static List<String> lines(Api api) {
        CountedProjection table = api.table();
        List<String> lines = new ArrayList<>();
        lines.add("mssr 2 " + word(api.qualifiedName()) + flag(!table.sizes().isEmpty(), "many=" + table.many())
                + flag(api.isBuffered(), "buffer=" + api.type().buffer()));
        for (Size size : table.sizes()) {
            lines.add("size " + word(size) + " " + size.least() + flag(size.isOpen(), "open")
                    + flag(table.joinable().contains(size), "joinable"));
        }
        for (Api.DomainClass domain : api.domains()) {
            lines.add("domain " + domain.stem() + " " + Joiner.on(' ').join(domain.members()));
        }
        Map<RoleId, CountedView> views = Maps.uniqueIndex(table.views(), CountedView::role);
        for (Api.RoleClass role : api.roles()) {
            boolean isUnreliable = api.type().unreliable().contains(role.role());
            role.statesOf().forEach((member, classes) -> addRole(lines, views.get(member), isUnreliable, classes));
        }
        return lines;
    }

    private static void addRole(
            List<String> lines, CountedView view, boolean isUnreliable, List<Api.StateClass> classes) {
        lines.add("role " + word(view.role()) + (view.size() == null ? "" : " size=" + word(view.size()))
                + flag(!view.starts().equals(List.of(0)), "starts=" + list(view.starts()))
                + flag(isUnreliable, "unreliable"));
        int[][] targets = view.states().stream().map(TableViews::targets).toArray(int[][]::new);
        int[] components = Digraphs.components(targets.length, state -> targets[state]);
        for (int number = 0; number < targets.length; number++) {
            CountedView.State state = view.states().get(number);
            lines.add(state(state, classes.get(number), components[number]));
            state.moves().forEach(move -> lines.add(move(move)));
        }
    }

    private static String state(CountedView.State state, Api.StateClass its, int component) {
        boolean isOffer = state.kind() == View.Kind.SEND && state.isRace();
        List<String> cells = state.cells().stream()
                .map(cell -> word(cell.size()) + ":" + cell.count() + (cell.isOwn() ? ":own" : ""))
                .toList();
        return (isOffer ? "offer" : Words.id(state.kind())) + " " + its.name() + " " + component
                + flag(state.isRace() && !isOffer, "race")
                + flag(!cells.isEmpty(), "cells=" + list(cells))
                + its.getters.keySet().stream()
                        .filter(state.statics()::containsKey)
                        .map(name -> " static:" + name + "="
                                + list(state.statics().get(name).cells()))
                        .collect(Collectors.joining());
    }

    private static String move(CountedView.Move move) {
        Signal signal = move.signal();
        String sorts = signal.sorts().stream().map(TableWriter::sort).collect(Collectors.joining(";", "(", ")"));
        List<String> names = signal.payload().stream()
                .map(field -> Objects.requireNonNullElse(field.name(), ""))
                .toList();
        String targets = move.outcomes().stream()
                .map(outcome -> outcome.cells().isEmpty()
                        ? Integer.toString(outcome.target())
                        : outcome.others() + ":" + outcome.target() + ":" + outcome.peerCell() + ":"
                                + list(outcome.cells()))
                .collect(Collectors.joining("/"));
        String part = TableViews.isEmptySet(move) ? "empty" : Words.id(move.part());
        return String.join(" ", "move", word(move.peer()), signal.label(), sorts, targets)
                + flag(!names.isEmpty(), "names=" + list(names))
                + flag(move.cell() != CountedView.NO_CELL, "cell=" + move.cell())
                + flag(!move.among().isEmpty(), "among=" + list(move.among()))
                + flag(move.part() != CountedView.SetPart.NONE, "part=" + part);
    }

    private static String flag(boolean isSet, String attribute) {
        return isSet ? " " + attribute : "";
    }

    private static String list(List<?> items) {
        return Joiner.on(',').join(items);
    }

    private static String sort(Sort sort) {
        if (sort instanceof Sort.Opaque opaque) {
            return "java:" + word(JavaTypeSyntax.qualified(opaque.javaName()));
        } else if (sort instanceof Sort.Shared shared) {
            TypeName protocol = shared.protocol();
            return "protocol:"
                    + word((protocol.packageName().isEmpty() ? "" : protocol.packageName() + ".") + protocol);
        }
        return sort instanceof Sort.Channel ? "endpoint" : sort.toString();
    }

    private static String word(Object name) {
        return name.toString().replace(" ", "");
    }
}
