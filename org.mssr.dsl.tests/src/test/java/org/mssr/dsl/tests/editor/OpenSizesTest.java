package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ide.internal.features.QuickFixes;
import org.mssr.dsl.tests.support.Programs;

/** Each editor feature on sizes that are left open, and on messages with a set. */
class OpenSizesTest {
    private static final String PROTOCOLS = """
            /** How many. */
            const N = 2..*;
            protocol Vote {
              roles Chair, Voter[1..N];
              Chair -> Voter[1..N]: motion(string);
              Voter[1..N] -> Chair: ballot(bool);
              choice {
                Chair -> Voter[1..N]: carried;
                Chair -> Voter[1..N]: lost;
              }
            }
            protocol Bids {
              roles Seller, Bidder[1..N];
              continue Open<1..N>;
              state Open<Left> {
                if (Left == {}) { continue Open<1..N>; }
                exists {
                  for (i in Left) {
                    Bidder[i] -> Seller: bid(int) { Seller -> Bidder[i]: noted; continue Open<Left - {i}>; }
                    Bidder[i] -> Seller: pass { continue Open<Left - {i}>; }
                  }
                }
              }
            }
            """;
    private static final String PROGRAM = PROTOCOLS + """
            process Lead(c: Vote[Chair]) {
              c[Voter[1..N]] ! motion("tea");
              c[Voter[1..N]] ? ballot(all);
              c[Voter[(1..N) - {}]] ! carried;
            }
            """;

    private static Editing at(String marked) {
        return new Editing(PROGRAM.replaceFirst(Pattern.quote(marked.replace("^", "")), marked));
    }

    private static List<String> fixes(Editing editing) {
        return editing
                .project
                .read(models -> QuickFixes.in(models, Editing.FILE, editing.offset, editing.offset))
                .stream()
                .map(offer -> offer.fix().title())
                .toList();
    }

    @Test
    void formatting() {
        String messy = "const N=*;const K = 2 .. * ;const L=K*2;local P{M [ ( 1 .. N )-{ 1 } ]?m;M[ { } ]!n;}";
        assertThat(Formatter.format(Programs.parse(messy))).contains("""
                const N = *;
                const K = 2..*;
                const L = K * 2;
                local P { M[(1..N) - {1}] ? m; M[{}] ! n; }
                """);
        assertThat(Formatter.format(Programs.parse(PROGRAM))).contains(PROGRAM);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            const N = 2..*; const K = *;                 | const:K 2:N const:K
            protocol P { M[(1..N) - {i}] -> H: m; }      | protocol:K M:R 1:N H:R m:L
            protocol P { H -> M[S + {i}]: m; }           | protocol:K H:R M:R m:L
            local L { M[S] ? m; M[S - {i}] ! n; }        | local:K M:R m:L M:R n:L
            local L { } process P(c) { c[M[S]] ? m(x); } | local:K process:K M:R m:L
            """)
    void highlighting(String text, String expected) {
        assertThat(Highlighting.of(text).stream()
                        .map(run -> text.substring(run.start(), run.end()) + ":"
                                + run.style().name().charAt(0)))
                .containsExactly(expected.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            const K = ^                                                                      | N Vote Bids * false true
            process P(c: Vote[Chair]) { c[^ }                                                | Voter[1..N]
            process P(c: Vote[Chair]) { c[Voter[1..N]] ! ^ }                                 | motion
            process P(c: Vote[Chair]) { c[Voter[(1..N) - {}]] ! ^ }                          | motion
            process P(c: Vote[Chair]) { c[Voter[1..N]] ! motion(""); c[Voter[1..N]] ? ^ }    | ballot
            process P(c: Vote[Chair]) { c[Voter[1..N]] ! motion(""); c[Voter[1..N]] ? ballot; c[Voter[1..N]] ! ^ } | carried lost
            process P(c: Bids[Seller]) { c[^ }                                               | Bidder
            process P(c: Bids[Seller]) { exists { for (i in 1..N) { c[Bidder[i]] ? ^ } } }   | bid pass
            """)
    void completion(String text, String expected) {
        assertThat(new Editing(PROTOCOLS + text).proposals()).containsExactlyInAnyOrder(expected.split(" "));
    }

    @Test
    void completionAtAFixedSizeHasTheSetAndItsMembers() {
        assertThat(new Editing(PROTOCOLS.replace("2..*", "2") + "process P(c: Vote[Chair]) { c[^ }").proposals())
                .containsExactly("Voter[1..N]", "Voter[1]");
    }

    @Test
    void hovers() {
        assertThat(at("Voter[1..^N]").hover())
                .isEqualTo("```mssr\nconst N = 2..*;\n```\n\nStands for every size from 2\\.\n\nHow many\\.");
        assertThat(new Editing("const ^N = *;").hover()).contains("every size from 1");
        assertThat(new Editing("const ^N = 3;").hover()).doesNotContain("every");
        assertThat(at("? ^ballot").hover()).contains("Voter[1..N] -> Chair: ballot(bool)");
        assertThat(at("Chair, ^Voter").hover()).contains("Chair ! ballot");
    }

    @ParameterizedTest
    @CsvSource({"const ^N, N", "c[^Voter, Voter", "? ^ballot, ballot", "! ^motion, motion", ": ^carried, carried"})
    void renaming(String marked, String old) {
        Editing editing = at(marked);
        editing.rename("Renamed");
        assertThat(editing.project.text(Editing.FILE)).isEqualTo(PROGRAM.replaceAll("\\b" + old + "\\b", "Renamed"));
    }

    @Test
    void outline() {
        assertThat(Outline.of(Programs.parse(PROGRAM)).get(0).whole().text()).isEqualTo("const N = 2..*;");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            roles ^Chair   | c[Voter[1..N]] ? ballot(value);
            Chair, ^Voter  | process PlayVoter(c) {
            roles ^Seller  | PlaySellerOpen<Left - {i}>(c);
            """)
    void aWrittenProcessFitsEverySize(String marked, String expected) {
        Editing editing = at(marked);
        editing.applyFix("Write a process");
        String text = editing.project.text(Editing.FILE);
        assertThat(text).contains(expected);
        assertThat(editing.problems()).isEmpty();
        assertThat(Programs.problems(text.replace("2..*", "4"))).isEmpty();
    }

    @Test
    void aMisspeltLabelOfAMessageWithASetIsCorrected() {
        Editing editing = new Editing(PROGRAM.replace("? ballot", "? ^balot"));
        editing.applyFix("Change to 'ballot'");
        assertThat(editing.project.text(Editing.FILE)).isEqualTo(PROGRAM);
    }

    @Test
    void noFixIsOfferedThatWouldBeWrong() {
        String picks = "const N = 2..*; protocol P { roles ^H, M[1..N]; "
                + "choice { for (i in 1..N) { H -> M[i]: you { H -> M[(1..N) - {i}]: another; } } } }";
        assertThat(fixes(new Editing(picks))).isEmpty();
        String forgets =
                "const N = *; protocol P { roles H, M[1..N]; exists { for (i in 1..N) { M[i] -> H: a; M[i] -> H: b; } } }"
                        + " process Q(c: P[H]) { ^exists { for (i in 1..N) { c[M[i]] ? a; } } }";
        assertThat(fixes(new Editing(forgets))).isEmpty();
        assertThat(fixes(new Editing(forgets.replace("*", "1")))).containsExactly("Add the missing branch");
    }
}
