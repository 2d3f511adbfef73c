package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.JavaCode;

@Timeout(60)
class NamedHandlersTest {
    private static final String SHOP = "import demo.shop.*;";

    @TempDir
    Path folder;

    private JavaCode shop() throws IOException {
        return new JavaCode(folder, Files.readString(Cli.CASES.resolve("protocols/shop.mssr")));
    }

    @Test
    void handlersGoInAnyOrderAndThrowWhatTheyLike() throws Exception {
        assertThat(shop().run(SHOP, """
                var session = ShopSession.open();
                pool.submit(() -> session.buyer().sendPurchase().receivePrice().next().sendQuit());
                Callable<String> seller = () -> {
                    try {
                        return session.seller().receive(on -> on
                                .deliver(deliver -> { throw new java.io.IOException(); })
                                .purchase(purchase -> purchase.next().sendPrice(9).receive(answer -> answer
                                        .quit(quit -> { throw new TimeoutException("too dear"); })
                                        .ok(ok -> "sold"))));
                    } catch (java.io.IOException | TimeoutException declared) {
                        return declared.getMessage();
                    }
                };
                return seller.call();
                """)).isEqualTo("too dear");
    }

    @Test
    void aMissingHandlerDoesNotCompile() throws IOException {
        JavaCode shop = shop();
        String start = "return ShopSession.open().seller().receive(on -> on.purchase(purchase -> 1)";
        assertThat(shop.compile(SHOP, start + ".deliver(deliver -> 2));")).isEmpty();
        assertThat(shop.compile(SHOP, start + ");")).contains("Unhandled", "1 error");
        assertThat(shop.compile(SHOP, start + ".purchase(again -> 2));")).contains("Unhandled", "1 error");
    }

    @Test
    void whatAHandlerThrowsHasToBeCaught() throws IOException {
        assertThat(shop().compile(SHOP, """
                Runnable seller = () -> {
                    try {
                        ShopSession.open().seller().receive(on -> on
                                .purchase(purchase -> { throw new java.io.IOException(); })
                                .deliver(deliver -> 2));
                    } catch (InterruptedException interrupted) { }
                };
                return seller;
                """)).contains("IOException", "1 error");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | C[i] -> S: ask { S -> C[i]: answer; continue R<K>; }
            true  | C[i] -> S: ask { rec More { choice { C[i] -> S: more { continue More; } C[i] -> S: done; } } continue R<K>; }
            false | C[i] -> S: ask { S -> Log: note; S -> C[i]: answer; continue R<K>; }
            false | C[i] -> S: ask { C[i] -> Log: note; S -> C[i]: answer; continue R<K>; }
            false | C[i] -> S: ask { S -> C[i]: answer; continue R<1 - K>; } if (K == 0) { C[i] -> S: peek { continue R<K>; } }
            """)
    void onlyExchangesThatCommuteAreServedConcurrently(boolean commutes, String branch) throws IOException {
        JavaCode code = new JavaCode(
                folder,
                "protocol P { roles S, Log, C[1..3]; continue R<0>; state R<K> { exists { for (i in 1..3) { " + branch
                        + " } } } }");
        String server = Files.readString(code.sources().resolve("p/S.java"));
        assertThat(server).contains("void serve(");
        assertThat(server.contains("Executor executor")).isEqualTo(commutes);
    }
}
