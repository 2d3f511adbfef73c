package org.mssr.runtime.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.mssr.runtime.internal.ProtocolTable.Role;

/** Moves the stand-ins at random. Each run draws its own length and rates, so some are calm and some are stormy. */
final class Chance {
    private static final int[] LENGTHS = {5, 20, 100};
    private static final double[] RATES = {0, 0, 0.02, 0.2};
    private static final int MOST_MEMBERS = 6;

    /** So many steps after the run should have ended, a stand-in leaves even where it is not idle. */
    private static final int GRACE = 1000;

    private final Run run;
    private final Random random;
    private final int length;
    private final int members;
    private final double leaving;
    private final double vanishing;
    private final double timingOut;
    private int steps;

    Chance(Run run, Random random, boolean hasTimeouts) {
        this.run = run;
        this.random = random;
        this.length = LENGTHS[random.nextInt(LENGTHS.length)];
        this.members = 1 + random.nextInt(MOST_MEMBERS);
        this.leaving = RATES[random.nextInt(RATES.length)];
        this.vanishing = RATES[random.nextInt(RATES.length)];
        this.timingOut = hasTimeouts ? RATES[random.nextInt(RATES.length)] : 0;
    }

    /** Takes one step, if there is one. */
    void step() {
        long before = run.events;
        // A race that nobody enters would be the first failure of every test, and the dullest.
        steps += run.hasTestedStep ? 1 : 0;
        List<Runnable> moves = new ArrayList<>();
        if (steps > length) {
            moves.add(run.cast::closeDoors);
            moves.add(() -> dismiss(steps > length + GRACE ? StandIn::mayStop : StandIn::isIdle));
        }
        sometimes(vanishing, moves, () -> dismiss(standIn -> standIn.isHere() && standIn.port.role.isUnreliable()));
        sometimes(steps > 0 ? leaving : 0, moves, () -> dismiss(StandIn::isIdle));
        sometimes(timingOut, moves, run::timeOut);
        moves.addAll(shuffled(ordinaryMoves()));
        for (int next = 0; next < moves.size() && run.events == before; next++) {
            moves.get(next).run();
        }
    }

    private List<Runnable> ordinaryMoves() {
        List<Runnable> moves = new ArrayList<>();
        run.calls.stream().filter(call -> !call.isBegun).forEach(call -> moves.add(() -> run.begin(call)));
        List<StandIn> present = run.cast.present();
        present.forEach(standIn -> moves.add(() -> move(standIn)));
        for (Role family : run.cast.doors) {
            if (steps <= length
                    && present.stream().filter(one -> one.port.role == family).count() < members) {
                moves.add(() -> run.cast.join(family));
            }
        }
        return moves;
    }

    private void move(StandIn standIn) {
        long before = run.events;
        standIn.tryToReceive();
        for (StandIn.Send send : shuffled(standIn.sends())) {
            if (run.events == before) {
                standIn.tryToSend(send, run.madeUp(send));
            }
        }
    }

    private void sometimes(double rate, List<Runnable> moves, Runnable move) {
        if (random.nextDouble() < rate) {
            moves.add(move);
        }
    }

    private void dismiss(Predicate<StandIn> test) {
        shuffled(run.cast.matching(test)).stream().findFirst().ifPresent(StandIn::leave);
    }

    private <T> List<T> shuffled(List<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }
}
