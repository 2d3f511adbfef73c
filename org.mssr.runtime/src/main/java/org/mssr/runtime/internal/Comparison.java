package org.mssr.runtime.internal;

import static org.mssr.runtime.internal.Overlay.BUILT;
import static org.mssr.runtime.internal.Overlay.NO_GROUP;
import static org.mssr.runtime.internal.Overlay.OTHER;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.runtime.internal.Difference.Step;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Outcome;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/** Walks through two versions of one view side by side, breadth first, until they differ in a way that is unsafe. */
final class Comparison {
    /** What a place costs in work, for the memory that it takes. */
    private static final int PLACE_COST = 32;

    /** A state of each version, and how the walk got there. */
    private record Place(State built, State other, Overlay overlay, Place before, Step last) {}

    /** An edge with the members of one group. Its party says who those are, in words that both versions share. */
    private record Move(Step step, int group, String party) {
        Edge edge() {
            return step.edge();
        }
    }

    /** Ends the walk. */
    private static final class Found extends Exception {
        private static final long serialVersionUID = 1L;
        final transient Difference difference;

        Found(Difference difference) {
            super(null, null, false, false);
            this.difference = difference;
        }
    }

    private final Compatibility versions;
    private final Version built;
    private final Version other;
    private final Role role;
    private final Role twin;
    private final int many;
    private final Set<String> seen = new HashSet<>();
    private final Deque<Place> open = new ArrayDeque<>();
    private Place here;

    Comparison(Compatibility versions, Role role, Role twin) {
        this.versions = versions;
        this.built = versions.built;
        this.other = versions.other;
        this.role = role;
        this.twin = twin;
        this.many = Math.max(built.table().many, other.table().many);
    }

    Optional<Difference> run() {
        try {
            start();
            while (!open.isEmpty()) {
                here = open.remove();
                compareStates();
            }
            return Optional.empty();
        } catch (Found found) {
            return Optional.of(found.difference);
        }
    }

    private void start() throws Found {
        for (int start : role.starts) {
            for (int twinStart : twin.starts) {
                State one = role.states.get(start);
                State two = twin.states.get(twinStart);
                spend(1 + (long) versions.ties.size() * (1 + one.cells.size() + two.cells.size()));
                Overlay overlay = Overlay.atStart(one, built.table().many, two, other.table().many, versions.ties);
                if (overlay != null) {
                    reach(new Place(one, two, overlay, null, null));
                }
            }
        }
        if (open.isEmpty()) {
            throw new Found(new Difference(built + " and " + other + " have no size in common for " + role));
        }
    }

    private void compareStates() throws Found {
        Map<String, Move> ours = moves(BUILT, role, here.built);
        Map<String, Move> theirs = moves(OTHER, twin, here.other);
        if (here.built.kind == Kind.RECEIVE) {
            compareReceives(ours, theirs);
            return;
        }
        for (Move move : ours.values()) {
            Move allowed = theirs.getOrDefault(
                    key(move.step, move.party),
                    theirs.get(key(move.step, party(move.edge(), move.group, new BitSet()))));
            if (allowed == null) {
                throw found(
                        role + " may send " + move.step.message() + " in " + built + ", but not in " + other
                                + unlike(move.edge().peer()),
                        move.step,
                        first(twin, here.other));
            }
            if (here.built.kind == Kind.SEND
                    && here.other.kind == Kind.OFFER
                    && !versions.staysOpen(allowed.edge().route())) {
                throw found(
                        role + " counts on sending " + move.step.message() + " in " + built
                                + ", but may lose a race with it in " + other,
                        move.step,
                        allowed.step);
            }
            follow(move, allowed);
        }
        if (here.built.mayStop() && !here.other.mayStop()) {
            throw mismatch("may stop");
        }
    }

