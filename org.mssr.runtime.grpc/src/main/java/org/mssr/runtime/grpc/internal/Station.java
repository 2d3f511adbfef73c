package org.mssr.runtime.grpc.internal;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.mssr.runtime.internal.Board;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Sizes;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/** One role that this process plays. It lets its owner, its lines and the clock in one at a time, and drops peers that fail. */
final class Station implements Board {
    static final System.Logger LOG = System.getLogger("org.mssr.runtime.grpc");

    final Port port;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition answered = lock.newCondition();
    private final Rendezvous rendezvous;
    private final Payloads payloads;
    private final Settings settings;
    private final Executor decoders;
    private final BooleanSupplier isSessionClosed;

    Station(
            Role role,
            Sizes sizes,
            int roleCount,
            Payloads payloads,
            Network network,
            BooleanSupplier isSessionClosed) {
        this.port = new Port(this, role, role.index, sizes);
        this.rendezvous = new Rendezvous(this, roleCount);
        this.payloads = payloads;
        this.settings = network.settings;
        this.decoders = network.decoders;
        this.isSessionClosed = isSessionClosed;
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
        if (wait.forks) {
            throw new UnsupportedOperationException("exchanges over gRPC cannot run side by side");
        }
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
                                .setOffer(offer.setState(port.state.number))
                                .build()));
    }

    @Override
    public void giveUp(Wait wait) {
        locked(() -> {
            if (port.wait == wait) {
                rendezvous.withdraw();
            }
            awaitAnswer();
        });
    }

    private void awaitAnswer() {
        while (rendezvous.overdue() != null) {
            answered.awaitUninterruptibly();
        }
    }

    @Override
    public void close(Port own) {
        locked(() -> rendezvous.close("its endpoint"));
    }

    @Override
    public void endFork(Port fork, String failure) {
        throw new IllegalStateException("a station makes no forks");
    }

    void closeIfUnclaimed() {
        locked(port::closeIfUnclaimed);
    }

    void closeWithSession() {
        locked(() -> {
            rendezvous.close("the session");
            awaitAnswer();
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
    boolean attach(Link link, Line line, Wire.Hello peers, Wire.Frame greeting) {
        AtomicBoolean isAttached = new AtomicBoolean();
        locked(() -> {
            if (isExpected(link)) {
                isAttached.set(true);
                link.attach(line, peers);
                Optional.ofNullable(greeting).ifPresent(link::send);
                rendezvous.joined(link);
            }
        });
        return isAttached.get();
    }

    void received(Link link, Wire.Frame frame) {
        locked(() -> {
            // A session closes its roles one by one, and the later ones must not take that for a failure of the first.
            if (isSessionClosed.getAsBoolean()) {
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
            decoders.execute(() -> runCodec(offer));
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
            long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(settings.patienceMillis());
            try {
                for (Line line : lines) {
                    line.awaitFlushed(deadline);
                }
            } catch (InterruptedException afterTheStep) {
                Thread.currentThread().interrupt();
            }
            return next;
        };
    }

    /** {@code how} goes on from the peer's name. */
    void lost(Link link, String how) {
        locked(() -> drop(link, how));
    }

    void noteObstacle(Link link, String obstacle) {
        locked(() -> link.obstacle = " (" + obstacle + ")");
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
        Line line = link.line;
        // A send that is out may have been taken, and one that was turned away is no lost race.
        boolean isQuiet = link.state.mayStop() && rendezvous.addressee() != link;
        Departure departure = new Departure(link.peer.name, link.state.name, isQuiet, how);
        link.line = null;
        link.departure = departure;
        boolean wasPresent = port.departure == null;
        if (line != null) {
            line.abort(link.peer + " " + how);
        }
        rendezvous.gone(link, departure);
        if (wasPresent) {
            LOG.log(System.Logger.Level.WARNING, consequenceOf(departure));
        }
    }

    private String consequenceOf(Departure loss) {
        String without = " without " + loss.role() + ", which " + loss.how();
        if (loss.isQuiet()) {
            return port.role + (port.departure == null ? " goes on" : " ends") + without;
        }
        return port.role + (port.departure == null ? " will fail if it cannot do" : " fails") + without + " in state "
                + loss.state() + ", where it may not stop";
    }

    void tick() {
        locked(() -> {
            Link overdue = rendezvous.overdue();
            for (Link link : links()) {
                long silence = link.departure == null ? link.tick(link == overdue) : 0;
                if (link.line == null && silence > settings.joinMillis()) {
                    drop(link, "has not joined within " + settings.joinMillis() + " ms" + link.obstacle);
                } else if (link.line != null && (silence > settings.patienceMillis() || link.line.isClogged())) {
                    drop(link, "has not answered for " + settings.patienceMillis() + " ms");
                }
            }
            rendezvous.tick();
        });
    }
}
