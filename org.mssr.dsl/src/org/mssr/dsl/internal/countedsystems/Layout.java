package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.countedsystems.Crowd.Colour;
import org.mssr.dsl.internal.countedsystems.Scenes.Region;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;

/** The threads and the colours of some states, whatever their counts, with the steps that they may allow. */
final class Layout {
    /** A thread: the hub with this index, or if {@code place} is not negative that thread of a member of this class. */
    record Seat(int place, int index) {}

    /**
     * The threads that may take a step together. Each of the last three is a place in {@code picked}, or negative.
     *
     * @param picked the class of each member that takes part
     * @param chosen the member that a pick is for, or whose absence the mover waits for
     */
    record Option(Seat mover, Seat partner, int[] picked, int moverMember, int partnerMember, int chosen) {}

    /** The hubs after a step, and the colours of the rest of each class and then of each member that took part. */
    record Effect(int arm, boolean isOpen, RoleId absent, int control, int[] colours) {}

    final List<Integer> hubs;
    final List<Colour> colours;
    final List<Seat> seats = new ArrayList<>();
    final List<Option> options = new ArrayList<>();

    /** For each option, the size of each class and then of each member that takes part. */
    final List<int[]> partSizes = new ArrayList<>();

    /** A thread that has exceeded the bound of a channel, or null. */
    final Seat overflowing;

    private final Crowd crowd;
    private final Stage stage;
    private final List<Map<List<Integer>, List<Effect>>> effects = new ArrayList<>();

    Layout(Crowd crowd, List<Integer> hubs, List<Colour> colours) {
        this.crowd = crowd;
        this.stage = crowd.scenes.stage;
        this.hubs = hubs;
        this.colours = colours;
        IntStream.range(0, hubs.size()).forEach(hub -> seats.add(new Seat(-1, hub)));
        for (int place = 0; place < colours.size(); place++) {
            for (int local = 0; local < colours.get(place).locals().size(); local++) {
                seats.add(new Seat(place, local));
            }
        }
        seats.forEach(this::addOptions);
        this.overflowing = seats.stream()
                .filter(seat -> infoAt(seat).step() instanceof Step.Exceed)
                .findFirst()
                .orElse(null);
    }

    /** Whether two hubs differ only in their members, so that a skeleton does not say which of them is meant. */
    boolean hasUnequalTwins() {
        return IntStream.range(1, hubs.size())
                .anyMatch(hub -> hubs.get(hub).equals(hubs.get(hub - 1))
                        && colours.stream()
                                .anyMatch(colour -> !colour.hubTraits()
                                        .get(hub)
                                        .equals(colour.hubTraits().get(hub - 1))));
    }

    int skeletonAt(Seat seat) {
        return seat.place < 0 ? hubs.get(seat.index) : localAt(seat).skeleton();
    }

    Scenes.Local localAt(Seat seat) {
        return crowd.scenes.locals.get(colours.get(seat.place).locals().get(seat.index));
    }

    Stage.Info infoAt(Seat seat) {
        return stage.info(skeletonAt(seat));
    }

    private void addOptions(Seat mover) {
        Stage.Info info = infoAt(mover);
        int[] own = mover.place < 0 ? new int[0] : new int[] {mover.place};
        int member = own.length - 1;
        boolean mayBeLeftAlone = stage.hasUnreliableRoles && !info.waits().isEmpty();
        if (info.step() instanceof Step.Decide || info.step() instanceof Step.Select || mayBeLeftAlone) {
            add(new Option(mover, null, own, member, -1, -1));
        }
        boolean mayAwaitMember =
                !(info.step() instanceof Step.Send send) || send.peer().size() != null;
        if (info.step() instanceof Step.Pick || mayBeLeftAlone && mayAwaitMember) {
            for (int place = 0; place < colours.size(); place++) {
                add(new Option(mover, null, Ints.concat(own, new int[] {place}), member, -1, own.length));
            }
            IntStream.of(own).forEach(place -> add(new Option(mover, null, own, member, -1, member)));
        }
        for (Seat partner : seats) {
            if (maySend(info, infoAt(partner))) {
                int[] picked = partner.place < 0 ? own : Ints.concat(own, new int[] {partner.place});
                if (!partner.equals(mover) || mover.place >= 0) {
                    add(new Option(mover, partner, picked, member, partner.place < 0 ? -1 : own.length, -1));
                }
                if (mover.place >= 0 && partner.place == mover.place && !partner.equals(mover)) {
                    add(new Option(mover, partner, own, member, member, -1));
                }
            }
        }
    }

    private static boolean maySend(Stage.Info sender, Stage.Info receiver) {
        for (Stage.Wait one : sender.waits()) {
            for (Stage.Wait other : receiver.waits()) {
                if (one.step() instanceof Step.Send send
                        && other.step() instanceof Step.Receive
                        && one.session().key().equals(other.session().key())
                        && send.peer().name().equals(other.role())) {
                    return true;
                }
            }
        }
        return false;
    }

    private void add(Option option) {
        options.add(option);
        effects.add(new HashMap<>());
        partSizes.add(IntStream.concat(IntStream.range(0, colours.size()), IntStream.of(option.picked))
                .map(place -> colours.get(place).size())
                .toArray());
    }

