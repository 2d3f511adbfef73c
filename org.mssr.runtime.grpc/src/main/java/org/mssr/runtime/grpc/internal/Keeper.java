package org.mssr.runtime.grpc.internal;

import io.grpc.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.SessionListener;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Switchboard;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;
import org.mssr.runtime.internal.Whereabouts;
import org.mssr.runtime.spi.Turn;

/**
 * The part of the process that keeps a session with sizes, sets or unreliable roles. It has a switchboard with a port
 * for every role, so the rules are those of a session within one process. That board's lock guards all of this.
 */
final class Keeper extends Part {
    final Switchboard board;

    /** The roles of other processes that are here or expected. */
    final Map<Player, Guest> guests = new HashMap<>();

    /** The keeper's own role. */
    final Port own;

    final boolean isCentre;

    /** How many of the guests are members of a family without a size. */
    int members;

    /** How long no guest has asked for a step. */
    long millisIdle;

    final Desk desk = new Desk(this);

    private final Set<Port> locals = new HashSet<>();
    private final Set<Role> playedRoles = new HashSet<>();

    Keeper(Network network, Layout layout, Player keeper) {
        super(network, layout);
        this.board = new Switchboard(table, layout.givenSizes, desk);
        if (table.buffer() > 0) {
            board.whenLost(this::noteLost);
        }
        this.own = board.portOf(keeper.role(), keeper.index());
        this.isCentre = layout.isCentre(keeper.role());
        layout.played.forEach(player -> playedRoles.add(player.role()));
        for (Role role : table.roles()) {
            if (layout.isUnbounded(role) && !layout.plays(Player.any(role)) && network.port() < 0) {
                throw new IllegalArgumentException(
                        "each " + role + " joins by calling " + keeper + ": let this host listen");
            }
            layout.membersOf(role).forEach(this::expect);
        }
    }

    private void expect(Player player) {
        Port port = board.portOf(player.role(), player.index());
        if (layout.plays(player)) {
            port.isReserved = layout.played.contains(player);
            locals.add(port);
        } else if (network.port() < 0 && layout.addressOf(player) == null) {
            throw new IllegalArgumentException(own + " keeps this session, and cannot reach " + player
                    + ": give its address with peer(...), or let this host listen");
        } else {
            guests.put(player, new Guest(this, port));
        }
    }

    <T> T locked(Supplier<T> work) {
        List<T> result = new ArrayList<>(1);
        board.locked(() -> result.add(work.get()));
        return result.get(0);
    }

    @Override
    void connect() {
        locked(() -> Map.copyOf(guests)).forEach((player, guest) -> dial(guest, Player.of(own), player));
    }

    @Override
    Tie awaiting(String caller, String callee) {
        return locked(() -> guests.get(Player.named(caller, table)));
    }

    @Override
    void admit(Callee call, Peer caller) {
        Player player = Player.named(caller.hello().getFrom(), table);
        if (!caller.hello().getTo().equals(own.toString())) {
            call.turnAway(
                    Status.INVALID_ARGUMENT,
                    "the session is kept by " + own + " there, and not by "
                            + Violation.tamed(caller.hello().getTo()));
        } else if (player == null
                || !layout.exists(player)
                || !layout.isUnbounded(player.role()) && layout.plays(player)) {
            call.refuseStranger(caller.hello());
        } else {
            board.locked(() -> seat(call, caller, player));
        }
    }

    private void seat(Callee call, Peer caller, Player player) {
        int limit = network.settings.maxMembers();
        if (player.isAny() && layout.isUnbounded(player.role()) && members >= limit) {
            call.turnAway(Status.RESOURCE_EXHAUSTED, "it is at its limit of " + limit + " members");
            return;
        }
        try {
            Guest guest = player.isAny() ? newcomer(player.role()) : guests.get(player);
            call.accept(
                    guest, caller, guest == null ? null : terms.answer(Player.of(own), guest.player, caller.hello()));
        } catch (SessionClosedException closed) {
            call.turnAway(Status.ALREADY_EXISTS, closed.getMessage());
        } catch (IllegalStateException full) {
            call.turnAway(Status.RESOURCE_EXHAUSTED, full.getMessage());
        }
    }

    private Guest newcomer(Role family) {
        Port port = board.join(family).port;
        Guest guest = guests.computeIfAbsent(Player.of(port), player -> new Guest(this, port));
        guest.isClaimed = true;
        members += layout.isUnbounded(family) ? 1 : 0;
        return guest;
    }

    @Override
    protected Port portOf(Role role, int index) {
        layout.requirePlayed(new Player(role, role.size() == null ? role.index : index));
        return board.portOf(role, index);
    }

    @Override
    protected Turn join(Role family) {
        payloads.requireSendable(family);
        return locked(() -> {
            if (isClosed()) {
                throw new SessionClosedException("no " + family + " can join: the session is closed");
            }
            Ticket first = firstNamed(family).orElseGet(() -> board.join(family));
            guests.remove(Player.of(first.port));
            locals.add(first.port);
            return first;
        });
    }

    private Optional<Ticket> firstNamed(Role family) {
        return layout.played.stream()
                .filter(player -> player.role() == family && !player.isAny())
                .map(player -> board.portOf(family, player.index()).claimIfFree())
                .filter(Objects::nonNull)
                .findFirst();
    }

    @Override
    public void closeUnclaimed(String domain) {
        board.locked(() -> {
            board.closeUnclaimed(domain);
            // They would go on sending until the next tick.
            List.copyOf(table.buffer() == 0 ? List.<Guest>of() : guests.values())
                    .forEach(Guest::dismissIfOut);
        });
    }

