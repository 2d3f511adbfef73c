package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.order.Ordering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.progress.ByTypes;
import org.mssr.dsl.internal.reduction.Interpreter;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Recursion;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.tests.support.Programs;

class SystemPropertiesTest {
    private static final int LIMIT = 3000;

    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    private static FileAnalysis.CheckedSystem wellTyped(String text) {
        FileAnalysis file = Programs.typeCheck(text);
        assertThat(file.diagnostics()).as(text).isEmpty();
        return file.systems().get(0);
    }

    private static Verdict.Kind explore(Definition system, boolean reduces) {
        return Exploration.of(system, new Exploration.Options(100 * LIMIT, reduces, states -> {}))
                .kind();
    }

    /** The paper's two progress theorems. */
    @Property(tries = 2500, seed = Seeds.FIXED)
    void whatTypesOrOrderCallFreeIsFree(@ForAll("seeds") long seed) {
        String text = RandomSystems.any(new Random(seed));
        FileAnalysis.CheckedSystem system = wellTyped(text);
        boolean byTypes = ByTypes.provesFree(system.typing(), () -> {});
        boolean byOrder = !Recursion.hasLoop(system.definition())
                && Ordering.of(system.definition(), new Budget(Limit.TYPING, () -> {}))
                        .provesFree();
        Verdict.Kind truth = explore(system.definition(), false);
        String how = byTypes
                ? (text.lines().findFirst().orElseThrow().contains("exists") ? "types with a race" : "types")
                : byOrder ? (text.contains("take") ? "order with delegation" : "order") : Words.id(truth);
        Statistics.collect(how);
        Statistics.coverage(coverage -> Stream.of(
                        "types", "types with a race", "order", "order with delegation", "deadlock", "starvation")
                .forEach(kind -> coverage.check(kind).count(count -> count >= 5)));
        if (byTypes || byOrder) {
            assertThat(truth).as(text).isEqualTo(Verdict.Kind.DEADLOCK_FREE);
        }
    }

    @Property(tries = 2500, seed = Seeds.FIXED)
    void reducedExplorationAgreesWithTheDefinitions(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = random.nextInt(3) == 0 ? RandomSystems.any(random) : RandomSystems.untyped(random);
        Definition system = wellTyped(text).definition();
        Verdict.Kind truth = NaiveSearch.of(system, LIMIT);
        Assume.that(truth != Verdict.Kind.UNDECIDED);
        Statistics.collect(truth);
        Statistics.coverage(coverage -> Stream.of(
                        Verdict.Kind.DEADLOCK_FREE, Verdict.Kind.DEADLOCK, Verdict.Kind.STARVATION)
                .forEach(kind -> coverage.check(kind).percentage(share -> share > 5)));
        assertThat(explore(system, false)).as(text).isEqualTo(truth);
        assertThat(explore(system, true)).as(text).isEqualTo(truth);
    }

    /** Subject reduction: each thread of a run is one that typing has checked. Fidelity: each protocol allows each step. */
    @Property(tries = 1000, seed = Seeds.FIXED)
    void runsStayWellTypedAndFollowTheirProtocols(@ForAll("seeds") long seed) {
        String text = RandomSystems.any(new Random(seed));
        FileAnalysis.CheckedSystem system = wellTyped(text);
        Set<List<Object>> checked = system.typing().stops().stream()
                .map(SystemPropertiesTest::judgement)
                .collect(Collectors.toSet());
        Map<String, GlobalType> protocols = new HashMap<>();
        system.typing()
                .opened()
                .forEach(open -> protocols.put(
                        open.name(),
                        GlobalType.of(open.protocol().projection().orElseThrow().graph())));
        Optional<Diagnostic> end = Interpreter.run(system.definition(), seed, 30, new Interpreter.Listener() {
            @Override
            public void print(String line) {}

            @Override
            public void step(TraceStep step, Reduction reduction, List<ThreadState> threads) {
                threads.forEach(thread -> assertThat(checked).as(text).contains(judgement(thread)));
                if (reduction.thread().step() instanceof Step.Send send) {
                    Communication message =
                            new Communication(reduction.thread().subject().role(), send.peer(), send.label());
                    protocols.compute(reduction.thread().subject().session().name(), (name, protocol) -> {
                        assertThat(protocol.allows(message)).as(text).isTrue();
                        return protocol.after(message);
                    });
                }
            }
        });
        assertThat(end.map(Diagnostic::code).orElse(Code.LIMIT)).as(text).isIn(Code.LIMIT, Code.DEADLOCK);
    }

    /** Where a thread stands, and what each of its endpoints has to do next. */
    private static List<Object> judgement(ThreadState thread) {
        return List.of(
                thread.step().origin().span(),
                thread.endpoints().stream()
                        .map(endpoint -> List.of(
                                endpoint.position().kind(),
                                endpoint.position().byKey().keySet()))
                        .toList());
    }
}
