package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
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
import org.mssr.dsl.internal.progress.Progress;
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

    static FileAnalysis.CheckedSystem wellTyped(String text) {
        FileAnalysis file = Programs.typeCheck(text);
        assertThat(file.diagnostics()).as(text).noneMatch(Diagnostic::isError);
        return file.systems().get(0);
    }

    private static String anySystem(Random random) {
        int kind = random.nextInt(10);
        return kind == 0
                ? RandomParcels.any(random)
                : kind < 6 ? RandomSystems.any(random, kind > 3) : RandomActors.any(random);
    }

    static Exploration.Options options(boolean reduces) {
        return new Exploration.Options(100 * LIMIT, reduces, states -> {});
    }

    static void cover(String kind, String... kinds) {
        Statistics.collect(kind);
        Statistics.coverage(coverage ->
                Stream.of(kinds).forEach(each -> coverage.check(each).count(count -> count >= 5)));
    }

    /** The paper's two progress theorems. */
    @Property(tries = 2500, seed = Seeds.FIXED)
    void whatTypesOrOrderCallFreeIsFree(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text =
                random.nextInt(10) == 0 ? RandomParcels.any(random) : RandomSystems.any(random, random.nextInt(3) == 0);
        FileAnalysis.CheckedSystem system = wellTyped(text);
        boolean byTypes = ByTypes.provesFree(system.typing().orElseThrow(), () -> {});
        boolean byOrder = !Recursion.hasLoop(system.definition())
                && Ordering.of(system.definition(), new Budget(Limit.TYPING, () -> {}))
                        .provesFree();
        Verdict.Kind truth = NaiveSearch.of(system.definition(), LIMIT);
        Assume.that(truth != Verdict.Kind.UNDECIDED);
        String how = byTypes && text.contains("gone")
                ? "types with gone"
                : byTypes
                        ? (text.lines().findFirst().orElseThrow().contains("exists") ? "types with a race" : "types")
                        : byOrder ? (text.contains("take") ? "order with delegation" : "order") : Words.id(truth);
        cover(
                how,
                "types",
                "types with gone",
                "types with a race",
                "order",
                "order with delegation",
                "deadlock",
                "starvation");
        if (byTypes || byOrder) {
            assertThat(truth).as(text).isEqualTo(Verdict.Kind.DEADLOCK_FREE);
        }
    }

    @Property(tries = 2500, seed = Seeds.FIXED)
    void reducedExplorationAgreesWithTheDefinitions(@ForAll("seeds") long seed) {
        String text = anySystem(new Random(seed));
        Definition system = wellTyped(text).definition();
        Verdict.Kind truth = NaiveSearch.of(system, LIMIT);
        Assume.that(truth != Verdict.Kind.UNDECIDED);
        Exploration.Result reduced = Exploration.of(system, options(true));
        cover(
                reduced.problem() == null ? "free" : reduced.problem().code().id(),
                "free",
                "deadlock",
                "starvation",
                "data-dependent");
        assertThat(reduced.kind()).as(text).isEqualTo(truth);
        assertThat(Exploration.of(system, options(false)).kind()).as(text).isEqualTo(truth);
    }

    @Property(tries = 1500, seed = Seeds.FIXED)
    void noRunGetsStuckInASystemThatIsCalledFree(@ForAll("seeds") long seed) {
        String text = anySystem(new Random(seed));
        FileAnalysis.CheckedSystem system = wellTyped(text);
        Verdict verdict =
                Progress.decide(system.definition(), system.typing().orElseThrow(), options(true), problem -> {});
        boolean isStuck =
                LongStream.range(0, 4).anyMatch(run -> endOfRun(system.definition(), seed + run) != Code.LIMIT);
        boolean isFree = verdict.kind() == Verdict.Kind.DEADLOCK_FREE;
        cover(isFree ? Words.id(verdict.by()) : isStuck ? "stuck" : "lucky", "types", "order", "exploration", "stuck");
        if (isStuck) {
            assertThat(verdict.kind()).as(text).isEqualTo(Verdict.Kind.DEADLOCK);
        }
    }

    /** A run that ends well counts like one that is stopped. */
    static Code endOfRun(Definition system, long seed) {
        return Interpreter.run(system, seed, 40, line -> {})
                .map(Diagnostic::code)
                .orElse(Code.LIMIT);
    }

    /** Subject reduction: each thread of a run is one that typing has checked. Fidelity: each protocol allows each step. */
    @Property(tries = 1000, seed = Seeds.FIXED)
    void runsStayWellTypedAndFollowTheirProtocols(@ForAll("seeds") long seed) {
        String text = RandomSystems.any(new Random(seed));
        FileAnalysis.CheckedSystem system = wellTyped(text);
        Set<List<Object>> checked = system.typing().orElseThrow().stops().stream()
                .map(SystemPropertiesTest::judgement)
                .collect(Collectors.toSet());
        Map<String, GlobalType> protocols = new HashMap<>();
        system.typing()
                .orElseThrow()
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
