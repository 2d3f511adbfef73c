package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.JavaCode;
import org.mssr.dsl.tests.support.Snapshots;

/** The Java for protocols with open sizes or sets. */
@Timeout(60)
class CountedCodeTest {
    @TempDir
    Path folder;

    @Test
    void theBrokerReadsAsReviewed() throws IOException {
        JavaCode code = new JavaCode(folder, Files.readString(Path.of("../examples/src/main/mssr/news.mssr")));
        Snapshots.verify("Broker.java.txt", Files.readString(code.sources().resolve("demo/news/Broker.java")));
    }

    @Test
    void anyNamesCompile() throws IOException {
        assertThat(new JavaCode(folder, """
                const transport = *;
                protocol Handlers {
                  roles Join, unreliable List[1..transport], Map;
                  continue Handlers<{}, {}>;
                  state Handlers<close, Receive> {
                    exists Predicate {
                      for (i in (1..transport) - close) { List[i] -> Join: wait { continue Handlers<close + {i}, Receive>; } }
                      Map -> Join: handlers(all: int) {
                        Join -> List[close]: part(messages: int);
                        if (close == {}) { continue Handlers<{}, {}>; }
                        choice { List[close] -> Join: test(turn: int, part: int); List[close] -> Join: gone; }
                        continue Handlers<{}, {}>;
                      }
                    }
                  }
                }
                """).compile()).isEmpty();
    }

    @Test
    void aMemberOfASizedFamilyCanBeDelegated() throws Exception {
        JavaCode code = new JavaCode(folder, """
                protocol Call { roles Hub, M[1..2]; M[1..2] -> Hub: here(name: string); }
                protocol Give { roles From, To; From -> To: take(member: Call[M[2]]); }
                """);
        assertThat(code.run("import call.*; import give.*;", """
                var call = CallSession.open();
                var give = GiveSession.open();
                pool.submit(() -> call.m(1).sendHere("own"));
                pool.submit(() -> give.from().sendTake(call.m(2)));
                pool.submit(() -> give.to().receiveTake().member().sendHere("given"));
                return call.hub().receiveHereFromAll().messages().toString();
                """))
                .isEqualTo("[Here[index=1, name=own], Here[index=2, name=given]]");
    }

    @Test
    void anInvitationThatThisSizeRulesOutIsARaceThatIsOver() throws Exception {
        JavaCode code = new JavaCode(folder, """
                const N = *;
                protocol Loans { roles Bank, Client[1..N]; continue Open<1>;
                  state Open<Free> { exists Clients { for (i in 1..N) {
                    if (Free > 0) { Client[i] -> Bank: take { continue Open<0>; } }
                    else { Client[i] -> Bank: give { continue Open<1>; } } } } } }
                """);
        assertThat(code.run("import loans.*;", """
                try { return LoansSession.open(1).client(1).sendGive(); }
                catch (org.mssr.runtime.RaceOverException over) { return "over"; }
                """)).isEqualTo("over");
    }

    @Test
    void oneEndpointCannotGoToAWholeSet() throws IOException {
        Path file = Cli.write(folder, "p.mssr", """
                protocol Chat { roles A, B; A -> B: hello; }
                protocol Deal { roles Hub, M[1..3]; Hub -> M[1..3]: take(Chat[A]); }
                """);
        Cli generated = Cli.run("generate", file, "--out", folder.resolve("java"));
        assertThat(generated.status()).isNotZero();
        assertThat(generated.err()).contains("p.mssr:2:37", "use a `for`");
    }
}
