package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;

class DataTest {
    private static final String COUNTED = """
            process Give(c, n) { if (n > 0) { c[B] ! m(n); Give(c, n - 1); } }
            process Take(c, n) { if (n != 0) { c[A] ? m(x); Take(c, n - 1); } }
            system M { new s; par { Give(s[A], %d); Take(s[B], %d); } }
            """;

    @TempDir
    private Path folder;

    private Cli check(String program, String format) throws IOException {
        return Cli.run("check", "--max-states", 500, "--format", format, Cli.write(folder, "a.mssr", program));
    }

    private static JsonObject system(Cli result) {
        return result.json().getAsJsonArray("systems").get(0).getAsJsonObject();
    }

    @Test
    void aRealDeadlockHasTheTraceThatHappens() {
        assertThat(Programs.check(COUNTED.formatted(2, 3)).diagnostics())
                .singleElement()
                .satisfies(error -> assertThat(error.trace().steps())
                        .filteredOn(step -> step.sender() != null)
                        .map(TraceStep::text)
                        .containsExactly("m(int)", "m(int)"));
    }

    @Test
    void aDeadlockThatTheDataRulesOutIsAWarning() throws IOException {
        Cli result = check(COUNTED.formatted(3, 3), "json");
        assertThat(result.each("code")).containsExactly("data-dependent");
        assertThat(result.status()).isZero();
        assertThat(system(result).get("verdict").getAsString()).isEqualTo("deadlock-free");
        assertThat(system(result).has("proviso")).isFalse();
    }

    @Test
    void theWarningMarksTheIfThatGoesTheOtherWay() {
        assertThat(Programs.problems("""
                system M { new s; let n = 1; if (n < 0) { s[A][B] ! m; } if (n > 0) { print(n); } }
                """)).containsExactly("data-dependent@if (n < 0)");
    }

    @Test
    void aDeadlockThatCannotBeConfirmedSaysWhatItRestsOn() throws IOException {
        Cli result = check(COUNTED.formatted(9999, 9999), "json");
        assertThat(result.each("code")).containsExactly("deadlock");
        assertThat(system(result).getAsJsonArray("conditions")).hasSize(1);
        assertThat(check(COUNTED.formatted(9999, 9999), "text").out()).contains("rests on the `if` on line 2");
    }

    @Test
    void aFreeSystemWithTooManyValuesSaysWhatHasToChange() throws IOException {
        String program = """
                process Count(c, n) { if (n < 0) { c[B] ! m; } else { Count(c, n + 1); } }
                system M { new s; let start = 0; if (start == 0) { print(0); } par { Count(s[A], 0); s[B][A] ? m; } }
                """;
        Cli result = check(program, "json");
        assertThat(result.status()).isZero();
        assertThat(system(result).get("verdict").getAsString()).isEqualTo("deadlock-free");
        assertThat(system(result).getAsJsonArray("conditions"))
                .singleElement()
                .satisfies(
                        place -> assertThat(place.getAsJsonObject().get("line").getAsInt())
                                .isOne());
        assertThat(check(program, "text").out()).contains("for nobody to starve, the outcome of the `if` on line 1");
    }

    @Test
    void aLoopWithoutMessagesStarvesItsPeer() {
        assertThat(Programs.verdict("""
                protocol P { roles A, B; A -> B: m; }
                process Spin(c, n) { if (n > 0) { Spin(c, n); } else { c[B] ! m; } }
                system M { new s: P; par { Spin(s[A], 1); s[B][A] ? m; } }
                """)).isEqualTo("starvation/exploration");
    }

    @Test
    void aCounterInAnotherMutexCostsNoStates() {
        String program = """
                import std.sync.*;
                process Tick(m, n) { Lock(m); Store(m, n); Unlock(m); print(n); Tick(m, n + 1); }
                process Wait(m, done) { m[Server] ! lock; m[Server] ? ok(v); Unlock(m); if (v == 0) { Wait(m, done); } else { done[B] ! m; } }
                system M {
                  new flag: Mutex<2>; new count: Mutex<1>; new done;
                  par {
                    MutexServer<2>(flag[Server], 0); MutexServer<1>(count[Server], 0); Tick(count[User[1]], 0);
                    Wait(flag[User[1]], done[A]); done[B][A] ? m;
                    { Lock(flag[User[2]]); Store(flag[User[2]], %d); Unlock(flag[User[2]]); }
                  }
                }
                """;
        Verdict raised = Programs.check(program.formatted(1)).systems().get(0).verdict();
        assertThat(raised.kind()).isEqualTo(Verdict.Kind.DEADLOCK_FREE);
        assertThat(raised.conditions()).isEmpty();
        assertThat(Programs.verdict(program.formatted(0))).isEqualTo("starvation/exploration");
    }

    @Test
    void valuesAreFollowedThroughADelegatedEndpoint() {
        assertThat(Programs.problems("""
                system M { new s; new t; new u; par {
                  s[A][B] ! take(t[X], t[Y]);
                  { s[B][A] ? take(x, y); par { x[Y] ! m(2); { y[X] ? m(n); if (n != 2) { u[A][B] ! m; } } } }
                } }
                """)).containsExactly("data-dependent@if (n != 2)");
    }

    @Test
    void valuesSettleWhatBothArmsLeaveUndecided() {
        String program = """
                import std.sync.*;
                process Fill(tx, n) { if (n > 0) { Send(tx, n); Fill(tx, n - 1); } }
                system M { new c: Channel<1, 3>; par { ChannelServer<1, 3>(c[Server]); Fill(c[Tx[1]], %d); } }
                """;
        assertThat(Programs.verdict(program.formatted(3))).isEqualTo("deadlock-free/exploration");
        assertThat(Programs.verdict(program.formatted(4))).isEqualTo("undecided/exploration");
    }

    @Test
    void aConditionWithoutAValueIsAnError() {
        assertThat(Programs.problems("system M { new s; let n = 0; if (1 / n > 0) { s[A][B] ! m; } }"))
                .containsExactly("evaluation@1 / n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c[A] ? m;",
                "c[B] ! m;",
                "Typed(c);",
                "Bare(c);",
                "new t: Pass; par { t[A][B] ! m(c); { t[B][A] ? m(x); Typed(x); } }"
            })
    void whatComesOutOfAQueueIsNoEndpoint(String use) {
        assertThat(Programs.problems("""
                protocol P { roles A, B; A -> B: m; }
                protocol Pass { roles A, B; A -> B: m(P[B]); }
                process Typed(c: P[B]) { c[A] ? m; }
                process Bare(c) { c[A] ? m; }
                system M { let c = head([]); %s }
                """.formatted(use))).containsExactly("payload-type@c");
    }
}
