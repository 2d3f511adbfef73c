package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.ide.internal.features.Folding;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ide.internal.features.Rename;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.tests.support.Programs;

class BuffersSelectAndSortsTest {
    private static final String POST = """
            protocol Post</** What is sent. */ type Item = int, type Tag = bool> { roles From, To; From -> To: item(Item, Tag); }
            process Send<type Load = int>(c: Post<Item = Load>[From], load: Load) { c[To] ! item(load, true); }
            """;

    private static final String SELECT = """
            protocol Call { roles Client, Server; buffer 2; Client -> Server: ask; Server -> Client: answer; }
            process Both(c: Call[Client], d: Call[Server]) {
              select {
                c[Server] ! ask { d[Client] ? ask; }
                d[Client] ? ask { c[Server] ! ask; }
              }
              d[Client] ! answer;
              select { c[Server] ? answer; }
            }
            """;

    private static Editing at(String text, String marked) {
        assertThat(text).contains(marked.replace("^", ""));
        return new Editing(text.replace(marked.replace("^", ""), marked));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol P { roles A, B; b^ }                                    | B,buffer
            protocol P { roles A, B; A -> B: m; bu^ }                        |
            protocol P<Room> { roles A, B; buffer R^ }                       | Room
            process Q(c) { sel^ }                                            | select
            process Q(c) { ti^ }                                             |
            process Q(c) { select { ^ } }                                    | c,for,if,timeout
            process Q(c) { select { timeout { ti^ } } }                      |
            process Q(select) { select[A] ? m { ti^ } }                      |
            process Q(c: Post[From], d: Post[To]) { select { c[To] ! item(1, true); d[^ } }    | From
            process Q(c: Post[From], d: Post[To]) { select { timeout; c[To] ! ^ } }            | item
            protocol P<t^                                                    | type
            protocol P = Post<I^                                             | 'Item = '
            protocol P = Post<Item = int, T^                                 | 'Tag = ,true'
            protocol P = Post<Item = int, I^                                 |
            protocol P = Post<Item = s^                                      | string
            type Stock = "a.B"; protocol P = Post<Item = Sto^                | Stock
            system S { Send<L^ }                                             | 'Load = '
            protocol P<type Good> { roles A, B; A -> B: m(G^ }               | Good
            process Q<N, type Good>(c: G^                                    | Good
            process Q<type Good, type Goods = G^                             | Good
            process Q<type Good>(c: Post<Item = Post<Tag = Good>[To]>[^      | From,To
            process Q<type Good = int>(c: Post<Item = Good>[From]) { c[To] ! ^ } | item
            """)
    void proposes(String text, String expected) {
        assertThat(new Editing(POST + text).proposals())
                .isEqualTo(expected == null ? List.of() : List.of(expected.split(",")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol P { roles A; buffer 2; }                              | protocol roles buffer
            protocol P { roles A; buffer (K); }                            | protocol roles buffer
            protocol P { roles buffer; buffer -> B: buffer; }              | protocol roles
            protocol P { roles buffer[1..2]; buffer[1] -> B: m; }          | protocol roles
            process P() { select { timeout; timeout {} } }                 | process select timeout timeout
            process select(timeout) { buffer(timeout); select(); }         | process
            process P() { for (timeout in 1..2) { rec select {} } }        | process for in rec
            process P<type T = int>() {}                                   | process type int
            """)
    void theWordsAreKeywordsOnlyWhereTheyAreNoNames(String text, String keywords) {
        assertThat(styled(text, Highlighting.Style.KEYWORD)).isEqualTo(keywords);
    }

    @Test
    void anEndpointMayHaveSuchAName() {
        String text = "process P(select) { select[A] ! m; } local L { timeout ! n; }";
        assertThat(styled(text, Highlighting.Style.ROLE)).isEqualTo("A timeout");
        assertThat(styled(text, Highlighting.Style.LABEL)).isEqualTo("m n");
    }

    private static String styled(String text, Highlighting.Style style) {
        return Highlighting.of(text).stream()
                .filter(run -> run.style() == style)
                .map(run -> text.substring(run.start(), run.end()))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol P{roles A;buffer(K+1)*(2)-1;}              | protocol P { roles A; buffer (K + 1) * (2) - 1; }
            protocol P{roles A;buffer- K-1;}                    | protocol P { roles A; buffer -K - 1; }
            process P(){select{c[A]?m;timeout{}}select ();}     | process P() { select { c[A] ? m; timeout {} } select(); }
            process P< N,type T=< Q< 1 > > >(){R< T=Q[A] >();}  | process P<N, type T = <Q<1>>>() { R<T = Q[A]>(); }
            """)
    void formats(String messy, String tidy) {
        assertThat(Formatter.format(Programs.parse(messy))).contains(tidy + "\n");
    }

    @Test
    void hoversExplainThem() {
        String buffered = "const K = 2; protocol P { roles A, B; buffer K + 1; A -> B: m; }";
        assertThat(at(buffered, "^buffer").hover()).contains("buffer K + 1;", "can wait");
        assertThat(at(buffered, "buffer ^K").hover()).contains("const K = 2;");
        assertThat(at(buffered, "protocol ^P").hover()).contains("buffered");
        String select = "process Q(c) { select { c[A] ? m; timeout { print(1); } } }";
        assertThat(at(select, "^select").hover()).contains("first of its sends and receives");
        assertThat(at(select, "^timeout").hover()).contains("at any time");
        assertThat(at(POST, "<^Item = Load").hover()).contains("type Item = int", "each use of Post", "What is sent");
    }

    @Test
    void foldsASelectAndListsSortParameters() {
        assertThat(Folding.of(new Source("a", "process Q() {\nselect {\ntimeout {\n}\n}\n}")))
                .extracting(Span::line)
                .containsExactly(1, 2, 3);
        assertThat(Outline.of(Programs.parse(POST)).get(0).children())
                .extracting(Outline::name)
                .containsExactly("Item", "Tag", "From", "To");
    }

    @ParameterizedTest
    @CsvSource({
        "type ^Item, Item, Cargo",
        "<^Item = Load, Item, select",
        "load: ^Load, Load, Item",
        "c[^To], To, buffer"
    })
    void renames(String marked, String name, String newName) {
        Editing editing = at(POST, marked);
        editing.rename(newName);
        assertThat(editing.project.text(Editing.FILE)).isEqualTo(POST.replace(name, newName));
    }

    @ParameterizedTest
    @CsvSource({"? ^answer, answer", "! ^ask, ask", "d[^Client], Client"})
    void theBranchesOfASelectBelongToTheirProtocol(String marked, String name) {
        Editing editing = at(SELECT, marked);
        editing.rename("timeout");
        assertThat(editing.project.text(Editing.FILE)).isEqualTo(SELECT.replace(name, "timeout"));
    }

    @Test
    void eachEndpointOfASelectHasItsOwnType() {
        assertThat(at(SELECT, "^c[Server] ! ask").hover()).contains("Server ! ask");
        assertThat(at(SELECT, "^d[Client] ? ask").hover()).contains("Client ? ask");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            select { c[A] ? ^yse; c[A] ? no; timeout { Q(c); } }   | Change to
            ^select { c[A] ? yes; timeout { Q(c); } }               | Add
            """)
    void fixesASelect(String statement, String title) {
        Editing editing = new Editing(
                "protocol P { roles A, B; buffer 1; choice { A -> B: yes; A -> B: no; } } process Q(c: P[B]) { "
                        + statement + " }");
        editing.applyFix(title);
        assertThat(editing.problems()).isEmpty();
    }

    @Test
    void aSortParameterCannotTakeTheNameOfAnother() {
        assertThatThrownBy(() -> at(POST, "type ^Item").rename("Tag")).isInstanceOf(Rename.Refusal.class);
    }

    @Test
    void renamesAConstantInACapacity() {
        Editing editing = new Editing("const ^K = 2; protocol P { roles A, B; buffer K * K; A -> B: m; }");
        editing.rename("buffer");
        assertThat(editing.project.text(Editing.FILE)).contains("buffer buffer * buffer;");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol P = Post<^Itme = string>;                                                        | Change to
            system S { ^new s: Post<Item = string>; s[To][From] ? item; }                             | Write a process
            const N = *; protocol P<type T = string> { roles ^A, B[1..N]; A -> B[1..N]: m(T); }       | Write a process
            """)
    void aFixAddsNoProblem(String text, String title) {
        Editing editing = new Editing(POST + text);
        editing.applyFix(title);
        assertThat(editing.problems()).allMatch(problem -> problem.startsWith("unfinished-channel@new"));
    }
}
