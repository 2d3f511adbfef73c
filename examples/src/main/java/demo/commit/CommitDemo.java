package demo.commit;

import demo.commit.Coordinator.ReceiveVoteOrGone.Vote;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Two-phase commit with any number of stores: once when all agree, once when one refuses, and once when one crashes. */
public final class CommitDemo {
    /** What a store does when it is asked to prepare. */
    enum Mood {
        AGREES,
        REFUSES,
        CRASHES
    }

    private CommitDemo() {}

    public static void main(String[] arguments) throws InterruptedException, ExecutionException {
        if (arguments.length != 1 || !arguments[0].matches("[1-9]\\d{0,3}")) {
            System.err.println("usage: examples/run commit STORES, with 1 to 9999 stores");
            System.exit(2);
        }
        for (Mood last : Mood.values()) {
            System.out.println(run(Integer.parseInt(arguments[0]), last));
        }
    }

    /** The coordinator's decision, and how many stores ended in which way. All but the last agree. */
    static String run(int stores, Mood last) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (CommitSession session = CommitSession.open(stores)) {
            List<Future<String>> endings = new ArrayList<>();
            for (int index : session.storeIndices()) {
                endings.add(threads.submit(() -> keep(session.store(index), index == stores ? last : Mood.AGREES)));
            }
            String decision = coordinate(session.coordinator());
            Map<String, Integer> counts = new TreeMap<>();
            for (Future<String> ending : endings) {
                counts.merge(ending.get(), 1, Integer::sum);
            }
            return decision + ": " + counts;
        } finally {
            threads.shutdown();
        }
    }

    static String coordinate(Coordinator.SendPrepare coordinator) throws InterruptedException {
        return coordinator
                .sendPrepareToAll("t1")
                .receive(on -> on.vote(votes -> {
                            if (votes.all(Vote::agrees)) {
                                votes.next().sendCommitToAll();
                                return "commit";
                            }
                            votes.next().sendAbortToAll();
                            return "abort, for a refusal";
                        })
                        .gone(gone -> {
                            gone.next().sendAbortToAll();
                            return "abort, without " + gone.indices();
                        }));
    }

    private static String keep(Store.ReceivePrepare store, Mood mood) throws InterruptedException {
        try (store) {
            var prepare = store.receivePrepare();
            if (mood == Mood.CRASHES) {
                return "crashed";
            }
            return prepare.next()
                    .sendVote(mood == Mood.AGREES)
                    .receive(on -> on.commit(commit -> "committed").abort(abort -> "aborted"));
        }
    }
}
