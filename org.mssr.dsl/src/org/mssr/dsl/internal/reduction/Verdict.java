package org.mssr.dsl.internal.reduction;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.Size;

/**
 * Whether a system can get stuck, and how that is known.
 *
 * @param states how many exploration visited, or 0
 * @param bound the smallest bound that stands in for an unbounded channel in the system, or null
 * @param conditions each {@code if} that the verdict rests on, because its values make too many states to follow
 * @param forEvery the open sizes, if the system is free at every value of them
 * @param sizes their least values at which it is not free
 */
public record Verdict(
        String system,
        Kind kind,
        Procedure by,
        long states,
        Long bound,
        List<Span> conditions,
        List<Size> forEvery,
        Map<String, Long> sizes) {
    /** One for fixed sizes. */
    public Verdict(String system, Kind kind, Procedure by, long states, Long bound, List<Span> conditions) {
        this(system, kind, by, states, bound, conditions, List.of(), Map.of());
    }
    /** One that rests on no {@code if}. */
    public Verdict(String system, Kind kind, Procedure by, long states, Long bound) {
        this(system, kind, by, states, bound, List.of());
    }

    public Verdict at(Map<String, Long> values) {
        return new Verdict(system, kind, by, states, bound, conditions, List.of(), values);
    }

    public Verdict forEvery(List<Size> open) {
        return new Verdict(system, kind, by, states, bound, conditions, open, Map.of());
    }

    /** Like "deadlock-free (by exploration of 12 states)". */
    public String describe(Function<Source, String> fileNames) {
        String how = by == Procedure.EXPLORATION ? "exploration of " + Words.count(states, "state") : Words.id(by);
        String within =
                bound == null ? "" : ", with a bound of " + Words.count(bound, "message") + " on an unbounded channel";
        String where = !forEvery.isEmpty()
                ? " " + Size.forEvery(forEvery)
                : sizes.isEmpty() ? "" : " for " + Diagnostic.sizesText(sizes);
        return Words.id(kind) + where + " (by " + how + within
                + proviso(fileNames).map("; "::concat).orElse("") + ")";
    }

    /** What the conditions mean for the verdict, if there are any. */
    public Optional<String> proviso(Function<Source, String> fileNames) {
        if (conditions.isEmpty()) {
            return Optional.empty();
        }
        List<String> places = conditions.stream()
                .map(condition -> "the `if` on line " + condition.line() + " of " + fileNames.apply(condition.source()))
                .distinct()
                .toList();
        return Optional.of(
                kind == Kind.DEADLOCK_FREE
                        ? "for nobody to starve, the outcome of " + Words.and(places) + " has to change in time"
                        : "this rests on " + Words.and(places));
    }

    /** The answers, which users see as {@link Words#id} spells them. */
    public enum Kind {
        DEADLOCK_FREE,
        DEADLOCK,
        STARVATION,
        ILL_TYPED,
        UNDECIDED
    }

    /** The procedures, the cheapest first. */
    public enum Procedure {
        TYPES,
        ORDER,
        EXPLORATION
    }
}
