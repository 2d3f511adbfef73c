package org.mssr.runtime.grpc.internal;

import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.mssr.runtime.internal.Board;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;
import org.mssr.runtime.internal.Whereabouts;

/** One role that this process plays. It lets its owner, its lines and the clock in one at a time, and drops peers that fail. */
final class Station implements Board {
    final Port port;
    final ProtocolTable table;
    final Part part;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition answered = lock.newCondition();
    private final Side side;
    private final Payloads payloads;
    private final Settings settings;

    Station(Role role, Part part) {
        this.port = new Port(this, role, role.index, part.layout.sizes);
        this.part = part;
        this.table = part.layout.table;
        this.side = table.buffer() == 0 ? new Rendezvous(this) : new Pipelines(this);
        this.payloads = part.payloads;
        this.settings = part.network.settings;
    }

    /** What a fork knows its peer by. It takes no steps. */
    Port standIn(Role peer) {
        return new Port(this, peer, peer.index, part.layout.sizes);
    }

    /** The set never changes. */
    Collection<Link> links() {
        return side.links.values();
    }

    /** Null if the roles exchange no message. */
    Link linkTo(Role peer) {
        return side.links.get(peer);
    }

    private void locked(Runnable work) {
        lock.lock();
        try {
            work.run();
            if (lock.getHoldCount() == 1) {
                side.leaveIfDone();
            }
            answered.signalAll();
        } finally {
            lock.unlock();
        }
        if (!lock.isHeldByCurrentThread()) {
            part.audience.deliver();
        }
    }

    @Override
    public void begin(Wait wait) {
        Wire.Offer.Builder offer = wait.edge == null
                ? null
                : Wire.Offer.newBuilder()
                        .setLabel(wait.edge.route().label)
                        .addAllPayload(payloads.encode(wait.edge, wait.payload));
        locked(() -> side.begin(
                wait,
                offer == null
                        ? null
                        : Wire.Frame.newBuilder()
                                .setOffer(offer.setState(wait.port.state.number))
                                .build()));
    }

    @Override
    public void giveUp(Wait wait) {
        locked(() -> {
            Strand strand = side.strandOf(wait.port);
            if (wait.isFlush()) {
                side.window.giveUp(wait);
            } else if (wait.port.wait == wait) {
                side.withdraw(strand);
                awaitAnswer(strand);
            }
        });
    }

    private void awaitAnswer(Strand strand) {
        while (strand.isWithdrawing) {
            answered.awaitUninterruptibly();
        }
    }

    @Override
    public void close(Port own) {
        locked(own == port ? () -> side.close("its endpoint") : () -> side.closeFork(own));
        if (own == port && table.buffer() > 0) {
            awaitReceipts();
        }
    }

    /** Returns once the peers that have joined have all that was queued for them, or have failed. */
    private void awaitReceipts() {
        locked(() -> {
            while (links().stream().anyMatch(side::isOverdue)) {
                answered.awaitUninterruptibly();
            }
        });
    }

    @Override
    public void endFork(Port fork, String failure) {
        locked(() -> side.endFork(fork, failure));
    }

    void closeIfUnclaimed() {
        locked(port::closeIfUnclaimed);
    }

    void closeWithSession() {
        locked(() -> {
            side.close("the session");
            side.window.close();
            awaitAnswer(side.strandOf(port));
        });
        awaitReceipts();
        locked(() -> links().stream().filter(link -> link.hasSaidLeft).forEach(side::release));
    }

    /** Whether it has queued messages for a peer that has yet to join, or to say that it has them. */
    boolean isDelivering() {
        lock.lock();
        try {
            return links().stream().anyMatch(link -> link.hasEarly() || side.isOverdue(link));
        } finally {
            lock.unlock();
        }
    }

    String describe() {
        lock.lock();
        try {
            return Whereabouts.of("", List.of(port), own -> side.window.describe())
                    + links().stream()
                            .filter(link -> !part.layout.plays(Player.any(link.peer)) && !link.hasSaidLeft)
                            .map(link -> "\n    " + link.describe())
                            .collect(Collectors.joining());
        } finally {
            lock.unlock();
        }
    }

    /** Whether the peer has neither joined nor been given up on. */
    boolean isExpected(Link link) {
        lock.lock();
        try {
            return link.line == null && link.departure == null;
        } finally {
            lock.unlock();
        }
    }

    /** Returns false if the peer is not expected. {@code greeting} goes first, unless it is null. */
    boolean attach(Link link, Line line, Peer peer, Wire.Frame greeting) {
        AtomicBoolean isAttached = new AtomicBoolean();
        locked(() -> {
            if (isExpected(link)) {
                isAttached.set(true);
                link.attach(line, peer);
                Optional.ofNullable(greeting).ifPresent(link::send);
                side.joined(link);
            }
        });
        return isAttached.get();
    }

