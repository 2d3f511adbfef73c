package demo.pool;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A family of workers squares numbers for one boss. One class serves every worker, however many there are. */
public final class PoolDemo {
    private static final long JOBS = 1000;

    private final SortedMap<Integer, Long> sums = new TreeMap<>();
    private long nextJob = 1;

    private PoolDemo() {}

    public static void main(String[] arguments) throws InterruptedException {
        run().forEach((worker, sum) -> System.out.println("worker " + worker + " contributed " + sum));
    }

    /** The sum of each worker's results. */
    static SortedMap<Integer, Long> run() throws InterruptedException {
        PoolDemo boss = new PoolDemo();
        ExecutorService threads = Executors.newCachedThreadPool();
        try (PoolSession session = PoolSession.open()) {
            session.workerIndices().forEach(index -> threads.submit(() -> work(session.worker(index))));
            session.boss().serve(on -> on.ready(boss::assign).done(boss::collect));
            return boss.sums;
        } finally {
            threads.shutdown();
        }
    }

    private Boss.Dispatch assign(Workers.Ready ready) throws InterruptedException {
        return nextJob <= JOBS ? ready.next().sendJob(nextJob++) : ready.next().sendNone();
    }

    private Boss.Dispatch collect(Workers.Done done) {
        sums.merge(done.index(), done.result(), Long::sum);
        return done.next();
    }

    /** Returns the worker's index when no job is left. Closing its endpoint tells the boss that it has gone. */
    static int work(Worker.Dispatch start) throws InterruptedException {
        try (start) {
            Worker.Dispatch worker = start;
            while (worker.sendReady().receive() instanceof Worker.ReceiveJobOrNone.Job job) {
                worker = job.next().sendDone(job.input() * job.input());
            }
            return start.index();
        }
    }
}
