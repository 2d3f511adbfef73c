package org.mssr.dsl.internal.exploration;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.IntList;

/**
 * The steps that one state allows, and the subsets of them that are enough to explore.
 *
 * <p>Endpoints are linear, so only the holders of a thread's peers can take part in its next step. A set of threads
 * that is closed under "waits for" is therefore independent of all others until one of its own steps happens. To
 * vanish is one of those, but it counts as no step of a set, since the set must be able to move without it.
 */
final class Moves {
    /** Trying more threads as the seed of a set rarely finds a smaller one. */
    private static final int MOST_SEEDS = 16;

    private final Threads threads;
    private int[] state;

    /** For each endpoint, the position of its holder in the state. Valid where {@code seenIn} has this state's stamp. */
    private int[] holders = new int[0];

    private int[] seenIn = new int[0];
    private int stamp;

    /** For each position: that of the receiver that takes its message, or -1, and that receiver's branch. */
    private int[] receivers = new int[0];

    private int[] branches = new int[0];

    /** For each position: the arms or branches that its thread can take alone. */
    private int[][] loneSteps = new int[0][];

    private int[] closure = new int[0];
    private int[] inClosure = new int[0];
    private int closureStamp;

    Moves(Threads threads) {
        this.threads = threads;
    }

    void load(int[] newState) {
        state = newState;
        stamp++;
        if (holders.length < threads.endpointCount()) {
            holders = new int[2 * threads.endpointCount()];
            seenIn = new int[holders.length];
        }
        if (receivers.length < state.length) {
            receivers = new int[2 * state.length];
            branches = new int[receivers.length];
            loneSteps = new int[receivers.length][];
            closure = new int[receivers.length];
            inClosure = new int[receivers.length];
        }
        for (int position = 0; position < state.length; position++) {
            for (int endpoint : at(position).held) {
                holders[endpoint] = position;
                seenIn[endpoint] = stamp;
            }
        }
        for (int position = 0; position < state.length; position++) {
            match(position);
        }
    }

    private void match(int position) {
        Threads.Info sender = at(position);
        receivers[position] = -1;
        loneSteps[position] = sender.absences.length == 0 ? sender.arms : withAbsentPeers(sender.absences);
        int holder = sender.sends() ? holderOf(sender.awaited[0]) : -1;
        if (holder >= 0 && at(holder).listensOn == sender.awaited[0]) {
            int[] accepted = at(holder).signals;
            for (int branch = 0; branch < accepted.length; branch++) {
                if (accepted[branch] == sender.signals[0]) {
                    receivers[position] = holder;
                    branches[position] = branch;
                    return;
                }
            }
        }
    }

    private int[] withAbsentPeers(int[] absences) {
        IntList found = new IntList();
        for (int next = 0; next < absences.length; next += 2) {
            if (holderOf(absences[next]) < 0) {
                found.add(absences[next + 1]);
            }
        }
        return found.toArray();
    }

    private Threads.Info at(int position) {
        return threads.get(state[position]);
    }

    private int holderOf(int endpoint) {
        return seenIn[endpoint] == stamp ? holders[endpoint] : -1;
    }

    /** How many steps the thread at a position starts, as a sender or alone. To vanish is not among them. */
    int count(int position) {
        return receivers[position] >= 0 ? 1 : loneSteps[position].length;
    }

    /** The position of the receiver, or -1 for a step of one thread. */
    int receiver(int position) {
        return receivers[position];
    }

    int branch(int position, int step) {
        return receivers[position] >= 0 ? branches[position] : loneSteps[position][step];
    }

    /** The positions of all threads that start a step or may vanish. */
    int[] all() {
        return IntStream.range(0, state.length).filter(this::acts).toArray();
    }

    private boolean acts(int position) {
        return count(position) > 0 || at(position).mayVanish;
    }

    /**
     * Those of a closed set with few steps. Among equals it prefers the one with a thread from {@code recent}: staying
     * with the same threads keeps independent loops from being multiplied out.
     */
    int[] few(int[] recent) {
        int[] best = new int[0];
        int fewest = Integer.MAX_VALUE;
        int seeds = 0;
        for (int next = -recent.length; next < state.length && fewest > 1; next++) {
            int position = next < 0 ? Arrays.binarySearch(state, recent[next + recent.length]) : next;
            boolean isLone = position >= 0 && (receivers[position] < 0 || at(receivers[position]).awaited.length == 1);
            if (position >= 0 && count(position) > 0 && (isLone || seeds++ < MOST_SEEDS)) {
                int size = close(position, fewest);
                if (size >= 0) {
                    best = movers(size);
                    fewest = 0;
                    for (int mover : best) {
                        fewest += count(mover);
                    }
                }
            }
        }
        return best.length > 0 ? best : all();
    }

    /** Those of the closed set around one thread. */
    int[] around(int position) {
        return movers(close(position, Integer.MAX_VALUE));
    }

    /** Fills {@code closure} and returns its size, or -1 as soon as it has {@code tooMany} steps. */
    private int close(int seed, int tooMany) {
        closureStamp++;
        closure[0] = seed;
        inClosure[seed] = closureStamp;
        int size = 1;
        int steps = 0;
        for (int next = 0; next < size; next++) {
            steps += count(closure[next]);
            if (steps >= tooMany) {
                return -1;
            }
            for (int endpoint : at(closure[next]).awaited) {
                int holder = holderOf(endpoint);
                if (holder >= 0 && inClosure[holder] != closureStamp) {
                    inClosure[holder] = closureStamp;
                    closure[size++] = holder;
                }
            }
        }
        return size;
    }

    private int[] movers(int size) {
        int[] found = new int[size];
        int count = 0;
        for (int next = 0; next < size; next++) {
            if (acts(closure[next])) {
                found[count++] = closure[next];
            }
        }
        return Arrays.copyOf(found, count);
    }
}
