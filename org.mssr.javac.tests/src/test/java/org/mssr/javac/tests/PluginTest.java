package org.mssr.javac.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.javac.tests.Compilation.Message;

class PluginTest {
    private static final String DROPS = "void drops(Buyer.SendPurchase s) throws Exception { s.sendPurchase(); }";

    @TempDir
    Path folder;

    private List<String> messages(String members) throws IOException {
        return new Compilation(folder)
                .add("Use", members).run().stream().map(Message::text).toList();
    }

    @Test
    void eachFindingNamesTheRoleAndTheStateAndSaysWhatToDo() throws IOException {
        assertThat(messages("""
                void all(ShopSession shop, Clerk.ReceiveCommitOrAbort clerk) throws Exception {
                    var buyer = shop.buyer();
                    buyer.sendPurchase().receivePrice();
                    buyer.sendPurchase();
                    shop.courier();
                    shop.buyer().close();
                    clerk.receive(abort -> 1, other -> 2);
                }"""))
                .containsExactly(
                        "error: [mssr] Buyer's state SendOkOrQuit is dropped, but Buyer has to act there. Call sendOk or sendQuit on the next() of Price on every path, or close() it to give up.",
                        "error: [mssr] Buyer's state SendPurchase is used twice: it was used up on line 3. Go on from the state that that step returned.",
                        "error: [mssr] the endpoint of Courier is never closed when it stops in state SendDeliver, so the others may wait for it for ever. Open it in a try-with-resources.",
                        "error: [mssr] Buyer is claimed twice: its endpoint, in state SendPurchase, was handed out on line 2. Claim it once and pass its state on.",
                        "error: [mssr] this handler of Clerk's state ReceiveCommitOrAbort is in the position of Commit, but its parameter abort is named after Abort. Give the handlers by name, as in on -> on.abort(...), or put them in the protocol's order.");
    }

    @Test
    void pathsAreMergedWhereTheyJoin() throws IOException {
        String ifs = IntStream.range(0, 200)
                .mapToObj(i -> "if (b[" + i + "]) { s = s.sendItem(" + i + "); }")
                .collect(Collectors.joining());
        assertThat(messages("void many(Source.Flow s, boolean[] b) throws Exception {" + ifs + "\ns.sendDone(); }"))
                .singleElement()
                .asString()
                .contains("ReceiveTotal is dropped");
    }

    @Test
    void aMethodWithTooManyCasesIsLeftAlone() throws IOException {
        String aliases = IntStream.range(0, 40)
                .mapToObj(i -> "var a" + i + " = coin() ? s : null;")
                .collect(Collectors.joining());
        assertThat(messages("void many(Source.Flow s) {" + aliases + "}" + DROPS))
                .hasSize(1);
    }

    @Test
    void aMethodThatDoesNotCompileGetsOnlyJavacsError() throws IOException {
        assertThat(messages(
                        "void broken(Buyer.SendPurchase s) throws Exception { missing(s.sendPurchase()); }\n" + DROPS))
                .satisfiesExactly(
                        first -> assertThat(first).contains("cannot find symbol"),
                        second -> assertThat(second).contains("is dropped"));
    }

    @Test
    void askingForThePluginReportsNothingTwice() throws IOException {
        assertThat(new Compilation(folder)
                        .add("Use", DROPS)
                        .with("-Xplugin:mssr")
                        .with("-proc:none")
                        .run())
                .hasSize(1);
    }

    @Test
    void correctCodeGetsNoWarningEither() throws IOException {
        assertThat(new Compilation(folder)
                        .add("Use", "void pays(Buyer.SendOkOrQuit s) throws Exception { s.sendOk(); }")
                        .with("-Xlint:all,-path")
                        .with("-Werror")
                        .run())
                .isEmpty();
    }
}
