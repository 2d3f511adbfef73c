package org.mssr.dsl.internal.exploration;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Recursion;

/** Explores a system with both arms of each {@code if} on data, and where one of them may matter, again with values. */
public final class Exploration {
    /** {@code onProgress} gets the number of states now and then, and throws if the result is no longer wanted. */
    public record Options(long maxStates, boolean reduces, LongConsumer onProgress) {}

    /**
     * What exploration found.
     *
     * @param problem an error or a warning; null if there is none, or it is reported elsewhere
     * @param conditions see {@link Verdict}
     */
    public record Result(Verdict.Kind kind, long states, Diagnostic problem, List<Span> conditions) {}

    private final Definition system;
    private final Options options;
    private final boolean passesBounds;
    private final StateSearch.Outcome bothArms;

    private Exploration(Definition system, Options options, boolean passesBounds) {
        this.passesBounds = passesBounds;
        this.system = system;
        this.options = options;
        this.bothArms = StateSearch.of(system, FollowedValues.Uniform.NONE, options, passesBounds);
    }

    public static Result of(Definition system, Options options) {
        return of(new Exploration(system, options, false));
    }

    /** The same, but an unbounded channel that outgrows its bound goes on with "many" messages. */
    public static Result withLongQueues(Definition system, Options options) {
        return of(new Exploration(system, options, true));
    }

    private static Result of(Exploration exploration) {
        Result first = exploration.bothArms.result();
        if (exploration.bothArms.conditions().isEmpty()) {
            return first;
        }
        return switch (first.kind()) {
            case DEADLOCK, STARVATION -> exploration.confirmStuck(first);
            case DEADLOCK_FREE -> exploration.confirmFree(first);
            case UNDECIDED ->
                exploration.followed().flatMap(exploration::search).orElse(first);
            case ILL_TYPED -> first;
        };
    }

    /** Values only take runs away. That adds no deadlock, and starves a thread only if an {@code if} repeats for ever. */
    private Result confirmFree(Result free) {
        Set<Step> repeatable = bothArms.hasEndlessRun() ? Recursion.repeatableSteps(system) : Set.of();
        List<Span> conditions = bothArms.conditions().stream()
                .filter(repeatable::contains)
                .map(condition -> condition.origin().span())
                .distinct()
                .toList();
        return conditions.isEmpty()
                ? free
                : followed().flatMap(this::search).orElse(new Result(free.kind(), free.states(), null, conditions));
    }

    private Result confirmStuck(Result stuck) {
        List<Replay.Move> tests =
                bothArms.path().stream().filter(Replay.Move::isTest).toList();
        if (tests.isEmpty()) {
            return stuck;
        }
        Optional<FollowedValues> followed = followed();
        Optional<Result> real = followed.flatMap(this::search);
        if (real.isPresent() && real.get().kind() != Verdict.Kind.DEADLOCK_FREE) {
            return real.get();
        }
        Replay.Move test = followed.flatMap(values ->
                        Replay.firstImpossible(system, bothArms.path(), new Threads(values, this::checkCancelled)))
                .orElse(tests.get(tests.size() - 1));
        // To depend on the data is what the library's `WaitUntil` is for.
        Diagnostic warning = test.span().source().libraryFile().isPresent() ? null : dataDependent(stuck, test);
        return real.map(free -> new Result(free.kind(), free.states(), warning, List.of()))
                .orElseGet(() -> unconfirmed(stuck, test));
    }

    private Diagnostic dataDependent(Result stuck, Replay.Move test) {
        String danger = stuck.kind() == Verdict.Kind.DEADLOCK ? "deadlock" : "starve a thread";
        Diagnostic hang = stuck.problem();
        Diagnostic warning = Diagnostic.error(
                        Code.DATA_DEPENDENT,
                        test.span(),
                        "`" + system.name() + "` is free with its data, but other data would get stuck: it could "
                                + danger)
                .asWarning()
                .saying("the trace needs this to be " + test.outcome() + ", where the data makes it " + !test.outcome())
                .also(hang.span(), "then " + hang.primary().text())
                .withTrace(hang.trace().steps())
                .withHint("if the real program can have other data, make both arms safe.");
        Span home = system.origin().span();
        return test.span().source() == home.source() ? warning : warning.also(home, "in this system");
    }

    private static Result unconfirmed(Result stuck, Replay.Move test) {
        Diagnostic error = stuck.problem()
                .also(test.span(), "this rests on this `if` being " + test.outcome())
                .withNote("both arms of the `if` on line " + test.span().line() + " were taken, since its values make"
                        + " too many states to follow. If they rule this out, use smaller ones or raise --max-states.");
        return new Result(stuck.kind(), stuck.states(), error, List.of(test.span()));
    }

    private Optional<FollowedValues> followed() {
        try {
            return Optional.of(
                    FollowedValues.reachingConditions(system, new Budget(Limit.TYPING, this::checkCancelled)));
        } catch (Budget.Exhausted tooLarge) {
            return Optional.empty();
        }
    }

    /** Empty if there are too many states. */
    private Optional<Result> search(FollowedValues values) {
        StateSearch.Outcome outcome = StateSearch.of(system, values, options, passesBounds);
        return outcome.isCutShort() ? Optional.empty() : Optional.of(outcome.result());
    }

    private void checkCancelled() {
        options.onProgress.accept(0);
    }
}