    private void compareReceives(Map<String, Move> ours, Map<String, Move> theirs) throws Found {
        if (here.other.kind != Kind.RECEIVE) {
            throw mismatch("waits for " + first(role, here.built).message());
        }
        for (Map.Entry<String, Move> entry : theirs.entrySet()) {
            Step step = entry.getValue().step;
            Move accepted = ours.remove(entry.getKey());
            if (accepted == null) {
                throw found(
                        role + " may get " + step.message() + " in " + other + ", but does not accept it in " + built
                                + unlike(step.edge().peer()),
                        first(role, here.built),
                        step);
            }
            follow(accepted, entry.getValue());
        }
        boolean isRace = versions.isRace(here.other);
        if (isRace && !versions.isRace(here.built)) {
            Step step = first(role, here.built);
            throw found(
                    role + " counts on " + step.message() + " in " + built + ", which need not come in " + other,
                    step,
                    first(twin, here.other));
        }
        Set<String> awaited = theirs.values().stream().map(Move::party).collect(Collectors.toSet());
        for (Move extra : ours.values()) {
            // Whoever a plain receive waits for can be sending nothing else, and has queued nothing before it.
            if (isRace || !awaited.contains(extra.party)) {
                checkExtra(extra);
            }
        }
    }

    /** To accept more is safe only if it takes nothing that is on offer for later, or for never. */
    private void checkExtra(Move extra) throws Found {
        boolean isGone = extra.edge().route().isGone;
        if (versions.isEverSent(extra.edge(), twin)
                || isGone && racesForGone(extra.edge().peer())) {
            throw found(
                    role + " may take " + extra.step.message() + " in " + built + ", where " + other
                            + " leaves it waiting" + unlike(extra.edge().peer()),
                    extra.step,
                    first(twin, here.other));
        } else if (isGone) {
            advance(extra, null);
        }
    }

    private boolean racesForGone(Role peer) throws Found {
        for (State state : twin.states) {
            spend(1 + state.edges.size());
            if (state.isRace
                    && state.edges.stream()
                            .anyMatch(edge ->
                                    edge.route().isGone && edge.peer().family.equals(peer.family))) {
                return true;
            }
        }
        return false;
    }

    private void follow(Move ours, Move theirs) throws Found {
        String does = role + (ours.step.receives() ? " gets " : " sends ") + ours.step.message() + " in " + built;
        if (!ours.edge().sorts().equals(theirs.edge().sorts()) || !namesAgree(ours.edge(), theirs.edge())) {
            throw found(does + ", but " + theirs.step.message() + " in " + other, ours.step, theirs.step);
        } else if (theirs.edge().peer().isUnreliable && !ours.edge().peer().isUnreliable) {
            throw found(
                    does + " and relies on " + ours.edge().peer() + ", which may vanish in " + other,
                    ours.step,
                    theirs.step);
        }
        advance(ours, theirs.edge());
    }

    /** A payload without a name agrees with any, unless that name has moved from another place. */
    private static boolean namesAgree(Edge one, Edge two) {
        return one.names() == null
                || two.names() == null
                || one.names().size() == two.names().size()
                        && keepsNames(one.names(), two.names())
                        && keepsNames(two.names(), one.names());
    }

    private static boolean keepsNames(List<String> one, List<String> two) {
        Set<String> known = new HashSet<>(two);
        return IntStream.range(0, one.size())
                .allMatch(at -> one.get(at).isEmpty()
                        || one.get(at).equals(two.get(at))
                        || two.get(at).isEmpty() && !known.contains(one.get(at)));
    }

    /** Without an edge, the other version stays where it is. */
    private void advance(Move ours, Edge theirs) throws Found {
        Overlay overlay = here.overlay;
        for (int left : overlay.remainders(ours.group, many)) {
            spend(overlay.groups().size() + (theirs == null ? here.other.cells.size() : 0));
            Outcome one = overlay.outcome(BUILT, ours.edge(), built.table().many, ours.group, left);
            Outcome two = theirs == null
                    ? overlay.staying(here.other, ours.group)
                    : overlay.outcome(OTHER, theirs, other.table().many, ours.group, left);
            if (two == null) {
                continue;
            }
            Place next = one == null
                    ? null
                    : new Place(
                            role.states.get(one.target()),
                            twin.states.get(two.target()),
                            overlay.after(one, two, many, ours.group, left),
                            here,
                            ours.step);
            if (next == null || !next.overlay.fits(next.built, next.other)) {
                throw found(
                        built + " and " + other + " count the members differently after " + ours.step.message(),
                        ours.step,
                        first(twin, here.other));
            }
            reach(next);
        }
    }