    void received(Link link, Wire.Frame frame) {
        locked(() -> {
            // A session closes its roles one by one, and the later ones must not take that for a failure of the first.
            if (part.isClosed()) {
                side.close("the session");
            }
            try {
                for (Wire.Frame one : Frames.partsOf(frame)) {
                    if (link.line != null) {
                        link.heard(one);
                        side.received(link, one);
                    }
                }
            } catch (Violation violation) {
                distrust(link, violation);
            }
        });
    }

    /** Under the lock. Users' codecs run elsewhere, so that a slow one holds up neither this role nor the network. */
    void decode(Offer offer) throws Violation {
        Link link = offer.link;
        if (!Payloads.needCodec(offer.values)) {
            side.decoded(offer, payloads.decode(offer.edge, offer.values));
        } else if (link.undecoded.add(offer) && !link.isDecoding) {
            link.isDecoding = true;
            part.network.decoders.execute(() -> runCodecs(offer));
        }
    }

    private void runCodecs(Offer first) {
        Link link = first.link;
        try {
            for (Offer[] next = {first}; next[0] != null; ) {
                Offer offer = next[0];
                Object[] payload = payloads.decode(offer.edge, offer.values);
                locked(() -> {
                    if (link.undecoded.peek() == offer) {
                        side.decoded(link.undecoded.remove(), payload);
                    }
                    next[0] = link.undecoded.peek();
                    link.isDecoding = next[0] != null;
                });
            }
        } catch (Violation violation) {
            locked(() -> distrust(link, violation));
        }
    }

    /** What it has queued goes too. If it has left already, it has not left as it should. */
    private void distrust(Link link, Violation violation) {
        if (link.offer != null && link.departure != null) {
            link.departure = null;
        }
        side.inbox.discard(link);
        drop(link, violation.getMessage());
    }

    /** Under the lock. The role's thread gets its ticket once what these links were sent has left the process. */
    Wait.Outcome onceFlushed(List<Link> told, Ticket next) {
        List<Line> lines =
                told.stream().map(link -> link.line).filter(Objects::nonNull).toList();
        return () -> {
            Line.awaitFlushed(lines, settings.patienceMillis());
            return next;
        };
    }

    /** {@code how} goes on from the peer's name. */
    void lost(Link link, String how) {
        locked(() -> drop(link, how));
    }

    Tie tie(Link link) {
        return new Tie() {
            @Override
            public boolean isExpected() {
                return Station.this.isExpected(link);
            }

            @Override
            public boolean attach(Line line, Peer peer, Wire.Frame greeting) {
                return Station.this.attach(link, line, peer, greeting);
            }

            @Override
            public void received(Wire.Frame frame) {
                Station.this.received(link, frame);
            }

            @Override
            public void lost(String how) {
                Station.this.lost(link, how);
            }

            @Override
            public void noteObstacle(String obstacle) {
                locked(() -> link.blame(obstacle));
            }
        };
    }

    void stopExpecting(Link link) {
        locked(() -> {
            if (isExpected(link)) {
                side.gone(link, new Departure(link.peer.name, link.state.name, link.state.mayStop(), "has not joined"));
            }
        });
    }

    private void drop(Link link, String how) {
        if (link.departure != null) {
            // A line that was kept only for credit
            link.abort(link.peer + " " + how);
            side.window.isStranded |= side.window.awaits(link.party);
            side.window.lose(link.party, new Departure(link.peer.name, link.state.name, false, how));
            return;
        }
        // A send that is out may have been taken, and one that was turned away is no lost race.
        boolean isQuiet = link.state.mayStop() && !side.isSendingTo(link) && !side.window.awaits(link.party);
        Departure departure = new Departure(link.peer.name, link.state.name, isQuiet, how);
        link.departure = departure;
        boolean wasPresent = port.departure == null;
        link.abort(link.peer + " " + how);
        side.gone(link, departure);
        if (wasPresent) {
            Network.LOG.log(Level.WARNING, consequence(port, departure));
        }
    }

    static String consequence(Port port, Departure loss) {
        String without = " without " + loss.role() + ", which " + loss.how();
        if (loss.isQuiet()) {
            return port + (port.departure == null ? " goes on" : " ends") + without;
        }
        return port + (port.departure == null ? " will fail if it cannot do" : " fails") + without + " in state "
                + loss.state() + ", where it may not stop";
    }

    void tick() {
        locked(() -> {
            for (Link link : links()) {
                String fault =
                        link.departure == null || link.line != null ? link.tick(side.isOverdue(link), settings) : null;
                if (fault != null) {
                    drop(link, fault);
                }
            }
            side.tick();
        });
    }
}
