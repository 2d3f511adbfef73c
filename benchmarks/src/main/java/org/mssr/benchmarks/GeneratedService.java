package org.mssr.benchmarks;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import org.mssr.runtime.grpc.GrpcHost;
import pools.busy.BusySession;
import pools.crowd.CrowdSession;
import pools.few.FewSession;

/** The exchange on generated endpoints, in pools of 8, 64 and 1,000 members. */
final class GeneratedService extends Service {
    /** One round of a client, which hands over the answer and returns the next state. */
    @FunctionalInterface
    private interface Round<S> {
        S play(S state, long question, long[] answer) throws InterruptedException;
    }

    private final IntFunction<Caller> callers;
    private final Runnable stop;

    private GeneratedService(Callable<?> server, IntFunction<Caller> callers, Runnable stop) {
        this.callers = callers;
        this.stop = stop;
        threads.submit(server);
    }

    static Service few() {
        FewSession session = FewSession.open();
        return new GeneratedService(
                () -> {
                    session.server().serve(ask -> ask.next().sendAnswer(ask.question() + 1));
                    return null;
                },
                index -> looping(session.client(index), (state, question, answer) -> {
                    var reply = state.sendAsk(question).receiveAnswer();
                    answer[0] = reply.value();
                    return reply.next();
                }),
                session::close);
    }

    static Service crowd() {
        CrowdSession session = CrowdSession.open();
        return new GeneratedService(
                () -> {
                    session.server().serve(ask -> ask.next().sendAnswer(ask.question() + 1));
                    return null;
                },
                index -> looping(session.client(index), (state, question, answer) -> {
                    var reply = state.sendAsk(question).receiveAnswer();
                    answer[0] = reply.value();
                    return reply.next();
                }),
                session::close);
    }

    static Service busy() {
        BusySession session = BusySession.open();
        return busy(session, session, session::close);
    }

    /** The server and the clients have a host each, in one JVM like the bare stream's two ends. */
    static Service overGrpc() throws IOException {
        GrpcHost server = GrpcHost.builder().listen(0).start();
        GrpcHost clients = GrpcHost.builder().start();
        BusySession theirs =
                BusySession.open(clients.join("pool", "Client").peer("Server", "localhost", server.port()));
        return busy(BusySession.open(server.join("pool", "Server")), theirs, () -> {
            clients.close();
            server.close();
        });
    }

    private static Service busy(BusySession servers, BusySession clients, Runnable stop) {
        return new GeneratedService(
                () -> {
                    servers.server().serve(ask -> ask.next().sendAnswer(ask.question() + 1));
                    return null;
                },
                index -> looping(clients.client(index), (state, question, answer) -> {
                    var reply = state.sendAsk(question).receiveAnswer();
                    answer[0] = reply.value();
                    return reply.next();
                }),
                stop);
    }

    private static <S> Caller looping(S start, Round<S> round) {
        return new Caller() {
            private final long[] answer = new long[1];
            private S state = start;

            @Override
            public long ask(long question) throws InterruptedException {
                state = round.play(state, question, answer);
                return answer[0];
            }
        };
    }

    @Override
    Caller caller(int index) {
        return callers.apply(index);
    }

    @Override
    public void close() {
        stop.run();
        super.close();
    }
}
