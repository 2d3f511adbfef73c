package demo.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Producers stream numbers to one sink through buffers, and the sink says how fast they came. */
public final class StreamDemo {
    private static final int ITEMS = 40_000_000;

    private StreamDemo() {}

    public static void main(String[] arguments) throws InterruptedException, ExecutionException {
        if (arguments.length > 1 || arguments.length == 1 && !arguments[0].matches("[1-9]\\d{0,2}")) {
            System.err.println("usage: examples/run stream [PRODUCERS], with 1 to 999 producers");
            System.exit(2);
        }
        int producers = arguments.length == 0 ? 8 : Integer.parseInt(arguments[0]);
        long start = System.nanoTime();
        long items = run(producers, ITEMS / producers).getCount();
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.printf(
                Locale.ROOT,
                "%,d items from %d %s in %.2f s: %,.0f a second%n",
                items,
                producers,
                producers == 1 ? "producer" : "producers",
                seconds,
                items / seconds);
    }

    /** What the sink got. */
    static LongSummaryStatistics run(int producers, int each) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (StreamSession session = StreamSession.open(producers)) {
            List<Future<Void>> producing = new ArrayList<>();
            for (int index : session.producerIndices()) {
                producing.add(threads.submit(() -> produce(session.producer(index), each)));
            }
            LongSummaryStatistics items = new LongSummaryStatistics();
            session.sink().serve(item -> {
                items.accept(item.value());
                return item.next();
            });
            for (Future<Void> producer : producing) {
                producer.get();
            }
            return items;
        } finally {
            threads.shutdown();
        }
    }

    /** Closing would lose nothing either. The flush is how a producer learns that the sink has it all. */
    static Void produce(Producer.Drain start, int count) throws InterruptedException {
        try (start) {
            Producer.Drain producer = start;
            for (long value = 1; value <= count; value++) {
                producer = producer.sendItem(value);
            }
            producer.flush();
            return null;
        }
    }
}
