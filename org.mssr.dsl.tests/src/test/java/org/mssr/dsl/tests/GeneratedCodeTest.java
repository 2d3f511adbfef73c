package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.JavaCode;
import org.mssr.dsl.tests.support.Snapshots;

class GeneratedCodeTest {
    @TempDir
    Path folder;

    private JavaCode fromCase(String name) throws IOException {
        return new JavaCode(folder, Files.readString(Cli.CASES.resolve(name + ".mssr")));
    }

    @Test
    void everyCaseWithoutErrorsCompiles() throws IOException {
        JavaCode code = new JavaCode(folder, "");
        int generated = 0;
        for (Path file : SourceFiles.under(Cli.CASES)) {
            String text = Files.readString(file).replaceAll("(?m)^package .*", "");
            if (text.startsWith("// expect: ok")) {
                Path copy = Cli.write(folder, file.getFileName().toString(), "package case" + generated++ + ";" + text);
                assertThat(Cli.run("generate", copy, "--out", code.sources()).status())
                        .isZero();
            }
        }
        assertThat(generated).isGreaterThan(20);
        assertThat(code.compile()).isEmpty();
    }

    @Test
    void anyNamesAndCommentsCompile() throws IOException {
        String program = """
                package java.class.int;
                type Texts = "java.util.List<String>";
                type Dates = "java.util.Map<java.util.Date, ? extends java.sql.Date[]>";
                type Time = "java.time.Duration";
                type Small = "byte";
                /** <b> & @deprecated {@link x} \\u002a/ `a}b` *\\/ é */
                protocol Session {
                  roles R, X, Endpoint, Turn, Duration, Override, String, Message, End, open, close, r, _, Protocol, List[1..2], java, 甲;
                  rec Endpoint {
                    exists SessionSession {
                      /** \\u000a */ R -> X: orEnd(next: int, index: real, timeout: Time, hashCode: bool, class: Texts, turn: Dates);
                      R -> X: message(Small) { X -> R: toString(<Session>); }
                      R -> X: Message(R: string, r: string);
                      Endpoint -> X: end;
                      Turn -> X: end { X -> Turn: X(Session[R]); }
                      for (i in 1..2) { List[i] -> X: Optional(index: int); }
                      Duration -> X: _; Override -> X: __; String -> X: _1; Message -> X: handler; End -> X: exception;
                      open -> X: var; close -> X: record; r -> X: yield; _ -> X: null; Protocol -> X: 乙; java -> X: lang; 甲 -> X: 甲;
                    }
                    continue Endpoint;
                  }
                }
                local Object { Object ? object(Object); choice { Turn ! turn; Object ! turn; } }
                """;
        assertThat(new JavaCode(folder, program).compile()).isEmpty();
    }

    @Test
    void theShopReadsAsReviewed() throws IOException {
        Path sources = fromCase("protocols/shop").sources().resolve("demo/shop");
        for (String name : List.of("Seller", "Visitors", "ShopSession")) {
            Snapshots.verify(name + ".java.txt", Files.readString(sources.resolve(name + ".java")));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "session.buyer().sendDeliver()",
                "session.buyer().sendPurchase().sendOk()",
                "session.visitors().seller()",
                "((Seller.SendPrice) null).sendPrice(\"dear\")",
                "session.seller().receive(purchase -> 1)"
            })
    void misuseDoesNotCompile(String misuse) throws IOException {
        JavaCode shop = fromCase("protocols/shop");
        String start = "var session = ShopSession.open(); return ";
        assertThat(shop.compile(
                        "import demo.shop.*;", start + "session.seller().receive(purchase -> 1, deliver -> 2);"))
                .isEmpty();
        assertThat(shop.compile("import demo.shop.*;", start + misuse + ";")).contains("Use.java", "1 error");
    }

    @Test
    void delegatesEndpointsAndCarriesUserTypes() throws Exception {
        JavaCode code = new JavaCode(folder, """
                type Names = "java.util.List<String>";
                protocol Buy { roles Client, Shop; Client -> Shop: order(Names, real); Client -> Shop: card(int); }
                local Payment { Client ? card(int); }
                protocol HandOver { roles Shop, Bank; Shop -> Bank: take(rest: Payment, whole: Buy[Client], kind: <Buy>); }
                """);
        Object result =
                code.run("import buy.BuySession; import handover.HandOverSession; import payment.Payment;", """
                var buy = BuySession.open();
                var hand = HandOverSession.open();
                pool.submit(() -> buy.client().sendOrder(java.util.List.of("tea"), 1.5).sendCard(42));
                var bank = pool.submit(() -> {
                    var take = hand.bank().receiveTake();
                    return take.rest().receiveCard().value() + " " + take.whole() + " " + take.kind().open().shop();
                });
                var start = buy.shop();
                String wrong = "";
                try { Payment.adopt(start); } catch (IllegalArgumentException expected) { wrong = "refused"; }
                var order = start.receiveOrder();
                hand.shop().sendTake(Payment.from(order.next()), BuySession.open().client(), BuySession.PROTOCOL);
                start.close();
                try { order.next().receiveCard(); } catch (IllegalStateException expected) { wrong += " twice"; }
                return order.value1() + " " + order.value2() + " " + bank.get() + " " + wrong;
                """);
        assertThat(result).isEqualTo("[tea] 1.5 42 Client in state SendOrder Shop in state ReceiveOrder refused twice");
    }

