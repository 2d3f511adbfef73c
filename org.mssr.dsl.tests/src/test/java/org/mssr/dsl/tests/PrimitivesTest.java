package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;

/** The primitives of {@code std.sync} beside its first channels and locks. */
class PrimitivesTest {
    private static final String HELPERS = """
            import std.sync.*;
            const N = *;
            process Sent(tx) { choice { tx[Server] ? ok { print("ok"); } tx[Server] ? full(x) { print("full"); } tx[Server] ? disconnected { print("closed"); } } }
            process Got(rx) { choice { rx[Server] ? value(x) { print(x); } rx[Server] ? empty { print("empty"); } rx[Server] ? timed_out { print("late"); } rx[Server] ? disconnected { print("closed"); } } }
            process Init(o) { CallOnce(o); choice { o[Server] ? run { print("run"); Complete(o); } o[Server] ? skip; } print("after"); }
            process Answer(rx) { rx[Server] ! recv; choice { rx[Server] ? value(reply) { reply[Rx] ! value(7); Answer(rx); } rx[Server] ? disconnected; } }
            process Hear(reply) { choice { reply[Tx] ? value(x) { print(x); } reply[Tx] ? gone { print("gone"); } } }
            service Work(rx) { Recv(rx); Work(rx); }
            """;

    /** {@code session} is the protocol of {@code s}, like {@code Once<2>}, whose server is started. */
    private static String system(String session, String threads) {
        String server = session.replaceAll("(Bounded|Unbounded)Channel<", "$1<").replaceFirst("<", "Server<");
        return HELPERS + "system M { new s: " + session + "; par { " + server + "(s[Server]); " + threads + " } }";
    }

