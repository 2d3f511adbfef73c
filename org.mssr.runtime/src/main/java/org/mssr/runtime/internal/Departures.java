package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.runtime.internal.ProtocolTable.Role;

/** Takes roles out of a session, and tells those who depend on them. Used under the session's lock. */
final class Departures {
    private final Roster roster;
    private final Meetings meetings;
    private final Audience audience;
    final Standstills standstills;
    private final Deque<Port> unannounced = new ArrayDeque<>();

    /** Receivers that may have been waiting for one who has gone. */
    private final Deque<Port> suspects = new ArrayDeque<>();

    /** For each route to a family that can grow, the sender whose going a newcomer has to be told of. */
    private final Map<Route, Port> goneBefore = new HashMap<>();

    private boolean hasAnyGone;
    private boolean isAnnouncing;

    Departures(Roster roster, Meetings meetings, Audience audience) {
        this.audience = audience;
        this.roster = roster;
        this.meetings = meetings;
        this.standstills = new Standstills(roster);
    }

    /** Brings the ports that the roster has just made up to date. */
    void welcome() {
        for (Port port : roster.takeFresh()) {
            meetings.leaveIfDone(port);
            goneBefore.forEach((route, gone) -> {
                if (route.receiver == port.role && !port.inbox.has(route, gone.index)) {
                    meetings.offerGone(gone, route, port);
                }
            });
        }
    }

    void close(Port port) {
        if (port.departure == null && !port.isBack()) {
            port.isClosedByOwner = true;
            expel(port, Departure.closing(port.toString(), port.role, port.state));
        }
        if (port.forks != null) {
            List.copyOf(port.forks.values()).forEach(this::close);
        }
    }

    /** Ends the port's wait, if it has one, and takes it out. */
    void expel(Port port, Departure cause) {
        Wait wait = port.wait;
        if (wait != null) {
            withdraw(wait);
            refuse(wait, cause);
        }
        depart(port, cause);
    }

    void withdraw(Wait wait) {
        wait.end();
        if (wait.offer != null) {
            wait.offer.withdraw();
        } else if (meetings.queues != null) {
            meetings.queues.withdraw(wait);
        }
    }

    /** Fails a wait of a role that is out of the session. */
    void refuse(Wait wait, Departure cause) {
        if (wait.port.isClosedByOwner) {
            wait.failAsClosed("its endpoint");
        } else {
            wait.fail(cause);
        }
    }

    /** Lets nobody join the family any more, and sends away the members that are between exchanges. */
    void drain(Role family, Departure reason) {
        roster.shut(family, reason);
        hasAnyGone = true;
        List.copyOf(roster.present(family)).forEach(meetings::leaveIfDone);
        family.listeners
                .keySet()
                .forEach(role -> List.copyOf(roster.present(role)).forEach(this::endReceiveIfHopeless));
    }

    /** What the partner has offered meanwhile goes to the race. If the handler has failed, so has the partner. */
    void endFork(Port fork, String failure) {
        Port partner = fork.partner;
        if (failure != null) {
            Departure cause = new Departure(fork.toString(), fork.state.name, false, failure);
            expel(partner, cause);
            fork.departure = fork.departure == null ? cause : fork.departure;
            Pipe rest = meetings.queues == null ? null : meetings.queues.between(partner, fork);
            if (rest != null) {
                meetings.queues.drop(rest, cause);
            }
        }
        Wait leaked = fork.waiting();
        if (leaked != null) {
            withdraw(leaked);
            leaked.failAsClosed("its exchange");
        }
        fork.unfork();
        for (Offer offer : fork.inbox.all()) {
            if (offer.queue != null) {
                offer.withdraw();
                meetings.offer(offer, fork.parent);
            }
        }
        endReceiveIfHopeless(partner);
        endReceiveIfHopeless(fork.parent);
    }

    /** A chain of stranded roles can be as long as the protocol has roles, so this does not recurse. */
    void depart(Port port, Departure departure) {
        if (port.departure != null) {
            return;
        }
        port.departure = departure;
        port.isUnannounced = true;
        if (port.parent == null) {
            noteGone(port);
        }
        hasAnyGone = true;
        unannounced.add(port);
        if (isAnnouncing) {
            return;
        }
        isAnnouncing = true;
        while (!unannounced.isEmpty() || !suspects.isEmpty()) {
            if (unannounced.isEmpty()) {
                endReceiveIfHopeless(suspects.remove());
            } else {
                announce(unannounced.element());
                unannounced.remove().isUnannounced = false;
            }
        }
        isAnnouncing = false;
    }

    private void noteGone(Port port) {
        roster.present--;
        if (meetings.queues != null) {
            meetings.queues.stop(port);
        }
        if (audience.isPresent()) {
            audience.noteExit(port.toString(), port.state.name, port.departure);
        }
    }

    private void announce(Port gone) {
        suspectListeners(gone);
        if (meetings.queues != null) {
            meetings.queues.to(gone).forEach(pipe -> meetings.queues.drop(pipe, gone.departure));
        }
        roster.strike(gone);
        meetings.endLateOffers(gone, gone.inbox.all());
        if (gone.parent == null) {
            offerGone(gone);
        }
    }

    private void offerGone(Port gone) {
        for (Route route : gone.role.goneRoutes) {
            for (Port receiver : roster.listeners(gone, route.receiver)) {
                meetings.offerGone(gone, route, receiver.facing(gone));
            }
            if (gone.role.size == null && roster.isUnbounded(route.receiver)) {
                goneBefore.put(route, gone);
            }
        }
    }

    private void suspectListeners(Port gone) {
        if (gone.parent != null) {
            suspect(gone.partner);
            return;
        }
        for (Role role : gone.role.listeners.keySet()) {
            for (Port listener : roster.listeners(gone, role)) {
                suspect(listener);
                if (listener.facing(gone) != listener) {
                    gone.isExcused = true;
                    suspect(listener.facing(gone));
                }
            }
        }
    }

    private void suspect(Port port) {
        if (port.isReceiving()) {
            suspects.add(port);
        }
    }

    private void endReceiveIfHopeless(Port port) {
        if (port.isReceiving()) {
            endIfHopeless(port.wait);
        }
    }

    /** If the wait can never be answered, a receiver next to one that has gone is told. The others hear through it. */
    void endIfHopeless(Wait wait) {
        Standstills.Stranded stranded = hasAnyGone ? standstills.behind(wait.port) : null;
        if (stranded != null) {
            expel(stranded.port(), stranded.cause());
        }
    }
}
