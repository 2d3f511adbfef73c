package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Outcome;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.spi.Turn;

/**
 * One role, or one member of a family, in one session: where it is in its view. Its board's lock guards all that is
 * not atomic. State and cells change only during a wait, so whoever holds the current ticket may read them too.
 *
 * <p>A <em>fork</em> is a port that carries on one exchange with one member, while the role's own stays at its race.
 */
public final class Port {

    final Board board;
    public final Role role;

    /** {@link Turn#ONLY} outside a family. */
    public final int index;

    /** For a fork, the state of the race that it has to come back to. */
    public final State start;

    public final Inbox inbox = new Inbox(this);

    /** For a fork, the role's own port, and otherwise null. */
    public final Port parent;

    /** For a fork, its only peer. */
    public final Port partner;

    /** Null for a fork, and in a protocol without sizes. */
    final Cells cells;

    final Patience patience = new Patience();

    /** Null for a fork, and unless the board lets the port take steps without its lock. */
    Shortcut shortcut;

    /**
     * The stamp of the one ticket that can be used, or 0, and as its note the last that was given out. A number spares
     * each step the collector's write barrier.
     */
    private final Count current = new Count();

    private final AtomicBoolean isClaimed = new AtomicBoolean();

    /** Tickets with a lower stamp are of one who has sent the endpoint on, and whose {@code close} does nothing. */
    private volatile long ownedFrom;

    public State state;
    public Wait wait;
    public Departure departure;

    /** A flush that waits. The role may have left meanwhile, so this is apart from {@link #wait}. */
    Wait flush;

    /** What the next flush has to tell, or null. */
    Queues.Loss loss;

    /** The thread that last had the role, to explain a hang. */
    Thread user;

    /** The forks that are running, by their partners. Null until there has been one. */
    Map<Port, Port> forks;

    /** What has come so far of a message from a set. */
    List<Ticket> gathered;

    /** Whether {@code join} passes over this member, because a process has said that it plays it. */
    public volatile boolean isReserved;

    boolean isClosedByOwner;

    /** Whether it has just gone, and its {@code gone} may not be on offer yet. */
    boolean isUnannounced;

    /** Whether it went during an exchange with a fork, which the race does not hold against it. */
    boolean isExcused;

    /** Which of the state's edges last had a sender that could still come. Searching from there keeps waits cheap. */
    int witness;

    public Port(Board board, Role role, int index, Sizes sizes) {
        this.board = board;
        this.role = role;
        this.index = index;
        this.start = startOf(role, sizes);
        this.state = start;
        this.cells = sizes.count() == 0 ? null : new Cells(sizes, start.cells, index);
        this.parent = null;
        this.partner = null;
    }

    private Port(Port parent, Port partner) {
        this.board = parent.board;
        this.role = parent.role;
        this.index = parent.index;
        this.start = parent.state;
        this.cells = null;
        this.parent = parent;
        this.partner = partner;
    }

    private static State startOf(Role role, Sizes sizes) {
        for (int start : role.starts) {
            if (Cells.isStart(role.states.get(start).cells, sizes, role.size)) {
                return role.states.get(start);
            }
        }
        throw new IllegalStateException("the table does not say where " + role + " starts at this size");
    }

    /** The ticket for the role's first state. */
    public Ticket claim() {
        Ticket first = claimIfFree();
        if (first == null) {
            throw new IllegalStateException("the endpoint of " + this + " has been handed out already");
        }
        return first;
    }

    /** Null if it has been handed out. */
    public Ticket claimIfFree() {
        if (isClaimed.getAndSet(true)) {
            return null;
        }
        user = Thread.currentThread();
        return handOver(start.name);
    }

    /** Under the board's lock, so that an owner who claims it meanwhile cannot get a step in. */
    public void closeIfUnclaimed() {
        if (!isClaimed.get()) {
            board.close(this);
        }
    }

