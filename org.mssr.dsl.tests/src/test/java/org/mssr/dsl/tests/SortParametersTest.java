package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.tests.support.Programs;

class SortParametersTest {
    private static final String BOX = """
        protocol Reply { roles From, To; From -> To: answer(string); }
        protocol Box<Users, type Item = int> {
          roles Keeper, User[1..Users];
          rec Serve { exists { for (i in 1..Users) { User[i] -> Keeper: put(Item); } } continue Serve; }
        }
        process Put<Users, Me, type Item = int>(user: Box<Users, Item = Item>[User[Me]], item: Item) { user[Keeper] ! put(item); }
        service Show<Users, type Item = int>(c: Box<Users, Item = Item>[Keeper]) {
          exists { for (i in 1..Users) { c[User[i]] ? put(x) { print(x); } } }
          Show<Users>(c);
        }
        """;

    private static String system(String box, String threads) {
        return BOX + "system Main { new b: " + box + "; par { " + threads + " } }";
    }

    @Test
    void aCallReadsItsSortsFromTheProtocolBeforeTheData() {
        assertThat(Programs.run(system("Box<1>", "Show<1>(b[Keeper]); Put<1, 1>(b[User[1]], 7);"), 1))
                .containsExactly("7");
        assertThat(Programs.run(system("Box<1, Item = real>", "Show<1>(b[Keeper]); Put<1, 1>(b[User[1]], 7);"), 1))
                .containsExactly("7.0");
        assertThat(Programs.problems(system("Box<1, Item = string>", "Show<1>(b[Keeper]); Put<1, 1>(b[User[1]], 7);")))
                .containsExactly("payload-type@7");
        assertThat(Programs.problems(system("Box<1, Item = string>", "Show<1, Item = int>(b[Keeper]);")))
                .containsExactly("payload-type@b[Keeper]");
    }

    @Test
    void anEndpointStaysLinear() {
        String ask = BOX + """
        service Answer(c) { exists { c[User[1]] ? put(reply) { reply[To] ! answer("hello"); } } Answer(c); }
        system Main {
          new b: Box<1, Item = Reply[From]>;
          par { Answer(b[Keeper]); { new r: Reply; Put<1, 1>(b[User[1]], r[From]); r[To][From] ? answer(text); print(text); } }
        }
        """;
        assertThat(Programs.run(ask, 1)).containsExactly("hello");
        assertThat(Programs.verdict(ask)).startsWith("deadlock-free");
        assertThat(Programs.problems(system("Box<1, Item = Reply[From]>", "Show<1>(b[Keeper]);")))
                .singleElement()
                .asString()
                .startsWith("unfinished-channel");
    }

    @Test
    void countingKeepsTheSorts() {
        String every = "const N = *;"
                + system(
                        "Box<N, Item = string>",
                        "Show<N>(b[Keeper]); for (i in 1..N) { b[User[i]][Keeper] ! put(\"x\"); }");
        assertThat(Programs.problems(every)).isEmpty();
        assertThat(Programs.check(every).systems().get(0).verdict().forEvery()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        protocol X = Box<1, Itme = int>;                                               | unknown-name@Itme
        protocol X = Box<1, Item = int, Item = bool>;                                  | duplicate-name@Item = bool
        protocol X = Box<1, Item = X[Keeper]>;                                         | unguarded-recursion@X
        protocol P<type T> { roles A, B; A -> B: m(T); } protocol X = P;               | payload-type@P
        protocol P<type T> { roles A, B; A -> B: m(T); } system S { print(P); }        | payload-type@P
        protocol P<type T> { roles A, B; A -> B: m(T[A]); }                            | unknown-name@T
        protocol P<type T = U, type U = int> { roles A, B; A -> B: m(T); }             | unknown-name@U
        protocol P<type T = P[A]> { roles A, B; A -> B: m(T); }                        | unguarded-recursion@T
        protocol P<type T = int> { roles A, B; A -> B: m(P<T = P<T = T>[A]>[A]); }     | unguarded-recursion@P<T = P<T = T>[A]>
        process Drop<type T>(x: T) {} system S { Drop(1 + 1); }                        | payload-type@Drop(1 + 1)
        """)
    void aMistakeIsReportedOnce(String text, String problem) {
        assertThat(Programs.problems(BOX + text)).containsExactly(problem);
    }
}
