package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mssr.dsl.internal.countedsystems.CrowdSearch.Finding;
import org.mssr.dsl.internal.counting.SizeOrder;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.reduction.Verdict;

/**
 * Decides progress at every size. A search that keeps only lower bounds covers all sizes at once. If that finds
 * something, exact searches either show it at some size, or tell how far each class has to be counted.
 */
public final class CountedProgress {
    /** The sizes of the exact searches that the counts are refined by. */
    private static final int[] LESSONS = {6, 12, 24, 48, 96};

    /** Beyond any number in the program, refining goes on only while it has taken fewer states. */
    private static final int CHEAP_STATES = 50_000;

    /**
     * The answer for a system.
     *
     * @param problem an error or a warning, or null
     * @param sizes the least at which it has the problem
     * @param bound see {@link Verdict}
     */
    public record Result(Verdict.Kind kind, long states, Diagnostic problem, Map<Size, Long> sizes, Long bound) {}

    private final SampledProgram program;
    private final Crowd crowd;
    private final Tolerance tolerance;
    private final Long bound;
    private Span doubt;

    private CountedProgress(SampledProgram program, FollowedValues followed, Exploration.Options options, Long bound) {
        this.program = program;
        this.crowd = new Crowd(program, followed);
        this.tolerance = new Tolerance(program.many(), options);
        this.bound = bound;
    }

    /** Expects a system that {@link CountedTyping} accepts. Throws {@link Unproved}. */
    public static Result decide(SampledProgram program, Exploration.Options options) {
        Definition small = program.with(program.few(), program::root);
        Long bound = small.channelBound();
        CountedProgress bothArms = new CountedProgress(program, FollowedValues.Uniform.NONE, options, bound);
        if (small.closure().stream()
                .flatMap(process -> process.steps().stream())
                .noneMatch(Step::isIfOnData)) {
            return bothArms.refine();
        }
        if (bothArms.isFreeAtEverySize()) {
            return bothArms.free();
        }
        Result real = new CountedProgress(program, new SampledValues(small, program.budget()), options, bound).refine();
        boolean isFixed = program.sizes().stream().noneMatch(Size::isOpen);
        return real.kind == Verdict.Kind.DEADLOCK_FREE && isFixed && !bothArms.crowd.scenes.stage.slack.hasBuffers()
                ? new Result(
                        real.kind, real.states, bothArms.withOtherData(small).orElse(null), real.sizes, bound)
                : real;
    }

    /** The warning for a system of fixed sizes that only its data keeps from a deadlock. */
    private Optional<Diagnostic> withOtherData(Definition system) {
        Population population = Population.exactly(program.sizes(), Maps.toMap(program.sizes(), Size::least));
        try {
            return new CrowdSearch(crowd, population, -1, tolerance)
                    .run()
                    .flatMap(finding -> Lists.reverse(finding.path()).stream()
                            .filter(step -> step.effect().isOpen())
                            .findFirst()
                            .map(step -> Diagnostic.error(
                                            Code.DATA_DEPENDENT,
                                            step.layout()
                                                    .infoAt(step.option().mover())
                                                    .span(),
                                            "`" + system.name()
                                                    + "` is free with its data, but other data would get stuck")
                                    .asWarning()
                                    .also(finding.span(), "a thread would wait here")
                                    .also(system.origin().span(), "in this system")));
        } catch (Budget.Exhausted tooMany) {
            return Optional.empty();
        }
    }

    private Result free() {
        return new Result(Verdict.Kind.DEADLOCK_FREE, tolerance.visited(), null, Map.of(), bound);
    }

    private Result refine() {
        List<Size> sizes = program.sizes();
        int reached = 0;
        for (int lesson = 0; !isFreeAtEverySize(); lesson++) {
            boolean isPastBounds = lesson > 1 && LESSONS[lesson - 1] > program.largestBound();
            if (lesson == LESSONS.length || isPastBounds && tolerance.visited() > CHEAP_STATES) {
                return leastFailure(reached);
            }
            long members = LESSONS[lesson];
            Map<Size, Long> values = Maps.toMap(
                    sizes, size -> size.isOpen() ? Math.max(members, size.least()) : Math.min(members, size.least()));
            reached = (int) members * sizes.size();
            Population population = Population.exactly(sizes, values);
            CrowdSearch exact = new CrowdSearch(crowd, population, -1, tolerance);
            boolean isWhole = sizes.stream().allMatch(size -> !size.isOpen() && size.least() <= members);
            if (isWhole || !isFree(exact)) {
                return leastFailure(reached);
            }
            tolerance.learnFrom(exact, population, lesson % 2 == 1);
        }
        return free();
    }

    private boolean isFreeAtEverySize() {
        return Population.covering(program.sizes(), program.many()).stream()
                .allMatch(population -> isFree(new CrowdSearch(crowd, population, -1, tolerance)));
    }

    private boolean isFree(CrowdSearch search) {
        try {
            Optional<Finding> finding = search.run();
            finding.ifPresent(found -> doubt = found.span());
            return finding.isEmpty();
        } catch (Budget.Exhausted tooMany) {
            return false;
        }
    }

    private Result leastFailure(int excess) {
        for (Map<Size, Long> sizes : SizeOrder.upTo(program.sizes(), excess)) {
            Population population = Population.exactly(program.sizes(), sizes);
            long before = tolerance.visited();
            Optional<Finding> finding = new CrowdSearch(crowd, population, -1, tolerance).run();
            if (finding.isPresent()) {
                Diagnostic problem = CrowdReplay.confirm(crowd, population, finding.get())
                        .orElseThrow(() -> Unproved.obstacle(finding.get().span(), "a thread may wait here for ever"));
                return new Result(finding.get().kind(), tolerance.visited() - before, problem, sizes, bound);
            }
        }
        if (program.sizes().stream().noneMatch(Size::isOpen)) {
            return free();
        } else if (doubt == null) {
            tolerance.giveUp();
        }
        throw Unproved.obstacle(doubt, "at a larger size, a thread may wait here for ever");
    }
}
