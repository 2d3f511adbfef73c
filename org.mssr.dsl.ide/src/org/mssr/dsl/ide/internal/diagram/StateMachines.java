package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.diagram.Arrows.Arrow;
import org.mssr.dsl.ide.internal.diagram.StateMachine.Node;
import org.mssr.dsl.ide.internal.features.Written;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.ProtocolGraph.Edge;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.Statement;

/**
 * Makes a state machine. With an open size, the states that stand at one place of the source become one and roles are
 * named as they are written, so that the picture is not that of some particular size.
 */
final class StateMachines {
    private final Typical typical;

    /** Whose view this is. Null for the protocol's graph. */
    private final RoleId role;

    private final Map<Span, Message> messages = new HashMap<>();

    /** The states that are left once each message with a set is one arrow. */
    private final SortedMap<Integer, List<Arrow>> shown = new TreeMap<>();

    /** Whether all the branches of a statement leave one state, each with the conditions under which it exists. */
    private final boolean showsGuards;

    private StateMachines(SessionType source, Typical typical, RoleId role, Arrows arrows) {
        this.typical = typical;
        this.role = role;
        EcoreUtil2.eAllOfType(source, Message.class)
                .forEach(one -> messages.put(Locations.headOf((Statement) one), one));
        for (Deque<Integer> open = new ArrayDeque<>(List.of(0)); !open.isEmpty(); ) {
            int state = open.remove();
            if (!shown.containsKey(state)) {
                shown.put(state, arrows.from(state));
                shown.get(state).forEach(arrow -> open.add(arrow.target()));
            }
        }
        // What a member may do depends on the sets that hold it, and is clearer as states than as guards.
        showsGuards = typical.isOpen()
                && (role == null || !role.isMember())
                && shown.values().stream()
                        .flatMap(List::stream)
                        .map(Arrow::signal)
                        .anyMatch(signal ->
                                signal.sender().isMember() || signal.receiver().isMember());
    }

    /** {@code source} is the declaration that has the statements. */
    static StateMachine ofView(
            String title, SessionType source, Typical typical, ProtocolGraph graph, RoleId role, View view) {
        Arrows arrows = new Arrows(
                graph,
                role,
                state -> view.state(state).transitions().stream()
                        .map(move -> new Edge(move.signal(), move.target()))
                        .toList());
        List<Node> nodes = view.states().stream()
                .map(state -> node(state.kind() == View.Kind.END, state.name(), state.isRace(), state.mayStop()))
                .toList();
        return new StateMachines(source, typical, role, arrows).machine(title, nodes);
    }

    static StateMachine ofGraph(String title, SessionType source, Typical typical, ProtocolGraph graph) {
        Arrows arrows = new Arrows(graph, null, state -> graph.node(state).edges());
        List<Node> nodes = graph.nodes().stream()
                .map(node -> node(
                        node.edges().isEmpty(),
                        node.name(),
                        node.isRace(),
                        node.edges().isEmpty()))
                .toList();
        return new StateMachines(source, typical, null, arrows).machine(title, nodes);
    }

    private static Node node(boolean isEnd, String name, boolean isRace, boolean mayStop) {
        return new Node(isEnd ? "end" : Objects.requireNonNullElse(name, ""), isRace, mayStop);
    }

    private StateMachine machine(String title, List<Node> all) {
        Numbering<Object> places = new Numbering<>();
        Map<Integer, Integer> numbers = new HashMap<>();
        List<Node> nodes = new ArrayList<>();
        List<Table<Integer, String, Span>> lines = new ArrayList<>();
        for (int state : shown.keySet()) {
            Node node = all.get(state);
            int number = places.numberOf(typical.isOpen() ? List.of(placeOf(state), node.mayStop()) : state);
            numbers.put(state, number);
            if (number == nodes.size()) {
                nodes.add(new Node(node.name(), false, node.mayStop()));
                lines.add(HashBasedTable.create());
            }
            if (node.isRace() && !isPlainSetMessage(shown.get(state))) {
                nodes.set(number, new Node(nodes.get(number).name(), true, node.mayStop()));
            }
        }
        shown.forEach((state, arrows) -> arrows.forEach(arrow -> lines.get(numbers.get(state))
                .row(numbers.get(arrow.target()))
                .putIfAbsent(line(arrow), arrow.signal().origin().span())));
        return StateMachine.of(title, typical.caption(), nodes, lines);
    }

    /** The members of a set may send in any order, but each has to, so none of them wins. */
    private boolean isPlainSetMessage(List<Arrow> arrows) {
        return arrows.size() == 1
                && arrows.get(0).ends().size() > 1
                && !(ownerOf(messageOf(arrows.get(0))) instanceof Choice choice && choice.isRace());
    }

    private Object placeOf(int state) {
        return shown.get(state).stream()
                .map(arrow -> List.of(showsGuards ? ownerOf(messageOf(arrow)) : messageOf(arrow), sends(arrow)))
                .collect(Collectors.toSet());
    }

    private Message messageOf(Arrow arrow) {
        return messages.get(arrow.signal().origin().span());
    }

    private static EObject ownerOf(Message message) {
        return Objects.requireNonNullElse(Structure.listOwner(message.eContainer()), message);
    }

    private boolean sends(Arrow arrow) {
        return arrow.signal().sender().equals(role);
    }

    private String line(Arrow arrow) {
        boolean sends = sends(arrow);
        String head = role == null
                ? end(arrow, true) + " -> " + end(arrow, false) + ": "
                : end(arrow, !sends) + (sends ? " ! " : " ? ");
        return head + arrow.signal().labelAndPayload() + (showsGuards ? guards(messageOf(arrow)) : "");
    }

    private String end(Arrow arrow, boolean isSender) {
        if (!typical.isOpen()) {
            return arrow.end(isSender);
        }
        String written = Sequences.text(Written.endOf(messageOf(arrow), isSender));
        // The member whose view this is goes by i, so another one cannot.
        return role != null && written.equals(role.name() + "[i]") ? role.name() + "[j]" : written;
    }

    /** Like {@code " [i in Left, Free > 0]"}. */
    private static String guards(Message message) {
        Deque<String> guards = new ArrayDeque<>();
        EObject owner = ownerOf(message);
        for (EObject inner = message; inner != owner; inner = inner.eContainer()) {
            if (inner.eContainer() instanceof For loop) {
                guards.push(loop.getVariable().getName() + " in " + Sequences.text(loop.getValues()));
            } else if (inner.eContainer() instanceof If test) {
                String condition = Sequences.text(test.getCondition());
                guards.push(inner == test.getThen() ? condition : "!(" + condition + ")");
            }
        }
        return guards.isEmpty() ? "" : " [" + String.join(", ", guards) + "]";
    }
}