    @Test
    void anEndpointFitsALocalTypeThatIsReadyForMoreAndSendsLess() throws Exception {
        JavaCode code = new JavaCode(folder, """
                protocol Few { roles A, B; A -> B: one(int); choice { B -> A: yes; B -> A: no; } }
                protocol Many { roles A, B; choice { A -> B: one(int) { B -> A: yes; } A -> B: three; } }
                local Ready { choice { A ? one(int) { A ! yes; } A ? two; } }
                """);
        Object result = code.run("import few.FewSession; import many.ManySession; import ready.Ready;", """
                var few = FewSession.open();
                pool.submit(() -> few.a().sendOne(7).receive());
                String got = Ready.from(few.b()).receive(on -> on
                        .one(one -> one.value() + " " + one.next().sendYes())
                        .two(two -> "two"));
                try { Ready.adopt(ManySession.open().b()); } catch (IllegalArgumentException unfit) { got += " refused"; }
                return got;
                """);
        assertThat(result).isEqualTo("7 B in state End refused");
    }

    @Test
    void aFamilysClassesDoNotDependOnItsSize() throws IOException {
        String pool = Files.readString(Cli.CASES.resolve("families/pool.mssr"));
        Path small = new JavaCode(folder.resolve("small"), pool).sources().resolve("demo/pool/pool8");
        JavaCode large = new JavaCode(folder.resolve("large"), pool.replace("Pool<8>", "Pool<200>"));
        assertThat(small.toFile().list())
                .containsExactlyInAnyOrder("Client.java", "Clients.java", "Server.java", "Pool8Session.java");
        for (String name : List.of("Client.java", "Clients.java", "Server.java")) {
            assertThat(large.sources().resolve("demo/pool/pool8").resolve(name))
                    .hasSameTextualContentAs(small.resolve(name));
        }
        assertThat(large.compile()).isEmpty();
    }

    @Test
    void membersThatDifferGetTheirOwnTypes() throws Exception {
        JavaCode code = new JavaCode(folder, """
                protocol Ring { roles Node[1..3]; for (i in 1..3) { Node[i] -> Node[i % 3 + 1]: token(int); } }
                protocol Pick { roles Boss, W[1..2];
                  choice { for (i in 1..2) { Boss -> W[i]: go { Boss -> W[3 - i]: rest; } } }
                  exists { W[1] -> Boss: done(int) { W[2] -> Boss: done(string); } W[2] -> Boss: done(string) { W[1] -> Boss: done(int); } } }
                """);
        Object result = code.run("import ring.*; import pick.*;", """
                var ring = RingSession.open();
                for (int i : new int[] {2, 3}) {
                    pool.submit(() -> { var token = ring.nodeFrom2(i).receiveToken(); return token.next().sendToken(token.value() * 10 + token.next().index()); });
                }
                var back = ring.node1().sendToken(1).receiveToken();
                var pick = PickSession.open();
                pool.submit(() -> pick.w1().receive(go -> go.next(), rest -> rest.next()).sendDone(5));
                pool.submit(() -> pick.w2().receive(go -> go.next(), rest -> rest.next()));
                Object done = pick.boss().sendGo(2).sendRest().receive(one -> one.value() + " from " + one.index(), two -> two.value());
                return back.value() + " from " + back.index() + ", " + done;
                """);
        assertThat(result).isEqualTo("123 from 3, 5 from 1");
    }

    @Test
    void anEditElsewhereRenamesNoState() throws IOException {
        String before = "protocol P { roles A, B, C; A -> B: x; B -> A: y; A -> B: x; }";
        Path old = new JavaCode(folder.resolve("old"), before).sources().resolve("p/A.java");
        Path edited = new JavaCode(folder.resolve("new"), before.replace("C;", "C; C -> A: hello; C -> B: hello;"))
                .sources()
                .resolve("p/A.java");
        for (Path file : List.of(old, edited)) {
            assertThat(file).content().contains("class SendX ", "class ReceiveY ", "class SendXAfterY ");
        }
    }

    @Test
    void largeProtocolsStayWithinTheClassFilesLimits() throws IOException {
        String branches = IntStream.range(0, 300)
                .mapToObj(i -> "A -> B: m" + i + "(int);")
                .collect(Collectors.joining());
        String program =
                "protocol Long { roles A, B; for (i in 1..1000) { A -> B: m(int); } } protocol Wide { roles A, B; choice { "
                        + branches + " } }";
        assertThat(new JavaCode(folder, program).compile()).isEmpty();
    }
}
