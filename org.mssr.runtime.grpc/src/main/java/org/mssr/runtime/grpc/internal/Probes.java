package org.mssr.runtime.grpc.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds out whether a receiver that has lost a sender waits only for roles that wait for good themselves. This is Chandy,
 * Misra and Haas's diffusing computation: a role that waits passes a query on to all whom it waits for, and echoes it
 * once they all have. Since lines keep their order, a message that would free a role arrives before the echo.
 */
final class Probes {
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 3200;

    /** A query that this role has passed on. {@code asker} is null for its own. */
    private record Engagement(long round, Link asker, Set<Link> silent) {}

    private final Side role;
    private final Map<Integer, Engagement> byOrigin = new HashMap<>();
    private long round;
    private long millisWaited;
    private long pauseMillis = FIRST_PAUSE_MILLIS;
    private boolean isStuck;

    Probes(Side role) {
        this.role = role;
    }

    boolean isStuck() {
        return isStuck;
    }

    /** The role has stopped waiting, so it must not echo what it was asked meanwhile. */
    void forget() {
        byOrigin.clear();
        millisWaited = 0;
        pauseMillis = FIRST_PAUSE_MILLIS;
        isStuck = false;
    }

    void tick() {
        millisWaited += Settings.TICK_MILLIS;
        if (millisWaited >= pauseMillis) {
            millisWaited = 0;
            pauseMillis = Math.min(2 * pauseMillis, LONGEST_PAUSE_MILLIS);
            if (role.awaited().stream().anyMatch(link -> link.departure != null)) {
                engage(
                        null,
                        Wire.Probe.newBuilder()
                                .setOrigin(role.port.role.number)
                                .setRound(++round)
                                .build());
            }
        }
    }

    /** Either kind of probe is null if its origin is unknown here. It then gets no answer. */
    void queried(Link asker, Wire.Probe query) {
        if (query == null || role.awaited().isEmpty()) {
            return;
        }
        Engagement known = byOrigin.get(query.getOrigin());
        if (known != null && known.round == query.getRound()) {
            asker.send(Wire.Frame.newBuilder().setEcho(query).build());
        } else if (query.getOrigin() != role.port.role.number && (known == null || known.round < query.getRound())) {
            engage(asker, query);
        }
    }

    private void engage(Link asker, Wire.Probe query) {
        List<Link> remaining =
                role.awaited().stream().filter(link -> link.departure == null).toList();
        byOrigin.put(query.getOrigin(), new Engagement(query.getRound(), asker, new HashSet<>(remaining)));
        remaining.forEach(
                link -> link.send(Wire.Frame.newBuilder().setQuery(query).build()));
    }

    void echoed(Link from, Wire.Probe echo) {
        Engagement known = echo == null ? null : byOrigin.get(echo.getOrigin());
        if (known == null
                || known.round != echo.getRound()
                || !known.silent.remove(from)
                || !known.silent.isEmpty()
                || role.awaited().isEmpty()) {
            return;
        } else if (known.asker != null) {
            known.asker.send(Wire.Frame.newBuilder().setEcho(echo).build());
        } else {
            isStuck = true;
            role.strandIfHopeless();
        }
    }
}
