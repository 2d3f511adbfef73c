package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mssr.runtime.internal.ProtocolTable.Cell;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Outcome;
import org.mssr.runtime.internal.ProtocolTable.Part;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.Size;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * Reads a {@link ProtocolTable}. In version 2 the lines are:
 *
 * <pre>
 * mssr 2 NAME [many=COUNT] [buffer=COUNT]
 * size NAME LEAST [open] [joinable]
 * domain NAME MEMBER...
 * role ROLE [size=NAME] [starts=STATE,...] [unreliable]
 * end|send|offer|receive STATE COMPONENT [race] [cells=SIZE:COUNT[:own],...] [static:NAME=CELL,...]...
 * move PEER LABEL (SORT;...) TARGET [names=NAME,...] [cell=CELL] [among=CELL,...] [part=first|later|empty]
 * </pre>
 *
 * A role's states follow it and are numbered from 0, and a state's moves follow the state. States share a component if
 * each can be reached from the other. A target is a state, or where there are cells {@code OTHERS:STATE:PEERCELL:CELL,...}
 * for each outcome, with {@code /} between them. Attributes that the reader does not know are passed over.
 *
 * <p>Version 1 has no sizes and no attributes, and a state's line goes on with {@code PEER LABEL (SORT;...) TARGET} for
 * each move.
 */
final class TableReader {
    private static final int[] NONE = {};

    private final ProtocolTable table;
    private final boolean isVersion1;
    private final Map<List<Object>, Route> routes = new HashMap<>();
    private Role role;
    private State state;

    private TableReader(String[] header) {
        isVersion1 = header[1].equals("1");
        if (!isVersion1 && !header[1].equals("2")) {
            throw new IllegalStateException("this code was generated for a newer MSSR runtime");
        }
        Map<String, String> attributes = attributes(header, 3);
        table = new ProtocolTable(
                header[2],
                Integer.parseInt(attributes.getOrDefault("many", "2")),
                Integer.parseInt(attributes.getOrDefault("buffer", "0")));
    }

    static ProtocolTable read(String text) {
        List<String[]> lines = text.lines().map(line -> line.split(" ")).toList();
        TableReader reader = new TableReader(lines.get(0));
        lines.forEach(reader::declare);
        lines.forEach(reader::define);
        return reader.table;
    }

    private void declare(String[] words) {
        if (words[0].equals("size")) {
            Map<String, String> flags = attributes(words, 3);
            table.sizes.put(
                    words[1],
                    new Size(
                            words[1],
                            table.sizes.size(),
                            Integer.parseInt(words[2]),
                            flags.containsKey("open"),
                            flags.containsKey("joinable")));
        } else if (words[0].equals("role")) {
            Map<String, String> attributes = attributes(words, 2);
            Role declared = role(words[1]);
            declared.size = table.sizes.get(attributes.get("size"));
            declared.starts = numbers(attributes.getOrDefault("starts", "0"));
            declared.isUnreliable = attributes.containsKey("unreliable");
        }
    }

    private void define(String[] words) {
        switch (words[0]) {
            case "mssr", "size" -> {
                // Read already.
            }
            case "role" -> role = role(words[1]);
            case "domain" ->
                table.domains.put(
                        words[1], Arrays.stream(words).skip(2).map(this::role).toList());
            case "move" -> addEdge(words, 1, attributes(words, 5));
            default -> addState(words);
        }
    }

    /** The peers of a local type have no line of their own. */
    private Role role(String name) {
        return table.roles.computeIfAbsent(name, key -> new Role(name, table.roles.size()));
    }

    private void addState(String[] words) {
        Kind kind = Kind.valueOf(words[0].toUpperCase(Locale.ROOT));
        state = new State(kind, words[1], Integer.parseInt(words[2]), role.states.size());
        role.states.add(state);
        if (isVersion1) {
            for (int at = 3; at < words.length; at += 4) {
                addEdge(words, at, Map.of());
            }
            return;
        }
        attributes(words, 3).forEach((key, value) -> {
            if (key.equals("race")) {
                state.isRace = true;
            } else if (key.equals("cells")) {
                Arrays.stream(value.split(","))
                        .map(cell -> cell.split(":"))
                        .forEach(cell -> state.cells.add(
                                new Cell(table.sizes.get(cell[0]), Integer.parseInt(cell[1]), cell.length > 2)));
            } else if (key.startsWith("static:")) {
                state.statics.put(key.substring("static:".length()), numbers(value));
            }
        });
    }

    private void addEdge(String[] words, int at, Map<String, String> attributes) {
        Role peer = role(words[at]);
        String label = words[at + 1];
        String sorts = words[at + 2];
        boolean receives = state.kind == Kind.RECEIVE;
        Route route = routes.computeIfAbsent(
                List.of(receives ? peer : role, receives ? role : peer, label),
                key -> receives ? Route.of(peer, role, label) : Route.of(role, peer, label));
        Part part = Part.valueOf(attributes.getOrDefault("part", "none").toUpperCase(Locale.ROOT));
        List<String> names = sorts.equals("()")
                ? List.of()
                : List.of(attributes.getOrDefault("names", "").split(",", -1));
        Edge edge = new Edge(
                route,
                peer,
                (peer.family + "." + label + (part == Part.NONE ? "" : "*")).intern(),
                sorts,
                isVersion1 ? null : names,
                Integer.parseInt(attributes.getOrDefault("cell", "-1")),
                numbers(attributes.getOrDefault("among", "")),
                part,
                Arrays.stream(words[at + 3].split("/"))
                        .map(TableReader::outcome)
                        .toList());
        state.edges.add(edge);
        state.byMessage
                .computeIfAbsent(edge.message(), key -> new LinkedHashMap<>(2))
                .computeIfAbsent(peer.index, key -> new ArrayList<>(1))
                .add(edge);
        if (receives && part != Part.EMPTY) {
            accept(route, edge);
        }
    }

    private void accept(Route route, Edge edge) {
        state.byRoute.computeIfAbsent(route, key -> new ArrayList<>(1)).add(edge);
        state.byQueue.computeIfAbsent(route.queue, key -> new ArrayList<>(1)).add(edge);
        route.takers.add(state);
        boolean isFromOwnIndex = edge.cell() != ProtocolTable.NO_CELL
                && state.cells.get(edge.cell()).isOwn();
        route.sender.listeners.merge(role, isFromOwnIndex, Boolean::logicalAnd);
        role.prospects.routes.add(route);
        if (route.isGone && route == edge.route()) {
            route.sender.goneRoutes.add(route);
            if (!state.isRace || edge.part() != Part.NONE) {
                accept(route.again, edge);
            }
        }
    }

    private static Outcome outcome(String word) {
        String[] parts = word.split(":", -1);
        return parts.length == 1
                ? new Outcome(0, Integer.parseInt(word), ProtocolTable.NO_CELL, NONE)
                : new Outcome(
                        Integer.parseInt(parts[0]),
                        Integer.parseInt(parts[1]),
                        Integer.parseInt(parts[2]),
                        numbers(parts[3]));
    }

    private static Map<String, String> attributes(String[] words, int from) {
        Map<String, String> attributes = new HashMap<>();
        for (int at = from; at < words.length; at++) {
            String[] pair = words[at].split("=", 2);
            attributes.put(pair[0], pair.length > 1 ? pair[1] : "");
        }
        return attributes;
    }

    private static int[] numbers(String list) {
        return list.isEmpty()
                ? NONE
                : Arrays.stream(list.split(",")).mapToInt(Integer::parseInt).toArray();
    }
}
