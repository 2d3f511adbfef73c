package demo.news;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/** Readers join and leave while stories flow. The session has no size. */
public final class NewsDemo {
    private static final List<String> STORIES = List.of("rain", "strike", "election", "comet", "final", "thaw");

    /** Before each of the first stories a reader joins, who wants this many. */
    private static final List<Integer> APPETITES = List.of(3, 1, 3, 2);

    private NewsDemo() {}

    public static void main(String[] arguments) throws InterruptedException, ExecutionException {
        run(System.out::println);
    }

    static void run(Consumer<String> log) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (NewsSession session = NewsSession.open()) {
            Future<?> broker = threads.submit(() -> relay(session.broker(), log));
            try (Callers callers = session.callers();
                    var start = callers.author()) {
                var author = start;
                for (int story = 0; story < STORIES.size(); story++) {
                    if (story < APPETITES.size()) {
                        threads.submit(reading(callers.join().sendSubscribe(), APPETITES.get(story)));
                    }
                    author = author.sendPublish(STORIES.get(story));
                }
            }
            broker.get();
        } finally {
            threads.shutdown();
        }
    }

    /** Returns once the domain is closed and the author has left. */
    static Void relay(Broker.Open broker, Consumer<String> log) throws InterruptedException {
        broker.serve(on -> on.subscribe(subscribe -> {
                    log.accept("reader " + subscribe.index() + " joins");
                    return subscribe.next();
                })
                .publish(publish -> {
                    log.accept(publish.story() + " goes to " + publish.next().recipients());
                    return publish.next()
                            .sendStoryToAll(publish.story())
                            .whileAsking(asking -> asking.receive(answer -> answer.more(Answers.More::next)
                                    .stop(stop -> {
                                        log.accept("reader " + stop.index() + " leaves");
                                        return stop.next();
                                    })));
                }));
        return null;
    }

    private static Callable<?> reading(Reader.ReceiveStory subscribed, int stories) {
        return () -> {
            try (subscribed) {
                var story = subscribed.receiveStory();
                for (int read = 1; read < stories; read++) {
                    story = story.next().sendMore().receiveStory();
                }
                return story.next().sendStop();
            }
        };
    }
}
