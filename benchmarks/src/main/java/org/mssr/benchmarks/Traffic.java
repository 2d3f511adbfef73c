package org.mssr.benchmarks;

import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import pools.open.OpenSession;
import streams.buffered.BufferedSession;
import streams.direct.DirectSession;

/**
 * One receiver and its senders, each of which sends the numbers below {@code each}.
 *
 * @param receiver returns the sum of what it got
 * @param senders by their indices, from 1
 */
record Traffic(Callable<Long> receiver, IntFunction<Callable<?>> senders) {
    private static final int CAPACITY = 256;

    private record Request(long question, Channel replies) {}

    /** {@code work} is stream, fanIn or requestReply. {@code way} is mssr, or one of {@link Channel#of}. */
    static Traffic of(String work, String way, int senders, int each) {
        boolean isOwn = way.equals("mssr");
        return switch (work) {
            case "stream" -> isOwn ? stream(senders, each) : oneWay(Channel.of(way, CAPACITY), senders, each);
            case "fanIn" -> isOwn ? fanIn(senders, each) : oneWay(Channel.of(way, 0), senders, each);
            case "requestReply" -> isOwn ? requestReply(senders, each) : requestReply(way, senders, each);
            default -> throw new IllegalArgumentException(work);
        };
    }

    private static Traffic stream(int senders, int each) {
        BufferedSession session = BufferedSession.open(senders);
        return new Traffic(
                () -> {
                    long sum = 0;
                    var sink = session.sink();
                    for (int left = senders * each; left > 0; left--) {
                        var item = sink.receiveItem();
                        sum += item.value();
                        sink = item.next();
                    }
                    return sum;
                },
                index -> () -> {
                    var producer = session.producer(index);
                    for (long value = 0; value < each; value++) {
                        producer = producer.sendItem(value);
                    }
                    producer.close();
                    return null;
                });
    }

    private static Traffic fanIn(int senders, int each) {
        DirectSession session = DirectSession.open(senders);
        return new Traffic(
                () -> {
                    long sum = 0;
                    var sink = session.sink();
                    for (int left = senders * each; left > 0; left--) {
                        var item = sink.receiveItem();
                        sum += item.value();
                        sink = item.next();
                    }
                    return sum;
                },
                index -> () -> {
                    var producer = session.producer(index);
                    for (long value = 0; value < each; value++) {
                        producer = producer.sendItem(value);
                    }
                    producer.close();
                    return null;
                });
    }

    private static Traffic requestReply(int senders, int each) {
        OpenSession session = OpenSession.open(senders);
        return new Traffic(
                () -> {
                    long sum = 0;
                    var server = session.server();
                    for (int left = senders * each; left > 0; left--) {
                        var ask = server.receiveAsk();
                        sum += ask.question();
                        server = ask.next().sendAnswer(ask.question() + 1);
                    }
                    return sum;
                },
                index -> () -> {
                    var client = session.client(index);
                    for (long question = 0; question < each; question++) {
                        var answer = client.sendAsk(question).receiveAnswer();
                        require(answer.value(), question + 1);
                        client = answer.next();
                    }
                    client.close();
                    return null;
                });
    }

    private static Traffic oneWay(Channel channel, int senders, int each) {
        return new Traffic(
                () -> {
                    long sum = 0;
                    for (int left = senders * each; left > 0; left--) {
                        sum += (Long) channel.take();
                    }
                    return sum;
                },
                index -> () -> {
                    for (long value = 0; value < each; value++) {
                        channel.put(value);
                    }
                    return null;
                });
    }

    private static Traffic requestReply(String way, int senders, int each) {
        Channel requests = Channel.of(way, 0);
        return new Traffic(
                () -> {
                    long sum = 0;
                    for (int left = senders * each; left > 0; left--) {
                        Request request = (Request) requests.take();
                        sum += request.question;
                        request.replies.put(request.question + 1);
                    }
                    return sum;
                },
                index -> () -> {
                    Channel replies = Channel.of(way, 0);
                    for (long question = 0; question < each; question++) {
                        requests.put(new Request(question, replies));
                        require((Long) replies.take(), question + 1);
                    }
                    return null;
                });
    }

    static void require(long found, long expected) {
        if (found != expected) {
            throw new IllegalStateException("a message was lost, doubled or sent to another role");
        }
    }
}
