package org.mssr.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.mssr.runtime.Transport;
import org.mssr.runtime.grpc.GrpcHost;
import pipes.direct.DirectSession;
import pipes.inward.InwardSession;
import pipes.outward.OutwardSession;
import pipes.unbuffered.UnbufferedSession;

/** One-way streams of numbers between two hosts on loopback, with a buffer of 256. */
final class Pipelining {
    private static final int ROUNDS = 5;
    /** On two cores the compiler takes this long to catch up. */
    private static final int WARM_UP_ROUNDS = 5;

    private static final Duration ROUND_TRIP = Duration.ofMillis(20);
    private static final long MILLIS_TO_START = 500;
    private static final long MILLIS_MEASURED = 1000;

    /** Each stream is cut off in mid-flow. */
    private static final Logger HUSHED = Logger.getLogger("org.mssr.runtime.grpc");

    /** Who sends to whom. */
    private enum Route {
        DIRECT("from peer to peer"),
        INWARD("to the keeper"),
        OUTWARD("from the keeper"),
        UNBUFFERED("without a buffer");

        final String text;

        Route(String text) {
            this.text = text;
        }
    }

    /** Counts numbers, which have to come in order. */
    private static final class Meter implements LongConsumer {
        private final AtomicLong count = new AtomicLong();
        private volatile boolean isDisordered;

        @Override
        public void accept(long value) {
            if (value != count.getPlain()) {
                isDisordered = true;
            }
            count.setRelease(value + 1);
        }

        double perSecond(List<Callable<?>> roles) throws Exception {
            ExecutorService threads = Executors.newCachedThreadPool();
            try {
                List<Future<?>> running = new ArrayList<>();
                roles.forEach(role -> running.add(threads.submit(role)));
                Thread.sleep(MILLIS_TO_START);
                long before = count.get();
                long start = System.nanoTime();
                Thread.sleep(MILLIS_MEASURED);
                double rate = (count.get() - before) * 1e9 / (System.nanoTime() - start);
                if (isDisordered || running.stream().anyMatch(Future::isDone)) {
                    throw new IllegalStateException("the stream has lost its order or has ended");
                }
                return rate;
            } finally {
                threads.shutdownNow();
                threads.awaitTermination(1, TimeUnit.MINUTES);
            }
        }
    }

    /** One step of a role that has a single state. */
    @FunctionalInterface
    private interface Step<S> {
        S take(S state, long number) throws InterruptedException;
    }

    private Pipelining() {}

    static void run() throws Exception {
        HUSHED.setLevel(Level.SEVERE);
        List<Route> buffered = List.of(Route.DIRECT, Route.INWARD, Route.OUTWARD);
        List<Double> bare = new ArrayList<>();
        Map<Route, List<Double>> rates = new EnumMap<>(Route.class);
        for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
            bare.add(bare());
            for (Route route : buffered) {
                rates.computeIfAbsent(route, key -> new ArrayList<>()).add(rate(route, false));
            }
        }
        for (Route route : buffered) {
            row("One-way stream " + route.text, warm(rates.get(route)), "a bare gRPC stream", warm(bare), 0.7);
        }
        double unbuffered = rate(Route.UNBUFFERED, true);
        for (Route route : buffered) {
            row("Stream " + route.text + ", 20 ms added", rate(route, true), Route.UNBUFFERED.text, unbuffered, 100);
        }
    }

    private static double warm(List<Double> rates) {
        return Report.median(rates.subList(WARM_UP_ROUNDS, rates.size()));
    }

    private static void row(String what, double rate, String baselineName, double baseline, double target) {
        Report.row(
                what,
                "/s",
                rate,
                baselineName,
                baseline,
                Report.number(target) + " at least",
                rate >= target * baseline);
    }

    private static double bare() throws Exception {
        Meter meter = new Meter();
        try (BareStream stream = new BareStream(meter)) {
            return meter.perSecond(List.of(() -> {
                stream.pour();
                return null;
            }));
        }
    }

    private static double rate(Route route, boolean isDelayed) throws Exception {
        Meter meter = new Meter();
        try (GrpcHost listening = GrpcHost.builder().listen(0).start();
                Delay delay = new Delay(listening.port(), ROUND_TRIP);
                GrpcHost calling = GrpcHost.builder().start()) {
            Transport source =
                    calling.join("s", "Source").peer("Sink", "localhost", isDelayed ? delay.port() : listening.port());
            return meter.perSecond(roles(route, listening.join("s", "Sink"), source, meter));
        }
    }

    private static List<Callable<?>> roles(Route route, Transport sink, Transport source, Meter meter) {
        return switch (route) {
            case DIRECT ->
                List.of(
                        loop(DirectSession.open(sink).sink(), (state, number) -> {
                            var item = state.receiveItem();
                            meter.accept(item.value());
                            return item.next();
                        }),
                        loop(DirectSession.open(source).source(), (state, number) -> state.sendItem(number)));
            case INWARD ->
                List.of(
                        loop(InwardSession.open(sink).sink(), (state, number) -> {
                            var item = state.receiveItem();
                            meter.accept(item.value());
                            return item.next();
                        }),
                        loop(InwardSession.open(source).sources().join(), (state, number) -> state.sendItem(number)));
            case OUTWARD ->
                List.of(
                        loop(OutwardSession.open(sink).sink(), (state, number) -> {
                            var item = state.receiveItem();
                            meter.accept(item.value());
                            return item.next();
                        }),
                        loop(OutwardSession.open(source).source(), (state, number) -> state.sendItem(number)));
            case UNBUFFERED ->
                List.of(
                        loop(UnbufferedSession.open(sink).sink(), (state, number) -> {
                            var item = state.receiveItem();
                            meter.accept(item.value());
                            return item.next();
                        }),
                        loop(UnbufferedSession.open(source).source(), (state, number) -> state.sendItem(number)));
        };
    }

    /** It ends when it is interrupted. */
    private static <S> Callable<?> loop(S first, Step<S> step) {
        return () -> {
            S state = first;
            for (long number = 0; ; number++) {
                state = step.take(state, number);
            }
        };
    }
}
