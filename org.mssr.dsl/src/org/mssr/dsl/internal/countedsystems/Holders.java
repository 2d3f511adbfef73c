package org.mssr.dsl.internal.countedsystems;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.countedsystems.Layout.Seat;
import org.mssr.dsl.internal.countedsystems.Skeleton.Birth;
import org.mssr.dsl.internal.countedsystems.Skeleton.Trait;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.protocol.RoleId;

/** Looks among the threads of a layout for one that holds the endpoint of a mover's peer. Counts do not matter to that. */
final class Holders {
    /** One member of a class: the one that the mover belongs to, or another. */
    private record Who(int place, boolean ownsMover) {}

    private final Layout layout;
    private final Stage stage;
    private final Birth session;
    private final RoleId role;

    /** The member that the session is named after, or null. */
    private final Who owner;

    /** The member that plays the role, or null if that is not counted. */
    private final Who peer;

    /** The peer has this role, and if it is counted the index of the member that the option has chosen. */
    Holders(Layout layout, Stage stage, Layout.Option option, RoleId role) {
        this.layout = layout;
        this.stage = stage;
        this.session = layout.infoAt(option.mover()).waits().get(0).session();
        this.role = role;
        this.owner = session.owner() == null ? null : named(option.mover(), (Skeleton.Hole) session.owner());
        this.peer = option.chosen() < 0
                ? null
                : new Who(option.picked()[option.chosen()], option.chosen() == option.moverMember());
    }

    private Who named(Seat mover, Skeleton.Hole index) {
        return mover.place() >= 0
                ? new Who(mover.place(), true)
                : IntStream.range(0, layout.colours.size())
                        .mapToObj(place -> new Who(place, false))
                        .filter(who -> traitOf(who, mover).fills(index))
                        .findFirst()
                        .orElseThrow();
    }

    boolean exist() {
        return layout.seats.stream().anyMatch(this::holds);
    }

    private boolean holds(Seat seat) {
        if (seat.place() >= 0) {
            if (layout.localAt(seat).others().stream()
                    .anyMatch(other -> other != Stage.NOBODY
                            && !stage.traits.get(other).shares().isEmpty())) {
                throw Unproved.obstacle(
                        layout.infoAt(seat).span(), "this thread plays many members, and they may vanish");
            }
            // A member's thread has no index but its own.
            if (Stream.of(owner, peer).anyMatch(who -> who != null && who.place != seat.place())
                    || owner != null && peer != null && !owner.equals(peer)) {
                return false;
            }
        }
        boolean isInSlot = layout.infoAt(seat).skeleton().frames().stream()
                .flatMap(frame -> frame.slots().values().stream())
                .anyMatch(value -> value instanceof Skeleton.End end && isOfSession(end, seat) && hasRole(end, seat));
        return isInSlot
                || peer != null
                        && traitOf(peer, seat).shares().entrySet().stream()
                                .anyMatch(share -> share.getValue() instanceof Skeleton.End end
                                        && isOfSession(end, seat)
                                        && share.getKey().slot().role().equals(role));
    }

    private boolean isOfSession(Skeleton.End end, Seat seat) {
        return end.session().key().equals(session.key())
                && is(owner, end.session().owner(), seat);
    }

    private boolean hasRole(Skeleton.End end, Seat seat) {
        return end.role() instanceof Skeleton.Role member
                ? member.name().equals(role.name()) && is(peer, member.index(), seat)
                : end.role().equals(role);
    }

    private boolean is(Who who, Object hole, Seat seat) {
        return who == null || hole == null
                ? who == null && hole == null
                : traitOf(who, seat).fills((Skeleton.Hole) hole);
    }

    private Trait traitOf(Who who, Seat seat) {
        return stage.traits.get(layout.traitIn(seat, layout.colours.get(who.place), true));
    }
}
