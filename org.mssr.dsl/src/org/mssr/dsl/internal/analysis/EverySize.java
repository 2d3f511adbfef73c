package org.mssr.dsl.internal.analysis;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.mssr.dsl.internal.counting.SizeOrder;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.progress.Progress;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.typing.Typing;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.SystemDefinition;

/**
 * Checks a declaration that depends on open sizes. The plain expansion of the smallest sizes comes first, and finds most
 * mistakes. Then counting proves the rest. Where it cannot, more sizes are tried for an error, for as long as they are cheap.
 */
final class EverySize {
    private static final int FIRST_EXCESS = 2;
    private static final int LAST_EXCESS = 40;
    private static final int MOST_TRIALS = 100;
    private static final long MOST_STATEMENTS = 250_000;
    private static final long MOST_STATES = 200_000;

    /** How often the analyses may report on their work. Projection does so far more often than it expands a statement. */
    private static final long MOST_REPORTS = 100_000;

    /** Ends the search through larger sizes. */
    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Enough() {
            super(null, null, false, false);
        }
    }

    final List<Size> sizes;
    private final Source file;
    private final Declaration declaration;
    private final List<Trial> first = new ArrayList<>();

    EverySize(Source file, Declaration declaration, List<Size> sizes) {
        this.file = file;
        this.declaration = declaration;
        this.sizes = sizes;
    }

    /** The first of the smallest sizes at which it is wrong. A warning counts only if each of them has it. */
    Optional<Trial> checkSmallest(Runnable checkCancelled, Consumer<Diagnostic> problems) {
        for (Map<Size, Long> values : SizeOrder.upTo(sizes, FIRST_EXCESS)) {
            Trial trial = new Trial(file, declaration, values, statements -> checkCancelled.run());
            first.add(trial);
            if (!trial.isRight()) {
                trial.faults().forEach(problems);
                return Optional.of(trial);
            }
        }
        first.get(0).found.toList().stream()
                .filter(warning -> first.stream().allMatch(trial -> trial.found.has(warning)))
                .forEach(problems);
        return Optional.empty();
    }

    /** What editors show. */
    Trial typical(Runnable checkCancelled) {
        Map<Size, Long> values = Maps.toMap(sizes, Size::typical);
        return first.stream()
                .filter(trial -> trial.sizes.equals(values))
                .findFirst()
                .orElseGet(() -> new Trial(file, declaration, values, statements -> checkCancelled.run()));
    }

    private Counted counted() {
        // A fixed size is the same in each trial, and an open one is not.
        Set<Size> fixed = new LinkedHashSet<>(first.get(0).expander.fixedSizes());
        first.forEach(trial -> fixed.retainAll(trial.expander.fixedSizes()));
        return new Counted(file, declaration, List.copyOf(Sets.union(new LinkedHashSet<>(sizes), fixed)));
    }

    /** For a type or a process that is right at the smallest sizes. Returns whether it is at all. */
    boolean proveTypes(Settings settings, Consumer<Diagnostic> problems) {
        try {
            counted().proveTypes(settings::checkCancelled);
            return true;
        } catch (Unproved | Budget.Exhausted unknown) {
            searchOn(settings, unknown, problems);
            return false;
        }
    }

    /** For a system that is well typed at the smallest sizes. */
    Verdict decide(Settings settings, Consumer<Runnable> withModel, Consumer<Diagnostic> problems) {
        List<Diagnostic> warnings = new ArrayList<>();
        for (Trial trial : first) {
            Optional<Verdict> failure = failureAt(trial, settings.exploration(), warnings::add, problems);
            if (failure.isPresent()) {
                return failure.get();
            }
        }
        AtomicReference<Verdict> verdict = new AtomicReference<>();
        withModel.accept(() -> {
            try {
                verdict.set(counted().decide(settings, problems));
            } catch (Unproved | Budget.Exhausted unknown) {
                verdict.set(searchOn(settings, unknown, problems));
            }
        });
        if (verdict.get().kind() != Verdict.Kind.DEADLOCK_FREE) {
            return verdict.get();
        }
        warnings.stream().limit(1).forEach(problems);
        return verdict.get().forEvery(sizes);
    }

    private Optional<Verdict> failureAt(
            Trial trial, Exploration.Options options, Consumer<Diagnostic> warnings, Consumer<Diagnostic> problems) {
        Map<String, Long> values = Size.byName(trial.sizes);
        if (!trial.isRight()) {
            trial.faults().forEach(problems);
            return Optional.of(
                    new Verdict(declaration.getName(), trial.failure(), Verdict.Procedure.TYPES, 0, null).at(values));
        } else if (!(declaration instanceof SystemDefinition)) {
            return Optional.empty();
        }
        Typing typing = trial.typing.orElseThrow();
        List<Diagnostic> found = new ArrayList<>();
        Verdict verdict =
                Progress.decide(typing.definition(), typing, options, problem -> found.add(problem.atSizes(values)));
        boolean isFree = verdict.kind() == Verdict.Kind.DEADLOCK_FREE;
        found.forEach(isFree ? warnings : problems);
        return isFree ? Optional.empty() : Optional.of(verdict.at(values));
    }

    private Verdict searchOn(Settings settings, RuntimeException unknown, Consumer<Diagnostic> problems) {
        List<Map<Size, Long>> right = new ArrayList<>(Lists.transform(first, trial -> trial.sizes));
        Effort effort = new Effort(settings);
        try {
            for (Map<Size, Long> values :
                    Iterables.limit(Iterables.skip(SizeOrder.upTo(sizes, LAST_EXCESS), first.size()), MOST_TRIALS)) {
                Trial trial = new Trial(file, declaration, values, effort::expanding);
                List<Diagnostic> found = new ArrayList<>();
                Exploration.Options options = new Exploration.Options(settings.maxStates(), true, effort::exploring);
                Optional<Verdict> failure = failureAt(trial, options, warning -> {}, found::add);
                if (failure.filter(verdict -> verdict.kind() != Verdict.Kind.UNDECIDED)
                        .isPresent()) {
                    found.forEach(problems);
                    return failure.get();
                } else if (failure.isPresent()) {
                    break;
                }
                right.add(values);
                effort.nextTrial();
            }
        } catch (Enough tooLarge) {
            settings.checkCancelled();
        }
        problems.accept(undecided(unknown, right));
        return new Verdict(declaration.getName(), Verdict.Kind.UNDECIDED, Verdict.Procedure.EXPLORATION, 0, null);
    }

    private Diagnostic undecided(RuntimeException unknown, List<Map<Size, Long>> right) {
        Span name = Locations.nameOf(declaration);
        String subject = "`" + declaration.getName() + "`";
        List<String> tried = sizes.size() == 1
                ? List.of(sizes.get(0) + " = " + sizes.get(0).least() + " to "
                        + Iterables.getLast(right).get(sizes.get(0)))
                : Lists.transform(right, values -> "(" + Diagnostic.sizesText(Size.byName(values)) + ")");
        Diagnostic limit = Diagnostic.error(
                        Code.LIMIT,
                        name,
                        subject + " is right for " + Words.and(tried) + ", but is not proved " + Size.forEvery(sizes))
                .asWarning();
        if (unknown instanceof Unproved unproved) {
            return limit.also(unproved.reason().span(), unproved.reason().text())
                    .withHint((unproved.asymmetric().isPresent()
                                    ? "use an open size only as `1..N`, and indices only in `==`, `!=`, `in` and sets. Or "
                                    : "to check it at one size, ")
                            + "give the constant a value.");
        }
        Diagnostic exceeded = ((Budget.Exhausted) unknown).diagnostic(name, "counting its members");
        return limit.withNote(exceeded.message() + ".").withHint(exceeded.hint());
    }

    /** The work that all larger sizes have taken together. */
    private static final class Effort {
        private final Settings settings;
        private long reports;
        private long earlierStatements;
        private long earlierStates;
        private long statements;
        private long states;

        Effort(Settings settings) {
            this.settings = settings;
        }

        void expanding(long soFar) {
            statements = soFar;
            check();
        }

        void exploring(long soFar) {
            states = Math.max(states, soFar);
            check();
        }

        void nextTrial() {
            earlierStatements += statements;
            earlierStates += states;
            statements = 0;
            states = 0;
        }

        private void check() {
            settings.checkCancelled();
            if (++reports > MOST_REPORTS
                    || earlierStatements + statements > MOST_STATEMENTS
                    || earlierStates + states > MOST_STATES) {
                throw new Enough();
            }
        }
    }
}
