package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ide.internal.features.Rename;

class NavigationTest {
    private static final String USER = """
            import shop.Shop;
            import shop.Decide;
            process Finish(c: Decide) { c[Seller] ! ok; }
            process Buy(c: Shop[Buyer]) { shop.Start(c); Finish(c); }
            system M { new s: Shop; par { Buy(s[Buyer]); exists {
              s[Seller][Buyer] ? purchase { s[Seller][Buyer] ! price(1); choice { s[Seller][Buyer] ? ok; s[Seller][Buyer] ? quit; } }
              s[Seller][Distributor] ? deliver { s[Seller][Distributor] ! restock("tea"); }
            } } }
            """;

    private static Editing at(String marked) {
        return new Editing(USER.replaceFirst(Pattern.quote(marked.replace("^", "")), marked));
    }

    @ParameterizedTest
    @CsvSource({
        "c[^Seller], Seller",
        "Shop[^Buyer], Buyer",
        "shop.^Shop, Shop",
        "shop.St^art, Start",
        "! ^ok, ok",
        "? purchase^, purchase",
        "c: ^Decide, Decide"
    })
    void renameReachesEveryUseInEveryFile(String marked, String old) {
        Editing editing = at(marked);
        editing.rename("Renamed");
        assertThat(editing.problems()).isEmpty();
        assertThat(editing.project.text(Editing.FILE) + editing.project.text(Editing.LIBRARY))
                .isEqualTo((USER + Editing.SHOP).replaceAll("\\b" + old + "\\b", "Renamed"));
    }

    @ParameterizedTest
    @CsvSource({"c[^Seller], Buyer", "c[^Seller], choice", "c[^Seller], two words", "! ^ok, quit", "^process, x"})
    void renameRefusesWhatWouldBreakTheProgram(String marked, String newName) {
        assertThatThrownBy(() -> at(marked).rename(newName)).isInstanceOf(Rename.Refusal.class);
    }

    @Test
    void renameRefusesToCaptureAndToEditTheLibrary() {
        assertThatThrownBy(() -> new Editing("system M { let a = 1; let ^b = 2; print(a); }").rename("a"))
                .isInstanceOf(Rename.Refusal.class);
        assertThatThrownBy(() -> new Editing("import std.sync.*; protocol M = ^Mutex<1>;").rename("X"))
                .hasMessageContaining("outside");
    }

    @Test
    void hoversShowProjectionsAndRemainingTypes() {
        assertThat(at("Shop[^Buyer]").hover()).contains("local Shop_Buyer", "Seller ! purchase");
        assertThat(at("Finish(^c);").hover()).contains("Seller ! quit").doesNotContain("purchase");
        assertThat(at("^s[Seller][Distributor] ? deliver").hover()).contains("Buyer ? purchase");
        assertThat(at("? ^purchase").hover()).contains("Buyer -> Seller: purchase", "Asks");
        assertThat(new Editing(
                                "protocol P<N> { roles S, C[1..N]; exists ^All { for (i in 1..N) { C[i] -> S: m; } } } protocol Q = P<1>;")
                        .hover())
                .contains("local Q_All");
    }

    @Test
    void documentationStaysTextInAHover() {
        assertThat(at("new s: ^Shop").hover()).isEqualTo("```mssr\nprotocol Shop\n```\n\nA \\*shop\\* \\<b\\>\\.");
    }

    @Test
    void aChangeInOneFileReachesTheOthers() {
        Editing editing = at("^import");
        assertThat(editing.problems()).isEmpty();
        editing.project.put(Editing.LIBRARY, Editing.SHOP.replace("restock(string)", "restock(int)"));
        assertThat(editing.problems()).containsExactly("payload-type@\"tea\"");
        editing.project.put(Editing.LIBRARY, null);
        assertThat(editing.problems()).contains("unknown-name@shop.Shop");
        editing.project.put(Editing.LIBRARY, Editing.SHOP);
        assertThat(editing.problems()).isEmpty();
    }

    @Test
    void theNextChangeCancelsAnExploration() {
        Editing editing = new Editing(
                "process P() { new s; par { s[A][B] ! m; { s[B][A] ? m; par { P(); P(); } } } } system M { P(); }");
        assertThatThrownBy(() ->
                        editing.project.check(Editing.FILE, interim -> {}, () -> editing.project.put(Editing.FILE, "")))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void highlightingTellsRolesAndLabelsFromKeywords() {
        String text =
                "protocol P { roles A, B[1..N]; A -> B[i]: end(type: int); end; } /** d */ system M { c[B[i]] ! new; }";
        assertThat(Highlighting.of(text).stream()
                        .map(run -> text.substring(run.start(), run.end()) + ":"
                                + run.style().name().charAt(0)))
                .containsExactly(
                        "protocol:K roles:K A:R B:R 1:N A:R B:R end:L int:K end:K /**_d_*/:D system:K B:R new:L"
                                .replace(' ', '\n')
                                .replace('_', ' ')
                                .split("\n"));
    }

    @Test
    void aLocalTypeSharesItsProtocolsLabelsAndKeepsThoseThatItAdds() {
        String text = """
                protocol Few { roles From, To; From -> To: one; }
                local Ready { choice { From ? one; From ? two; } }
                process Take(c: Ready) { choice { c[From] ? one; c[From] ? two; } }
                """;
        for (String label : new String[] {"one", "two"}) {
            Editing editing = new Editing(text.replace("c[From] ? " + label, "c[From] ? ^" + label));
            editing.rename("other");
            assertThat(editing.project.text(Editing.FILE)).isEqualTo(text.replace(label, "other"));
        }
    }
}
