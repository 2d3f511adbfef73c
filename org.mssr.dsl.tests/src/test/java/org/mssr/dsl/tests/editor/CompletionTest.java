package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            process P(c: Shop[Seller]) { c[^ }                                           | Buyer Distributor
            process P(c: Shop[Seller]) { exists { c[Buyer] ? purchase { c[^] } } }       | Buyer
            process P(c: Shop[Seller]) { exists { c[Buyer] ? purchase; c[Distributor] ? ^ } } | deliver
            process P(c: Shop[Buyer]) { c[Seller] ! ^                                    | purchase
            process P(c: Shop[Buyer]) { c[Seller] ?^ }                                   |
            process P(c: Shop[Buyer]) { Start(c); if (true) { c[Seller] ! ^; } }         | ok quit
            process P(c: Shop[Buyer]) { Start(c); c[Seller] ! q^ }                       | quit
            process P(c) { c[Seller] ! ^ } system M { new s: Shop; P(s[Distributor]); }  | deliver
            process P(c: Decide) { c[Seller] ! ^ }                                       | ok quit
            system M { new s: Shop; s[^ }                                                | Seller Buyer Distributor
            system M { new s: Shop; par { s[Buyer][^ } }                                 | Seller
            system M { new s: Shop; Start(s[^ }                                          | Seller Buyer Distributor
            system M { new s: ^ }                                                        | Shop
            system M { let count = 1; print(co^ }                                        | count
            system M { St^ }                                                             | Start
            system M { pa^ }                                                             | par
            process P(c: Shop[^                                                          | Seller Buyer Distributor
            protocol P { roles A, B; A -> ^ }                                            | A B
            protocol P { roles A, B; rec Again { A -> B: m; continue ^ } }               | Again
            protocol P { roles A, B; A -> B: m(^ }                                       | P Shop Decide bool int real string
            protocol P { roles A, B; pa^ }                                               |
            const N = 1; pro^                                                            | process protocol
            // pro^                                                                      |
            """)
    void proposes(String text, String expected) {
        assertThat(Editing.withShop(text).proposals())
                .isEqualTo(expected == null ? List.of() : List.of(expected.split(" ")));
    }

    @Test
    void leavesTheProjectAsItWas() {
        Editing editing = Editing.withShop("process P(c: Shop[Buyer]) { c[Seller] ! ^wrong; }");
        editing.proposals();
        assertThat(editing.problems()).containsExactly("protocol-violation@c[Seller] ! wrong");
    }
}