    /** {@code counts} are those of the rest of each class, and then a 1 for each member that takes part. */
    List<Effect> effectsOf(int option, int[] counts) {
        int[] capped = new int[counts.length];
        int most = stage.program.many() + 1;
        for (int part = 0; part < capped.length; part++) {
            capped[part] = counts[part] < 0 ? most : Math.min(most, counts[part]);
        }
        return effects.get(option).computeIfAbsent(Ints.asList(capped), key -> workOut(options.get(option), capped));
    }

    List<Effect> workOut(Option option, int[] counts) {
        int[] regionOf = new int[counts.length];
        Scenes.Scene scene = new Scenes.Scene(
                option.mover == null ? -1 : skeletonAt(option.mover),
                option.partner == null ? -1 : skeletonAt(option.partner),
                regionsOf(option, counts, regionOf),
                option.picked.length,
                option.chosen);
        return crowd.scenes.endingsOf(scene, () -> sessionsInUse(option)).stream()
                .filter(ending -> ending.absent() == null || !new Holders(this, stage, option, ending.absent()).exist())
                .map(ending -> effectOf(option, ending, regionOf))
                .toList();
    }

    /** Also fills in the region of each part, which is negative for an empty one. */
    private List<Region> regionsOf(Option option, int[] counts, int[] regionOf) {
        List<Region> looks = new ArrayList<>();
        List<Integer> totals = new ArrayList<>();
        for (int next = 0; next < counts.length; next++) {
            int part = (next + colours.size()) % counts.length;
            int member = part - colours.size();
            Colour colour = colours.get(member < 0 ? part : option.picked[member]);
            Region look = new Region(
                    colour.size(),
                    traitIn(option.mover, colour, member >= 0 && member == option.moverMember),
                    traitIn(option.partner, colour, member >= 0 && member == option.partnerMember),
                    member < 0 ? 0 : member + 1);
            if (counts[part] > 0 && !looks.contains(look)) {
                looks.add(look);
                totals.add(0);
            }
            regionOf[part] = counts[part] > 0 ? looks.indexOf(look) : -1;
            if (counts[part] > 0) {
                totals.set(regionOf[part], totals.get(regionOf[part]) + counts[part]);
            }
        }
        int[] needed = Population.sampleCounts(
                looks.stream().mapToInt(Region::size).toArray(), Ints.toArray(totals), stage.program.many());
        List<Region> regions = new ArrayList<>();
        looks.forEach(
                look -> regions.add(new Region(look.size(), look.toMover(), look.toPartner(), needed[regions.size()])));
        return regions;
    }

    /** What a member is to a thread. {@code isItsOwn} says that the thread belongs to this member. */
    int traitIn(Seat seat, Colour colour, boolean isItsOwn) {
        if (seat == null) {
            return Stage.NOBODY;
        } else if (seat.place < 0) {
            return colour.hubTraits().get(seat.index);
        }
        return isItsOwn ? localAt(seat).own() : localAt(seat).others().get(colour.size());
    }

    /** The sessions of the members that the step cannot open one for are left out, so that each member numbers its own. */
    Set<List<Object>> sessionsInUse(Option option) {
        Set<List<Object>> keys = new HashSet<>();
        for (Seat seat : seats) {
            boolean isNear = seat.place < 0
                    || Ints.contains(option.picked, seat.place)
                    || Stream.of(option.mover, option.partner)
                            .anyMatch(hub -> hub != null
                                    && hub.place < 0
                                    && stage.isNamedBy(skeletonAt(hub), traitIn(hub, colours.get(seat.place), false)));
            infoAt(seat).sessions().stream()
                    .filter(session -> isNear || session.owner() == null)
                    .forEach(session -> keys.add(session.key()));
        }
        return keys;
    }

    private Effect effectOf(Option option, Scenes.Ending ending, int[] regionOf) {
        record Hub(int skeleton, int old, int[] traits) {}
        List<Hub> after = new ArrayList<>();
        for (int hub = 0; hub < hubs.size(); hub++) {
            if (!seats.get(hub).equals(option.mover) && !seats.get(hub).equals(option.partner)) {
                after.add(new Hub(hubs.get(hub), hub, null));
            }
        }
        ending.hubs().forEach(piece -> after.add(new Hub(piece.skeleton(), -1, piece.traits())));
        after.sort(Comparator.comparingInt(Hub::skeleton));
        int[] changed = new int[regionOf.length];
        for (int part = 0; part < changed.length; part++) {
            int member = part - colours.size();
            int region = regionOf[part];
            if (region < 0) {
                continue;
            }
            Colour old = colours.get(member < 0 ? part : option.picked[member]);
            List<Integer> locals = new ArrayList<>(old.locals());
            if (member >= 0 && member == option.moverMember) {
                locals.remove(old.locals().get(option.mover.index));
            }
            if (member >= 0 && member == option.partnerMember) {
                locals.remove(old.locals().get(option.partner.index));
            }
            locals.addAll(ending.locals().get(region));
            Collections.sort(locals);
            List<Integer> traits = new ArrayList<>(after.size());
            after.forEach(hub -> traits.add(
                    hub.old < 0 ? hub.traits[region] : old.hubTraits().get(hub.old)));
            changed[part] = crowd.colours.numberOf(new Colour(old.size(), old.isMarked(), traits, locals));
        }
        int control = crowd.controls.numberOf(List.copyOf(Lists.transform(after, Hub::skeleton)));
        return new Effect(ending.arm(), ending.isOpen(), ending.absent(), control, changed);
    }
}