    /** What a guest has to know if this process is not heard of again. */
    Wire.Standing standing(Port guest) {
        return Wire.Standing.newBuilder()
                .setState(own.facing(guest).state.name)
                .setMayStop(isCentre && own.state.mayStop())
                .build();
    }

    /** Null if it has to be decoded off the lock. */
    Object[] payloadAtOnce(Edge send, List<Wire.Value> values) throws Violation {
        if (!Payloads.needCodec(values)) {
            return payloads.decode(send, values);
        } else if (reads(send)) {
            return null;
        }
        payloads.check(send, values);
        return Collections.nCopies(values.size(), "<passed on>").toArray();
    }

    /** Whether a role of this process could get the message. Others are passed on as they are, whatever classes are here. */
    private boolean reads(Edge send) {
        Role receiver = send.peer();
        return payloads.canRead(send)
                && (receiver.size() != null && receiver.size().isJoinable() || playedRoles.contains(receiver));
    }

    /** Why the receiver cannot be sent this, or null. One that has yet to join is asked when it does. */
    String objectionTo(Wait send) {
        Guest guest = guests.get(new Player(send.edge.peer(), send.peer));
        if (guest == null) {
            return null;
        }
        int bytes = Frames.frameBytes(
                Frames.message(send.port.role, send.port.index, send.edge, Parcel.of(send.payload).values));
        return bytes > guest.maxFrameBytes ? Frames.tooLarge(guest.maxFrameBytes, guest.player) : null;
    }

    /** Under the lock. */
    void begin(Wait wait) {
        String objection = wait.edge == null || wait.port.state.emptySet() != null ? null : objectionTo(wait);
        if (objection == null) {
            board.begin(wait);
        } else {
            wait.reject(objection);
        }
    }

    /** Null if this process plays the role, or if its guest has gone. */
    private Conveyor conveyorOf(Role role, int index) {
        Guest guest = guests.get(new Player(role, index));
        return guest == null ? null : guest.conveyor;
    }

    /** Under the lock, for each wait with an outcome. In a buffered session that brings credit and copies. */
    void noteSettled(Wait wait) {
        if (table.buffer() == 0
                || wait.isFlush()
                || !(wait.outcome() instanceof Ticket next)
                || next.arrival.part() == ProtocolTable.Part.EMPTY) {
            return;
        }
        Role peer = next.arrival.peer();
        Conveyor near = conveyorOf(wait.port.role, wait.port.index);
        Conveyor far = conveyorOf(peer, next.senderIndex());
        if (wait.edge != null) {
            Parcel parcel = Parcel.of(wait.payload);
            if (near != null) {
                near.noteSent(Party.of(peer, wait.peer));
            }
            if (far != null && !parcel.isTaken && !wait.isLost) {
                far.forward(wait, parcel);
            }
        } else if (next.trailer() instanceof Parcel parcel) {
            parcel.isTaken = true;
            if (near != null && parcel.isCopied) {
                near.noteCopyTaken(Party.of(peer, next.senderIndex()));
            }
            if (far != null) {
                far.noteTaken(Party.of(wait.port));
            }
        }
    }

    private void noteLost(Port sender, Port receiver, long count, Departure cause) {
        Optional.ofNullable(conveyorOf(sender.role, sender.index))
                .ifPresent(from -> from.noteLost(receiver, (int) count, cause));
        Optional.ofNullable(conveyorOf(receiver.role, receiver.index)).ifPresent(to -> to.discardCopies(sender));
    }

    @Override
    public void listen(SessionListener listener) {
        board.listen(listener);
    }

    @Override
    String describeRoles() {
        return locked(() -> Whereabouts.of(
                        "",
                        Stream.concat(Stream.of(own), locals.stream())
                                .distinct()
                                .sorted(Comparator.comparing(Port::toString))
                                .toList(),
                        port -> "")
                + guests.values().stream()
                        .map(Guest::describe)
                        .sorted()
                        .limit(MOST_DESCRIBED)
                        .map(line -> "\n  " + line)
                        .collect(Collectors.joining())
                + (guests.size() > MOST_DESCRIBED
                        ? "\n  and " + (guests.size() - MOST_DESCRIBED) + " more of other processes"
                        : ""));
    }

    @Override
    void tick() {
        board.locked(() -> {
            millisIdle += Settings.TICK_MILLIS;
            List.copyOf(guests.values()).forEach(Guest::tick);
            locals.removeIf(port -> port.departure != null);
            desk.tick();
            forgetIfOver();
        });
    }

    @Override
    boolean isDelivering() {
        return locked(() -> !guests.isEmpty());
    }

    @Override
    void forgetIfOver() {
        board.locked(() -> {
            if (isClosed() && guests.isEmpty()) {
                board.close();
                network.forget(this);
            }
        });
    }

    /** Where the keeper's role may stop and the others have messages for each other, the session goes on for them. */
    @Override
    void leave() {
        board.locked(() -> {
            desk.failWaits();
            board.close(own);
            List.copyOf(locals).forEach(board::close);
            if (isCentre || !own.departure.isQuiet()) {
                List.copyOf(guests.values()).forEach(Guest::sendAway);
            }
        });
        pauseWhile(() -> locked(() -> guests.values().stream().anyMatch(Guest::owesReceipt)));
    }

    @Override
    void finishForOthers() {
        board.locked(() -> millisIdle = 0);
        pauseWhile(() -> locked(() -> !guests.isEmpty() && millisIdle <= network.settings.patienceMillis()
                || guests.values().stream().anyMatch(guest -> guest.hasEarly() || guest.owesReceipt())));
    }
}