    private void reach(Place place) throws Found {
        StringBuilder key = new StringBuilder(place.built.number + " " + place.other.number);
        place.overlay.groups().forEach(one -> key.append(" " + one.built() + " " + one.other() + " " + one.count()));
        if (seen.add(key.toString())) {
            spend(PLACE_COST + 4L * place.overlay.groups().size());
            open.add(place);
        }
    }

    private Map<String, Move> moves(int side, Role owner, State state) throws Found {
        Map<String, Move> moves = new LinkedHashMap<>();
        for (Edge edge : state.edges) {
            Step step = new Step(owner, state, edge);
            spend((long) here.overlay.groups().size() * (1 + edge.among().length));
            BitSet among = here.overlay.among(side, edge);
            int[] groups = here.overlay.groupsIn(side, edge.cell());
            for (int group : groups.length == 0 ? new int[] {NO_GROUP} : groups) {
                // Members of a size that the versions do not share are nobody that the other knows.
                boolean isUntied = group == NO_GROUP && edge.cell() != ProtocolTable.NO_CELL;
                String party = party(edge, group, among) + (isUntied ? " " + side + " " + edge.cell() : "");
                String key = key(step, party);
                spend(edge.outcomes().size() + (key.length() + lengthOfPayload(edge)) / 8);
                moves.putIfAbsent(key, new Move(step, group, party));
            }
        }
        return moves;
    }

    private static int lengthOfPayload(Edge edge) {
        return edge.sorts().length()
                + (edge.names() == null ? 0 : String.join(",", edge.names()).length());
    }

    private static String party(Edge edge, int group, BitSet among) {
        return edge.peer() + " " + group + " " + among;
    }

    private static String key(Step step, String party) {
        Edge edge = step.edge();
        return party + (step.receives() ? " ? " : " ! ") + edge.route().label + " " + edge.part()
                + (edge.route().isGone ? " gone" : "");
    }

    /** Explains a difference that is one of sizes. */
    private String unlike(Role peer) {
        Role one = built.table().role(peer.family);
        Role two = other.table().role(peer.family);
        boolean isTied = one != null && two != null && versions.ties.get(one.size) == two.size && two.size != null;
        boolean isCounted = one != null && one.size != null || two != null && two.size != null;
        return isCounted && !isTied && hasFamily(built, peer) && hasFamily(other, peer)
                ? ": they do not size " + peer.family + " alike"
                : "";
    }

    private static boolean hasFamily(Version version, Role peer) {
        return version.table().roles().stream().anyMatch(one -> one.family.equals(peer.family));
    }

    private Found mismatch(String does) {
        Step theirs = first(twin, here.other);
        String instead = theirs == null
                ? "has ended"
                : (theirs.receives() ? "has to wait for " : "is to send ") + theirs.message();
        return found(
                role + " " + does + " in " + built + ", but " + instead + " in " + other,
                first(role, here.built),
                theirs);
    }

    private static Step first(Role owner, State state) {
        return state.edges.isEmpty() ? null : new Step(owner, state, state.edges.get(0));
    }

    private Found found(String problem, Step ours, Step theirs) {
        Deque<Step> way = new ArrayDeque<>();
        for (Place place = here; place.before != null; place = place.before) {
            way.push(place.last);
        }
        return new Found(new Difference(
                problem,
                List.copyOf(way),
                Stream.of(ours, theirs).filter(Objects::nonNull).toList()));
    }

    private void spend(long work) throws Found {
        if (!versions.spend(work)) {
            throw new Found(new Difference(
                    "the views of " + role + " in " + built + " and " + other + " are too large to compare"));
        }
    }
}
