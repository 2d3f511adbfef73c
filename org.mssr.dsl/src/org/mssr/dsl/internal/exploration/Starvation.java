package org.mssr.dsl.internal.exploration;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Looks for threads that never move in a set of states that no step leaves. The reduction may have put their steps off
 * for ever; if so, those steps are added, and the search has to go on before anything is known.
 */
final class Starvation {
    /** A state from which some threads never move, one of which is not idle. */
    record Finding(int state, int[] threads) {}

    /** What the search knows of its states. */
    interface Search {
        /** The positions of the threads whose steps were followed from a state, which is loaded into its moves. */
        int[] followed(int state);

        /** Adds the steps around the threads at some positions of a state. */
        void expandAround(int state, int[] positions);
    }

    static final Finding INCOMPLETE = new Finding(-1, new int[0]);

    private final StateStore states;
    private final List<int[]> successors;
    private final Threads threads;
    private final Moves moves;
    private final Search search;

    Starvation(StateStore states, List<int[]> successors, Threads threads, Moves moves, Search search) {
        this.states = states;
        this.successors = successors;
        this.threads = threads;
        this.moves = moves;
        this.search = search;
    }

    /** Null if no thread starves. */
    Finding find() {
        Finding found = null;
        for (int[] trap : Traps.of(successors)) {
            Finding here = inspect(trap);
            found = found == null || here == INCOMPLETE ? here : found;
        }
        return found;
    }

    private Finding inspect(int[] trap) {
        int first = trap[0];
        Set<Integer> still = new HashSet<>(Ints.asList(states.get(first)));
        for (int next = 0; next < trap.length && !still.isEmpty(); next++) {
            removeMovers(trap[next], still);
        }
        // A step is put off for ever just if it is possible in every state of the trap, so one state shows it.
        int[] state = states.get(first);
        int[] followed = search.followed(first);
        int[] putOff = Arrays.stream(moves.all())
                .filter(position -> still.contains(state[position]) && !Ints.contains(followed, position))
                .toArray();
        if (putOff.length > 0) {
            // One real step mostly leads out of the trap. A thread that can only vanish never does.
            int mover = Arrays.stream(putOff)
                    .filter(position -> moves.count(position) > 0)
                    .findFirst()
                    .orElse(-1);
            search.expandAround(first, mover < 0 ? putOff : new int[] {mover});
            return INCOMPLETE;
        }
        int[] waiting = Ints.toArray(still);
        return threads.areIdle(waiting, state) ? null : new Finding(first, waiting);
    }

    /** A step can lead back to the same thread state, so comparing states would not show who moves. */
    private void removeMovers(int number, Set<Integer> still) {
        int[] state = states.get(number);
        for (int position : search.followed(number)) {
            for (int step = 0; step < moves.count(position); step++) {
                still.remove(state[position]);
                if (moves.partner(position, step) >= 0) {
                    still.remove(state[moves.partner(position, step)]);
                }
            }
        }
    }
}