    /** Null if the time runs out. */
    Ticket exchange(Wait step, long nanos) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (user != step.thread) {
            user = step.thread;
        }
        board.begin(step);
        if (step.outcome() == null) {
            step.await(nanos);
        }
        if (step.outcome() == null) {
            board.giveUp(step);
        }
        // A step that has happened counts, even if the wait was given up meanwhile. An interrupt then stays pending.
        if (step.outcome() != null) {
            return step.outcome().get();
        } else if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return null;
    }

    /** What the role's thread waits in, or null. */
    Wait waiting() {
        Wait step = wait;
        return step == null ? flush : step;
    }

    /** The role's own port, for a fork too. */
    public Port own() {
        return parent == null ? this : parent;
    }

    boolean isReceiving() {
        return wait != null && wait.edge == null;
    }

    /** Whether sends to it count as taken. */
    boolean hasVanished() {
        return role.isUnreliable && own().departure != null;
    }

    /** Whether this is a fork whose exchange is over. */
    public boolean isBack() {
        return parent != null && state == start;
    }

    /** The edge on which the state takes a message from the sender with this index, or null. */
    public Edge accepting(Route route, int sender) {
        return pick(state.byRoute.get(route), sender);
    }

    /** Of edges that differ only in their cells, the one for this peer, or null. */
    public Edge pick(List<Edge> edges, int peer) {
        for (int at = 0; edges != null && at < edges.size(); at++) {
            Edge edge = edges.get(at);
            if (edge.cell() == ProtocolTable.NO_CELL
                    || (parent == null ? cells.allows(edge, peer) : peer == partner.index)) {
                return edge;
            }
        }
        return null;
    }

    /** Whether it may take such a message now or later. A fork passes on to its parent what it does not take. */
    public boolean canTake(Route route, int sender) {
        return parent != null
                || role.prospects.canTake(
                        route,
                        state,
                        route.sender.size == null ? ProtocolTable.NO_CELL : cells.cellOf(route.sender.size, sender));
    }

    /** The index of the edge's peer, or the least if there are several. */
    int firstPeer(Edge edge) {
        return edge.cell() == ProtocolTable.NO_CELL
                ? edge.peer().index
                : parent == null ? cells.least(edge) : partner.index;
    }

    boolean hasOnePeer(Edge edge) {
        return edge.cell() == ProtocolTable.NO_CELL || parent != null || edge.among().length > 0;
    }

    /** With whom the edge can be taken. Not for the cell of those who have yet to join. */
    Collection<Integer> peerIndices(Edge edge) {
        if (!hasOnePeer(edge)) {
            return cells.indices(edge.cell());
        }
        int only = firstPeer(edge);
        return pick(List.of(edge), only) == null ? List.of() : List.of(only);
    }

    /** At most how many members of one family these edges can be taken with. */
    long peerCount(List<Edge> edges) {
        if (edges.get(0).cell() == ProtocolTable.NO_CELL) {
            return edges.size();
        }
        long count = 0;
        for (Edge edge : edges) {
            count += hasOnePeer(edge) ? 1 : cells.count(edge.cell());
        }
        return count;
    }

    private Outcome outcome(Edge edge) {
        return cells == null || edge.cell() == ProtocolTable.NO_CELL
                ? edge.outcomes().get(0)
                : cells.outcome(edge);
    }

    /** The waiting offers that may never be taken once the port has gone along this edge. Ask before it does. */
    public List<Offer> endangeredBy(Edge edge, int peer) {
        if (inbox.isEmpty() || parent != null) {
            return List.of();
        }
        Outcome outcome = outcome(edge);
        if (role.prospects.keepsAll(state, edge, outcome)) {
            return List.of();
        } else if (role.states.get(outcome.target()).component != state.component) {
            return inbox.all();
        }
        // Within a component the role can get back to every state, but a member cannot get back to every cell.
        List<Offer> endangered = new ArrayList<>(0);
        for (int cell = 0; cell < outcome.cells().length; cell++) {
            int to = outcome.cells()[cell];
            if (to != ProtocolTable.NO_CELL && role.prospects.loses(state, cell, outcome.target(), to)) {
                if (!cells.isListed(cell)) {
                    return inbox.all();
                }
                cells.indices(cell).forEach(member -> inbox.collect(member, endangered));
            }
        }
        if (edge.cell() != ProtocolTable.NO_CELL) {
            inbox.collect(peer, endangered);
        }
        return endangered;
    }

    /** Moves along an edge, with the peer that has this index, and returns the ticket for the new state. */
    public Ticket advance(Edge edge, int peer, Object[] payload) {
        Outcome outcome = outcome(edge);
        state = role.states.get(outcome.target());
        if (cells != null && !outcome.movesNobody(edge.cell())) {
            cells.move(edge, peer, outcome, state.cells.size());
        }
        return enter(state, edge, peer, 0, payload);
    }

    /**
     * Where the edge leads if the step is plain, and otherwise null. A plain step changes nothing that the rules read:
     * no cell, not whether the role may stop, and not what it can ever take. So they may see it late.
     */
    State plainTarget(Edge edge) {
        if (edge == null || edge.part() != ProtocolTable.Part.NONE) {
            return null;
        }
        Outcome outcome = outcome(edge);
        State target = role.states.get(outcome.target());
        boolean isPlain = outcome.movesNobody(edge.cell())
                && (target == state
                        || !state.mayStop() && !target.mayStop() && role.prospects.keepsAll(state, edge, outcome));
        return isPlain ? target : null;
    }

    /** The ticket for a state that has been reached along the edge. Without a payload array, the payload is {@code word}. */
    Ticket enter(State target, Edge edge, int peer, long word, Object[] payload) {
        if (state != target) {
            state = target;
        }
        return issue(new Ticket(this, target.name, edge, peer, word, payload));
    }

    /** The same for a new fork, which the ticket belongs to. This port stays where it is. */
    public Ticket fork(Edge edge, Port member, Object[] payload) {
        Port fork = new Port(this, member);
        fork.state = role.states.get(outcome(edge).target());
        forks = forks == null ? new HashMap<>() : forks;
        forks.put(member, fork);
        return fork.enter(fork.state, edge, member.index, 0, payload);
    }

    /** Takes this fork from its parent, which deals with the partner again. */
    public void unfork() {
        parent.forks.remove(partner);
    }

    /** The port that deals with the given peer: a fork, or else this one. */
    public Port facing(Port peer) {
        return forks == null ? this : forks.getOrDefault(peer, this);
    }

    /** Gives the role, in the named state, to a new owner. */
    Ticket handOver(String stateName) {
        ownedFrom = lastStamp() + 1;
        return issue(new Ticket(this, stateName, null, Turn.ONLY, 0, null));
    }

    long nextStamp() {
        return ++current.note;
    }

    long lastStamp() {
        return current.note;
    }

    Ticket issue(Ticket ticket) {
        current.publish(ticket.stamp);
        return ticket;
    }

    boolean isOwnedBy(Ticket ticket) {
        return ticket.stamp >= ownedFrom;
    }

    boolean isCurrent(Ticket ticket) {
        return ticket.port == this && current.get() == ticket.stamp;
    }

    /** Only one thread can succeed, and it then has the port to itself. */
    boolean redeem(Ticket ticket) {
        return current.compareAndSet(ticket.stamp, 0);
    }

    @Override
    public String toString() {
        return role.nameOf(index);
    }
}
