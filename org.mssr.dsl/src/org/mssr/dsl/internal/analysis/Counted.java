package org.mssr.dsl.internal.analysis;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mssr.dsl.internal.countedsystems.CountedProgress;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.expansion.Counting;
import org.mssr.dsl.internal.expansion.Samples;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.mssr.Declaration;

/** The checks of one declaration that count its members. They read the model. */
public final class Counted {
    /** A family of a fixed size below this is cheap enough to expand. */
    private static final int LARGE = 5;

    /** Up to this size, a state for each set of members is still within reach. */
    private static final int EXPANDABLE = 8;

    private final Source file;
    private final Declaration declaration;
    private final List<Size> wanted;

    /** The sizes and the counts with which the types have been proved, or null. */
    private Counting proof;

    /** Counts all open sizes, and the large ones among the fixed. */
    Counted(Source file, Declaration declaration, Collection<Size> sizes) {
        this.file = file;
        this.declaration = declaration;
        this.wanted = sizes.stream()
                .filter(size -> size.isOpen() || size.least() >= LARGE)
                .toList();
    }

    boolean hasSizes() {
        return !wanted.isEmpty();
    }

    private <T> T attempt(Runnable checkCancelled, Function<Samples, T> afterTypes) {
        return Counting.attempt(declaration, wanted, checkCancelled, counting -> {
            if (counting.sizes().isEmpty()) {
                throw Unproved.obstacle(Locations.nameOf(declaration), "it has no members that can be counted");
            }
            Samples samples = new Samples(file, declaration, counting);
            samples.prove();
            proof = counting;
            return afterTypes.apply(samples);
        });
    }

    /** Throws {@link Unproved} or {@link Budget.Exhausted} unless it is well formed and well typed at every size. */
    void proveTypes(Runnable checkCancelled) {
        attempt(checkCancelled, Function.identity());
    }

    boolean hasRightTypes(Runnable checkCancelled) {
        try {
            proveTypes(checkCancelled);
            return true;
        } catch (Unproved | Budget.Exhausted unknown) {
            return false;
        }
    }

    /** The same for a system, and then its progress. */
    Verdict decide(Settings settings, Consumer<Diagnostic> problems) {
        return attempt(settings::checkCancelled, samples -> {
            // Counting takes each message as a rendezvous.
            if (!samples.typing().toleratesBuffers()) {
                throw Unproved.obstacle(
                        samples.buffer().orElseGet(this::span),
                        "with races, a buffer is counted only where its roles form a tree, with no delegation and no send in a `select`");
            } else if (samples.typing().isFree()) {
                return new Verdict(declaration.getName(), Verdict.Kind.DEADLOCK_FREE, Verdict.Procedure.TYPES, 0, null);
            }
            return verdictOf(CountedProgress.decide(samples, settings.exploration()), problems);
        });
    }

    private Verdict verdictOf(CountedProgress.Result result, Consumer<Diagnostic> problems) {
        Map<String, Long> sizes = Size.byName(result.sizes());
        Optional.ofNullable(result.problem())
                .map(problem -> problem.atSizes(sizes))
                .ifPresent(problems);
        return new Verdict(
                        declaration.getName(),
                        result.kind(),
                        Verdict.Procedure.EXPLORATION,
                        result.states(),
                        result.bound())
                .at(sizes);
    }

    Optional<Verdict> tryToDecide(Settings settings, Consumer<Diagnostic> problems) {
        try {
            List<Diagnostic> found = new ArrayList<>();
            Verdict verdict = decide(settings, found::add);
            // Only the plain search goes on beyond a channel's bound.
            if (verdict.kind() == Verdict.Kind.UNDECIDED
                    && wanted.stream().allMatch(size -> size.least() <= EXPANDABLE)) {
                return Optional.empty();
            }
            found.forEach(problems);
            return Optional.of(verdict);
        } catch (Unproved | Budget.Exhausted unknown) {
            return Optional.empty();
        }
    }

    /** The plain check, however large it gets. */
    Trial expand(Runnable checkCancelled) {
        return new Trial(file, declaration, Map.of(), statements -> checkCancelled.run());
    }

    /** Runs a system of fixed sizes whose types have been proved, and expands only what the run comes to. */
    public Optional<Diagnostic> run(Function<Definition, Optional<Diagnostic>> interpreter) {
        Budget budget = new Budget(Limit.COUNTING, () -> {});
        Samples all = new Samples(file, declaration, new Counting(proof.sizes(), proof.many(), false, budget));
        try {
            return all.with(Maps.toMap(proof.sizes(), Size::least), () -> interpreter.apply(all.root()));
        } catch (Budget.Exhausted exhausted) {
            return Optional.of(exhausted.diagnostic(span(), "running `" + declaration.getName() + "`"));
        }
    }

    public Span span() {
        return Locations.nameOf(declaration);
    }
}
