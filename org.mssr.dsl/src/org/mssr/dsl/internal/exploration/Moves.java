package org.mssr.dsl.internal.exploration;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.IntList;

/**
 * The steps that one state allows, and the subsets of them that are enough to explore.
 *
 * <p>Endpoints are linear, so only the holders of a thread's peers can take part in its next step. A set of threads
 * that is closed under "waits for" is therefore independent of all others until one of its own steps happens. To
 * vanish is one of those, but it counts as no step of a set, since the set must be able to move without it. A thread waits for
 * nobody to use a queue that has room or a message, since its peer can change neither that nor the outcome.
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

    /** For each link, the position of its queue. Valid where {@code filledIn} has this state's stamp. */
    private int[] queues = new int[0];

    private int[] filledIn = new int[0];

    /** The way, the partner's position or -1, and the branch of each step. */
    private final IntList steps = new IntList();

    /** For each position, the number of its first step. */
    private int[] firstSteps = new int[0];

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
        if (queues.length < threads.linkCount()) {
            queues = new int[2 * threads.linkCount()];
            filledIn = new int[queues.length];
        }
        if (firstSteps.length <= state.length) {
            firstSteps = new int[2 * state.length + 1];
            closure = new int[firstSteps.length];
            inClosure = new int[firstSteps.length];
        }
        for (int position = 0; position < state.length; position++) {
            Item item = at(position);
            for (int endpoint : item.held) {
                holders[endpoint] = position;
                seenIn[endpoint] = stamp;
            }
            if (item.queue != null) {
                queues[item.links[0]] = position;
                filledIn[item.links[0]] = stamp;
            }
        }
        steps.truncate(0);
        for (int position = 0; position < state.length; position++) {
            addSteps(position);
            firstSteps[position + 1] = steps.size() / 3;
        }
    }

    private void addSteps(int position) {
        Item thread = at(position);
        for (int way = 0; way < thread.sends; way++) {
            int holder = thread.links[way] < 0 ? holderOf(thread.peers[way]) : -1;
            if (holder >= 0 && holder != position && at(holder).queue == null) {
                int branch = Ints.indexOf(at(holder).signals, thread.signals[way]);
                if (branch >= 0) {
                    add(way, holder, branch);
                }
            }
        }
        for (int way : thread.buffered) {
            int queue = queueOf(thread, way);
            if (way < thread.sends
                    ? queue < 0 || !at(queue).queue.isFull()
                    : queue >= 0 && at(queue).signals[0] == thread.signals[way]) {
                add(way, queue, 0);
            }
        }
        for (int way : thread.absences) {
            boolean usesQueue = thread.links[way] >= 0 && (way < thread.sends || queueOf(thread, way) >= 0);
            if (!usesQueue && holderOf(thread.peers[way]) < 0) {
                add(way, -1, 0);
            }
        }
        for (int way : thread.arms) {
            add(way, -1, 0);
        }
    }

    private void add(int way, int partner, int branch) {
        steps.add(way);
        steps.add(partner);
        steps.add(branch);
    }

    private Item at(int position) {
        return threads.get(state[position]);
    }

    private int holderOf(int endpoint) {
        return seenIn[endpoint] == stamp ? holders[endpoint] : -1;
    }

    /** -1 if the queue of this offer is empty. */
    private int queueOf(Item thread, int way) {
        return filledIn[thread.links[way]] == stamp ? queues[thread.links[way]] : -1;
    }

    /** How many steps the thread at a position starts, as a sender or alone. To vanish is not among them. */
    int count(int position) {
        return firstSteps[position + 1] - firstSteps[position];
    }

    int way(int position, int step) {
        return steps.get(3 * (firstSteps[position] + step));
    }

    /** The position of the receiver, or of the queue unless that is empty. Otherwise -1. */
    int partner(int position, int step) {
        return steps.get(3 * (firstSteps[position] + step) + 1);
    }

    int branch(int position, int step) {
        return steps.get(3 * (firstSteps[position] + step) + 2);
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
     * with the same threads keeps independent loops from being multiplied out. Senders run ahead only if
     * nothing else can happen, so that the capacity of a queue mostly costs no states.
     */
    int[] few(int[] recent) {
        int[] best = few(recent, false);
        best = best.length > 0 ? best : few(recent, true);
        return best.length > 0 ? best : all();
    }

    private int[] few(int[] recent, boolean runningAhead) {
        int[] best = new int[0];
        int fewest = Integer.MAX_VALUE;
        int seeds = 0;
        for (int next = -recent.length; next < state.length && fewest > 1; next++) {
            int position = next < 0 ? Arrays.binarySearch(state, recent[next + recent.length]) : next;
            if (position < 0 || count(position) == 0 || runsAhead(position) != runningAhead) {
                continue;
            }
            boolean isLone = partner(position, 0) < 0 || at(partner(position, 0)).awaited.length == 1;
            if (isLone || seeds++ < MOST_SEEDS) {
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
        return best;
    }

    /** Whether the thread can add to a queue that has a message already. */
    private boolean runsAhead(int position) {
        Item thread = at(position);
        for (int way : thread.buffered) {
            int queue = way < thread.sends ? queueOf(thread, way) : -1;
            if (queue >= 0 && !at(queue).queue.isFull()) {
                return true;
            }
        }
        return false;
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
        int found = 0;
        for (int next = 0; next < size; next++) {
            found += count(closure[next]);
            if (found >= tooMany) {
                return -1;
            }
            Item item = at(closure[next]);
            for (int endpoint : item.awaited) {
                size = withHolder(endpoint, size);
            }
            for (int way : item.buffered) {
                int queue = queueOf(item, way);
                if (way < item.sends ? queue >= 0 && at(queue).queue.isFull() : queue < 0) {
                    size = withHolder(item.peers[way], size);
                }
            }
        }
        return size;
    }

    /** Adds to a closure of this size, and returns its new one. */
    private int withHolder(int endpoint, int size) {
        int holder = holderOf(endpoint);
        if (holder < 0 || inClosure[holder] == closureStamp) {
            return size;
        }
        inClosure[holder] = closureStamp;
        closure[size] = holder;
        return size + 1;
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
