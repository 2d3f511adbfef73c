package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mssr.runtime.spi.Turn;

/**
 * The views of a protocol, read from the text that the generator writes into a session class. In version 1 the lines
 * are:
 *
 * <pre>
 * mssr 1 NAME
 * domain NAME MEMBER...
 * role ROLE
 * end|send|offer|receive STATE COMPONENT (PEER LABEL (SORT;...) TARGET)...
 * </pre>
 *
 * A role's states follow it and are numbered from 0. States share a component if each can be reached from the other.
 */
public final class ProtocolTable {
    private static final String VERSION = "1";

    /** What a role does in a state. An offer is a send that it may also leave out. */
    public enum Kind {
        END,
        SEND,
        OFFER,
        RECEIVE
    }

    /** A role, or a member of a family, with its view. The index is {@link Turn#ONLY} outside a family. */
    public static final class Role {
        public final String name;
        public final String family;
        final int index;
        public final int number;
        public final List<State> states = new ArrayList<>();

        private Role(String name, int number) {
            int bracket = name.indexOf('[');
            this.name = name;
            this.family = bracket < 0 ? name : name.substring(0, bracket);
            this.index = bracket < 0 ? Turn.ONLY : Integer.parseInt(name.substring(bracket + 1, name.length() - 1));
            this.number = number;
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** One state of a view. Its edges are filed by name and index for sending, and by signal for receiving. */
    public static final class State {
        public final Kind kind;
        public final String name;
        public final int component;
        public final int number;
        public final List<Edge> edges = new ArrayList<>();
        final Map<String, Map<Integer, Edge>> byMessage = new HashMap<>();
        public final Map<Signal, Edge> bySignal = new IdentityHashMap<>(2);

        private State(String[] words, int number) {
            this.kind = Kind.valueOf(words[0].toUpperCase(Locale.ROOT));
            this.name = words[1];
            this.component = Integer.parseInt(words[2]);
            this.number = number;
        }

        public boolean mayStop() {
            return kind == Kind.END || kind == Kind.OFFER;
        }

        /** Null if the state has no such edge. */
        Edge edge(String message, int index) {
            Map<Integer, Edge> byIndex = byMessage.getOrDefault(message, Map.of());
            return index == Turn.ONLY && byIndex.size() == 1
                    ? byIndex.values().iterator().next()
                    : byIndex.get(index);
        }
    }

    /** A message as one end sees it. {@code message} is its name for generated code. */
    public record Edge(Signal signal, Role peer, String message, String sorts, int target) {}

    private final String name;
    private final Map<String, Role> roles = new LinkedHashMap<>();
    private final Map<String, List<Role>> domains = new HashMap<>();
    private final Map<List<Object>, Signal> signals = new HashMap<>();

    private ProtocolTable(String name) {
        this.name = name;
    }

    public static ProtocolTable parse(String text) {
        List<String[]> lines = text.lines().map(line -> line.split(" ")).toList();
        if (!lines.get(0)[1].equals(VERSION)) {
            throw new IllegalStateException("this code was generated for a newer MSSR runtime");
        }
        ProtocolTable table = new ProtocolTable(lines.get(0)[2]);
        lines.stream().filter(words -> words[0].equals("role")).forEach(words -> table.declare(words[1]));
        Role role = null;
        for (String[] words : lines.subList(1, lines.size())) {
            switch (words[0]) {
                case "role" -> role = table.declare(words[1]);
                case "domain" ->
                    table.domains.put(
                            words[1],
                            Arrays.stream(words).skip(2).map(table::declare).toList());
                default -> table.addState(role, words);
            }
        }
        return table;
    }

    private Role declare(String role) {
        return roles.computeIfAbsent(role, key -> new Role(role, roles.size()));
    }

    private void addState(Role role, String[] words) {
        State state = new State(words, role.states.size());
        role.states.add(state);
        for (int at = 3; at < words.length; at += 4) {
            Role peer = declare(words[at]);
            String label = words[at + 1];
            Role sender = state.kind == Kind.RECEIVE ? peer : role;
            Role receiver = state.kind == Kind.RECEIVE ? role : peer;
            Signal signal = signals.computeIfAbsent(
                    List.of(sender, receiver, label), key -> new Signal(sender, receiver, label));
            Edge edge = new Edge(
                    signal, peer, (peer.family + "." + label).intern(), words[at + 2], Integer.parseInt(words[at + 3]));
            state.edges.add(edge);
            state.bySignal.put(signal, edge);
            state.byMessage
                    .computeIfAbsent(edge.message, key -> new LinkedHashMap<>(2))
                    .put(peer.index, edge);
        }
    }

    public String name() {
        return name;
    }

    public Collection<Role> roles() {
        return roles.values();
    }

    /** Null if there is none. */
    public Role role(String role) {
        return roles.get(role);
    }

    public List<Role> membersOf(String domain) {
        return domains.get(domain);
    }
}
