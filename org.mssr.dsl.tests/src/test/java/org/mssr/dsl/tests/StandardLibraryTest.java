package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;

class StandardLibraryTest {
    private static final String TRIES = """
            process Outcome(user) { choice { user[Server] ? ok(data) { print(data); Unlock(user); } user[Server] ? would_block { print("blocked"); } } }
            process Report(tx, item) { tx[Server] ! send(item); choice { tx[Server] ? ok { print("ok"); } tx[Server] ? disconnected { print("err"); } } }
            """;

    private static String system(String session, String server, String users) {
        return "import std.sync.*;\n" + TRIES + "system M { new s: " + session + "; par { " + server + "; " + users
                + " } }";
    }

    private static void assertPrints(String program, String... expected) {
        assertThat(Programs.verdict(program)).startsWith("deadlock-free");
        for (int seed = 0; seed < 10; seed++) {
            assertThat(Programs.run(program, seed)).containsExactly(expected);
        }
    }

    @Test
    void hasNoProblemOfItsOwn() {
        assertThat(Cli.run("check", "../org.mssr.dsl/src/std").out()).isEqualTo("Checked 10 files: no problems.\n");
    }

    @ParameterizedTest
    @CsvSource({"SyncChannel, 0", "SyncChannel, 1", "SyncChannel, 3", "Channel, 5"})
    void deliversInOrderAndThenDisconnects(String kind, int room) {
        String users =
                "{ for (n in 1..5) { Send(s[Tx[n % 2 + 1]], n); } Drop(s[Tx[1]]); Drop(s[Tx[2]]); } PrintAll(s[Rx]);";
        assertPrints(
                system(kind + "<2, " + room + ">", kind + "Server<2, " + room + ">(s[Server])", users),
                "1",
                "2",
                "3",
                "4",
                "5");
    }

    @ParameterizedTest
    @CsvSource({
        "SyncChannel, 0, 1, deadlock",
        "SyncChannel, 2, 2, deadlock-free",
        "SyncChannel, 2, 3, deadlock",
        "Channel, 2, 2, deadlock-free",
        "Channel, 2, 3, undecided"
    })
    void sendsWaitOnlyForRoom(String kind, int room, int sends, String verdict) {
        String users = "{ for (n in 1.." + sends + ") { Send(s[Tx[1]], n); } Recv(s[Rx]); }";
        assertThat(Programs.verdict(
                        system(kind + "<1, " + room + ">", kind + "Server<1, " + room + ">(s[Server])", users)))
                .startsWith(verdict + "/");
    }

    @Test
    void theVerdictStatesTheBound() {
        FileAnalysis file =
                Programs.check(system("Channel<1, 7>", "ChannelServer<1, 7>(s[Server])", "Send(s[Tx[1]], 1);"));
        assertThat(file.systems().get(0).verdict().bound()).isEqualTo(7);
    }

    @Test
    void aSendFailsOnceTheReceiverIsDropped() {
        assertPrints(
                system("SyncChannel<1, 0>", "SyncChannelServer<1, 0>(s[Server])", "Report(s[Tx[1]], 1); Drop(s[Rx]);"),
                "err");
    }

    @Test
    void tryLockAnswersAtOnce() {
        String users =
                "{ Lock(s[User[1]]); Store(s[User[1]], 9); TryLock(s[User[2]]); Outcome(s[User[2]]); Unlock(s[User[1]]); TryLock(s[User[2]]); Outcome(s[User[2]]); }";
        assertPrints(system("Mutex<2>", "MutexServer<2>(s[Server], 0)", users), "blocked", "9");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ReaderFirst", "WriterFirst"})
    void readersShareAndWritersExclude(String kind) {
        String tries = "TryRead(s[User[2]]); Outcome(s[User[2]]); TryWrite(s[User[2]]); Outcome(s[User[2]]);";
        String users = "{ Read(s[User[1]]); " + tries + " Unlock(s[User[1]]); Write(s[User[1]]); Store(s[User[1]], 9); "
                + tries + " Unlock(s[User[1]]); " + tries + " }";
        assertPrints(
                system(kind + "RwLock<2>", kind + "Server<2>(s[Server], 1)", users),
                "1",
                "blocked",
                "blocked",
                "blocked",
                "9",
                "9");
    }

    @ParameterizedTest
    @CsvSource({"ReaderFirst, deadlock-free", "WriterFirst, deadlock"})
    void onlyAPreferredWriterHoldsBackASecondRead(String kind, String verdict) {
        String users =
                "{ Write(s[User[3]]); Unlock(s[User[3]]); } { Read(s[User[1]]); Read(s[User[2]]); Unlock(s[User[2]]); Unlock(s[User[1]]); }";
        assertThat(Programs.verdict(system(kind + "RwLock<3>", kind + "Server<3>(s[Server], 1)", users)))
                .startsWith(verdict + "/");
    }

    @Test
    void joinWaitsForTheThreadAndMayBeLeftOut() {
        assertPrints(
                system(
                        "JoinHandle",
                        "JoinServer(s[Server])",
                        "{ print(1); Finish(s[Child], 0); } { Join(s[Parent]); print(2); }"),
                "1",
                "2");
        assertPrints(system("JoinHandle", "JoinServer(s[Server])", "Finish(s[Child], 0);"));
    }
}
