package org.mssr.dsl.internal.protocol;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Words;

/** A local type, as a deterministic automaton that starts in state 0. Two views are equal only if they are the same. */
public class View {
    /** What a role does in a state. */
    public enum Kind {
        END,
        SEND,
        RECEIVE
    }

    /** What tells the transitions of a state apart. */
    public record Key(RoleId peer, String label) {}

    /** A message, the role at its other end, and the state that follows it. */
    public record Transition(Signal signal, RoleId peer, int target) {
        public Key key() {
            return new Key(peer, signal.label());
        }

        public String label() {
            return signal.label();
        }
    }

    /**
     * One state of a view.
     *
     * @param isRace when sending, that every send is only an invitation; when receiving, that this is no plain choice
     * @param name the {@code rec} or {@code state} that starts here, or null
     * @param domain the domain whose race this is, or null if there is none or more than one
     */
    public record Position(Kind kind, boolean isRace, Map<Key, Transition> byKey, String name, String domain) {
        public Collection<Transition> transitions() {
            return byKey.values();
        }

        /** Null if the state has no such message. */
        public Transition transition(RoleId peer, String label) {
            return byKey.get(new Key(peer, label));
        }

        public Transition first() {
            return transitions().iterator().next();
        }

        public boolean mayStop() {
            return kind == Kind.END || kind == Kind.SEND && isRace;
        }

        public int[] targets() {
            return transitions().stream().mapToInt(Transition::target).toArray();
        }

        /** Like "send `ok` or `quit` to Seller". Not for the end. */
        public String describe() {
            return View.describe(kind, byKey.keySet());
        }
    }

    private final List<Position> states;
    private final Set<String> unreliable;
    private final boolean racesForGone;

    public View(List<Position> states) {
        this(states, Set.of());
    }

    /** {@code unreliable} is as {@link TypeName#unreliable} gives it. */
    public View(List<Position> states, Set<String> unreliable) {
        this(
                states,
                unreliable,
                states.stream().flatMap(state -> state.transitions().stream()).map(Transition::signal));
    }

    protected View(List<Position> states, Set<String> unreliable, Stream<Signal> signals) {
        this.states = List.copyOf(states);
        this.unreliable = unreliable;
        this.racesForGone =
                !unreliable.isEmpty() && signals.anyMatch(signal -> signal.kind() == Signal.Kind.GONE_IN_RACE);
    }

    public boolean hasUnreliableRoles() {
        return !unreliable.isEmpty();
    }

    /** Whether the role, be it the view's own or a peer, may vanish. */
    public boolean isUnreliable(RoleId role) {
        return unreliable.contains(role.name());
    }

    /** Whether a race of this view takes a {@code gone}, so that it matters whose the role has had. */
    public boolean racesForGone() {
        return racesForGone;
    }

    /** Empty for a view whose states are made on demand. */
    public List<Position> states() {
        return states;
    }

    public Position state(int number) {
        return states.get(number);
    }

    /** Whether the state has messages with members that stand for others too, so that no walk covers all sizes. */
    public boolean dependsOnSize(int number) {
        return false;
    }

    /** Like "receive `ok` or `quit` from Buyer or `deliver` from Distributor". */
    public static String describe(Kind kind, Collection<Key> keys) {
        Map<RoleId, List<String>> labels = new LinkedHashMap<>();
        keys.forEach(key ->
                labels.computeIfAbsent(key.peer(), peer -> new ArrayList<>()).add(Words.code(key.label())));
        Map<List<String>, List<RoleId>> peers = new LinkedHashMap<>();
        labels.forEach((peer, its) ->
                peers.computeIfAbsent(its, same -> new ArrayList<>()).add(peer));
        String direction = kind == Kind.SEND ? " to " : " from ";
        List<String> parts = peers.entrySet().stream()
                .map(entry -> Words.or(entry.getKey()) + direction + Words.or(entry.getValue()))
                .toList();
        return (kind == Kind.SEND ? "send " : "receive ") + Words.or(parts);
    }
}
