package org.mssr.runtime.grpc.internal;

import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.mssr.runtime.internal.Board;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/** One role that this process plays. It lets its owner, its lines and the clock in one at a time, and drops peers that fail. */
final class Station implements Board {
    final Port port;
    final ProtocolTable table;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition answered = lock.newCondition();
    private final Rendezvous rendezvous;
    private final Payloads payloads;
    private final Settings settings;
    private final Part part;

    Station(Role role, Part part) {
        this.port = new Port(this, role, role.index, part.layout.sizes);
        this.part = part;
        this.table = part.layout.table;
        this.rendezvous = new Rendezvous(this);
        this.payloads = part.payloads;
        this.settings = part.network.settings;
    }

    /** What a fork knows its peer by. It takes no steps. */
    Port standIn(Role peer) {
        return new Port(this, peer, peer.index, part.layout.sizes);
    }

    /** The set never changes. */
    Collection<Link> links() {
        return rendezvous.links.values();
    }

    /** Null if the roles exchange no message. */
    Link linkTo(Role peer) {
        return rendezvous.links.get(peer);
    }

    private void locked(Runnable work) {
        lock.lock();
        try {
            work.run();
            if (lock.getHoldCount() == 1) {
                rendezvous.leaveIfDone();
            }
            answered.signalAll();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void begin(Wait wait) {
        Wire.Offer.Builder offer = wait.edge == null
                ? null
                : Wire.Offer.newBuilder()
                        .setLabel(wait.edge.route().label)
                        .addAllPayload(payloads.encode(wait.edge, wait.payload));
        locked(() -> rendezvous.begin(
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
            Strand strand = rendezvous.strandOf(wait.port);
            if (wait.port.wait == wait) {
                rendezvous.withdraw(strand);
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
        locked(own == port ? () -> rendezvous.close("its endpoint") : () -> rendezvous.closeFork(own));
    }

    @Override
    public void endFork(Port fork, String failure) {
        locked(() -> rendezvous.endFork(fork, failure));
    }

    void closeIfUnclaimed() {
        locked(port::closeIfUnclaimed);
    }

    void closeWithSession() {
        locked(() -> {
            rendezvous.close("the session");
            awaitAnswer(rendezvous.strandOf(port));
        });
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
                rendezvous.joined(link);
            }
        });
        return isAttached.get();
    }

    void received(Link link, Wire.Frame frame) {
        locked(() -> {
            // A session closes its roles one by one, and the later ones must not take that for a failure of the first.
            if (part.isClosed()) {
                rendezvous.close("the session");
            }
            try {
                if (link.line != null) {
                    link.heard(frame);
                    rendezvous.received(link, frame);
                }
            } catch (Violation violation) {
                drop(link, violation.getMessage());
            }
        });
    }

    /** Under the lock. Users' codecs run elsewhere, so that a slow one holds up neither this role nor the network. */
    void decode(Offer offer) throws Violation {
        if (!Payloads.needCodec(offer.values)) {
            rendezvous.decoded(offer, payloads.decode(offer.edge, offer.values));
        } else {
            startCodec(offer.link);
        }
    }

    private void startCodec(Link link) {
        Offer offer = link.offer;
        if (!link.isDecoding && offer != null && offer.payload == null) {
            link.isDecoding = true;
            part.network.decoders.execute(() -> runCodec(offer));
        }
    }

    private void runCodec(Offer offer) {
        Link link = offer.link;
        try {
            Object[] payload = payloads.decode(offer.edge, offer.values);
            locked(() -> {
                link.isDecoding = false;
                if (link.offer == offer) {
                    rendezvous.decoded(offer, payload);
                } else {
                    startCodec(link);
                }
            });
        } catch (Violation violation) {
            lost(link, violation.getMessage());
        }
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
                rendezvous.gone(
                        link, new Departure(link.peer.name, link.state.name, link.state.mayStop(), "has not joined"));
            }
        });
    }

    private void drop(Link link, String how) {
        if (link.departure != null) {
            return;
        }
        // A send that is out may have been taken, and one that was turned away is no lost race.
        boolean isQuiet = link.state.mayStop() && !rendezvous.isSendingTo(link);
        Departure departure = new Departure(link.peer.name, link.state.name, isQuiet, how);
        link.departure = departure;
        boolean wasPresent = port.departure == null;
        link.abort(link.peer + " " + how);
        rendezvous.gone(link, departure);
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
                String fault = link.departure == null ? link.tick(rendezvous.isOverdue(link), settings) : null;
                if (fault != null) {
                    drop(link, fault);
                }
            }
            rendezvous.tick();
        });
    }
}