    private static void assertPrints(String program, String... expected) {
        assertThat(Programs.verdict(program)).startsWith("deadlock-free");
        for (int seed = 0; seed < 4; seed++) {
            assertThat(Programs.run(program, seed)).containsExactly(expected);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            deadlock-free | Barrier<N, AllUsers>    | for (i in 1..N) { { BarrierWait(s[User[i]]); BarrierWait(s[User[i]]); } }
            deadlock-free | Barrier<4, 2>           | for (i in 1..4) { BarrierWait(s[User[i]]); }
            deadlock      | Barrier<3, 2>           | for (i in 1..3) { BarrierWait(s[User[i]]); }
            deadlock-free | Once<N>                 | for (i in 1..N) { Init(s[User[i]]); }
            deadlock      | Once<2>                 | { CallOnce(s[User[1]]); choice { s[User[1]][Server] ? run { Init(s[User[2]]); Complete(s[User[1]]); } s[User[1]][Server] ? skip; } }
            deadlock-free | Semaphore<N, 2>         | for (i in 1..N) { { Acquire(s[User[i]]); Release(s[User[i]]); } }
            deadlock-free | Semaphore<2, 2>         | for (i in 1..2) { Acquire(s[User[i]]); }
            deadlock      | Semaphore<N, 2>         | for (i in 1..N) { Acquire(s[User[i]]); }
            deadlock-free | WaitGroup<N>            | for (i in 1..N) { { Done(s[User[i]]); WaitForAll(s[User[i]]); } } WaitForAll(s[Owner]);
            deadlock      | WaitGroup<2>            | Done(s[User[1]]); WaitForAll(s[Owner]);
            deadlock-free | BoundedChannel<N, 1, 1> | for (i in 1..N) { { Send(s[Tx[i]], 1); Drop(s[Tx[i]]); } } PrintAll(s[Rx[1]]);
            deadlock-free | BoundedChannel<1, N, 0> | { Send(s[Tx[1]], 1); Drop(s[Tx[1]]); } for (j in 1..N) { PrintAll(s[Rx[j]]); }
            deadlock      | BoundedChannel<1, 2, 1> | Send(s[Tx[1]], 1); for (j in 1..2) { Recv(s[Rx[j]]); }
            deadlock      | BoundedChannel<1, 2, 0> | Send(s[Tx[1]], 1); Drop(s[Rx[1]]);
            deadlock-free | BoundedChannel<1, 2, 0> | Send(s[Tx[1]], 1); for (j in 1..2) { Drop(s[Rx[j]]); }
            deadlock-free | BoundedChannel<1, 2, 1> | Send(s[Tx[1]], 1); for (j in 1..2) { Work(s[Rx[j]]); }
            """)
    void getsItsVerdict(String verdict, String session, String threads) {
        assertThat(Programs.verdict(system(session, threads))).startsWith(verdict + "/");
    }

    @Test
    void onceRunsOneClosureBeforeAnybodyGoesOn() {
        assertPrints(system("Once<3>", "for (i in 1..3) { Init(s[User[i]]); }"), "run", "after", "after", "after");
    }

    @Test
    void triesAnswerAtOnce() {
        String send = "TrySend(s[Tx[1]], 5); Sent(s[Tx[1]]); ";
        String take = "TryRecv(s[Rx[1]]); Got(s[Rx[1]]); ";
        String timed = "RecvTimeout(s[Rx[1]]); Got(s[Rx[1]]); ";
        String steps = take + timed + send + send + "Drop(s[Tx[1]]); " + timed + take;
        assertPrints(
                system("BoundedChannel<1, 1, 1>", "{ " + steps + "}"), "empty", "late", "ok", "full", "5", "closed");
        assertPrints(
                system("BoundedChannel<1, 1, 0>", "{ " + send + "Drop(s[Rx[1]]); " + send + "}"), "full", "closed");
    }

    @Test
    void aRendezvousTakesATriedItemIfItsReceiverWaits() {
        String retry =
                "rec X { TrySend(s[Tx[1]], 5); choice { s[Tx[1]][Server] ? full { continue X; } s[Tx[1]][Server] ? ok; s[Tx[1]][Server] ? disconnected; } }";
        assertPrints(system("BoundedChannel<1, 1, 0>", retry + " { s[Rx[1]][Server] ! recv; Got(s[Rx[1]]); }"), "5");
    }

    @Test
    void aSelectTakesFromWhicheverChannelHasAnItem() {
        assertPrints(HELPERS + """
                system M {
                  new a: BoundedChannel<1, 1, 0>;
                  new b: UnboundedChannel<1, 1, 1, Item = string>;
                  par {
                    BoundedServer<1, 1, 0>(a[Server]);
                    UnboundedServer<1, 1, 1>(b[Server]);
                    Send(b[Tx[1]], "b");
                    select { a[Rx[1]][Server] ! recv { Got(a[Rx[1]]); } b[Rx[1]][Server] ! recv { Got(b[Rx[1]]); } }
                  }
                }""", "b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Channel<1, 2             | s[Rx]
            SyncChannel<1, 2         | s[Rx]
            UnboundedChannel<1, 1, 2 | s[Rx[1]]
            BoundedChannel<1, 1, 2   | s[Rx[1]]
            """)
    void aRequestBringsItsReplyHandle(String channel, String rx) {
        String session = channel + ", Item = Oneshot[Tx]>";
        String client =
                "{ new a: Oneshot; new b: Oneshot; Send(s[Tx[1]], a[Tx]); Send(s[Tx[1]], b[Tx]); Hear(a[Rx]); Hear(b[Rx]); Drop(s[Tx[1]]); }";
        assertPrints(system(session, client + " Answer(" + rx + ");"), "7", "7");
        assertPrints(system(session, client + " Drop(" + rx + ");"), "gone", "gone");
        assertThat(Programs.verdict(system(
                        session,
                        client + " rec X { " + rx + "[Server] ! recv; choice { " + rx
                                + "[Server] ? value(reply) { continue X; } " + rx + "[Server] ? disconnected; } }")))
                .startsWith("deadlock-free");
    }

    @Test
    void workersShareAReceiverInAMutex() {
        assertPrints(HELPERS + """
                process Worker(m) {
                  m[Server] ! lock;
                  m[Server] ? ok(rx);
                  rx[Server] ! recv;
                  choice {
                    rx[Server] ? value(job) { print(job); UnlockWith(m, rx); Worker(m); }
                    rx[Server] ? disconnected { UnlockWith(m, rx); }
                  }
                }
                system M {
                  new c: Channel<1, 2>;
                  new m: Mutex<2, Item = Channel<1, 2>[Rx]>;
                  par {
                    ChannelServer<1, 2>(c[Server]);
                    MutexServer<2>(m[Server], c[Rx]);
                    for (i in 1..2) { Worker(m[User[i]]); }
                    { Send(c[Tx[1]], 1); Send(c[Tx[1]], 2); Drop(c[Tx[1]]); }
                  }
                }""", "1", "2");
    }

    @ParameterizedTest
    @CsvSource({"N, Unlock(s[User[i]]);, deadlock-free", "2, '', deadlock"})
    void aReentrantLockIsFreeAfterItsLastGuard(String users, String last, String verdict) {
        assertThat(Programs.verdict(HELPERS + """
                        system M {
                          new s: ReentrantLock<%1$s, 2, Item = string>;
                          par {
                            ReentrantServer<%1$s, 2>(s[Server], "");
                            for (i in 1..%1$s) { { Lock(s[User[i]]); Lock(s[User[i]]); Unlock(s[User[i]]); %2$s } }
                          }
                        }""".formatted(users, last))).startsWith(verdict + "/");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            deadlock-free | N | for (i in 1..N) { { Lock(m[User[i]]); Store(m[User[i]], 1); NotifyAll(v[User[i]]); Unlock(m[User[i]]); WaitUntil(v[User[i]], m[User[i]], 1); Unlock(m[User[i]]); } }
            deadlock-free | N | for (i in 1..N) { { Lock(m[User[i]]); WaitTimeout(v[User[i]], m[User[i]]); choice { v[User[i]][Server] ? woken; v[User[i]][Server] ? timed_out; } } }
            deadlock-free | 2 | WaitUntil(v[User[1]], m[User[1]], 1); Set(v[User[2]], m[User[2]]);
            deadlock      | 3 | WaitUntil(v[User[1]], m[User[1]], 1); Set(v[User[2]], m[User[2]]); { Lock(m[User[3]]); WaitTimeout(v[User[3]], m[User[3]]); choice { v[User[3]][Server] ? woken; v[User[3]][Server] ? timed_out; } }
            deadlock      | 2 | Trust(v[User[1]], m[User[1]]); Set(v[User[2]], m[User[2]]);
            """)
    void aConditionVariable(String verdict, String users, String threads) {
        // A timed waiter can take the one notification, and an `if` in place of a loop trusts a spurious wake-up.
        assertThat(Programs.verdict(HELPERS
                        + """
                        process Set(v, m) { Lock(m); Store(m, 1); Unlock(m); NotifyOne(v); }
                        process Trust(v, m) {
                          m[Server] ! lock;
                          m[Server] ? ok(before);
                          if (before == 0) { Wait(v, m); m[Server] ? ok(after); if (after == 0) { end; } }
                          Unlock(m);
                        }
                        system M {
                          new m: Mutex<%1$s>;
                          new v: Condvar<%1$s>;
                          par { MutexServer<%1$s>(m[Server], 0); CondvarServer<%1$s>(v[Server]); %2$s }
                        }""".formatted(users, threads.replaceAll("^(WaitUntil[^;]*;)", "{ $1 Unlock(m[User[1]]); }"))))
                .startsWith(verdict + "/");
    }

    @Test
    void aStuckThreadIsDescribedInThePrimitivesWords() {
        Diagnostic error = Programs.check(system("BoundedChannel<2, 1, 1>", "Drop(s[Tx[1]]); Recv(s[Rx[1]]);"))
                .diagnostics()
                .get(0);
        assertThat(error.primary().text())
                .isEqualTo("s[Rx[1]] waits in `recv` on an empty channel, but s[Tx[2]] has not been dropped");
    }

    @Test
    void aProgramKeepsTheNamesThatTheLibraryHasGained(@TempDir Path root) throws IOException {
        Cli.write(root, "other/wait.mssr", "package other; process Wait() { print(\"other\"); }");
        Cli.write(root, "app/done.mssr", "package app; process Done() { print(\"beside\"); }");
        Cli.write(root, "app/main.mssr", """
                package app;
                import std.sync.*;
                import other.*;
                process Acquire() { print("own"); }
                system Main { Wait(); Done(); Acquire(); }""");
        assertThat(Cli.run("run", root.resolve("app/main.mssr")).out().lines())
                .containsExactly("other", "beside", "own");
    }
}
