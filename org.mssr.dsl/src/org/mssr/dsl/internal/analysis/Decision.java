package org.mssr.dsl.internal.analysis;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.progress.Progress;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Typing;

/** How the progress of a well-typed system is decided. */
@FunctionalInterface
interface Decision {
    /** Below this many states, exploration is done sooner than counting has started. */
    long STATES_BEFORE_COUNTING = 4000;

    /** {@code withModel} runs what has to read the model. */
    Verdict decide(Settings settings, Consumer<Runnable> withModel, Consumer<Diagnostic> problems);

    /** Explores the plain expansion, and counts the members as soon as that grows large. */
    static Decision plainFirst(Typing typing, Counted counted) {
        return (settings, withModel, problems) -> {
            AtomicReference<Optional<Verdict>> byCounting = new AtomicReference<>();
            LongConsumer onProgress = states -> {
                settings.onProgress().accept(states);
                if (states > STATES_BEFORE_COUNTING
                        && byCounting.get() == null
                        && counted.hasSizes()
                        && settings.countsFixedSizes()) {
                    withModel.accept(() -> byCounting.set(counted.tryToDecide(settings, problems)));
                    byCounting.get().ifPresent(verdict -> {
                        throw new Overtaken();
                    });
                }
            };
            try {
                return Progress.decide(
                        typing.definition(),
                        typing,
                        new Exploration.Options(settings.maxStates(), true, onProgress),
                        problems);
            } catch (Overtaken overtaken) {
                return byCounting.get().orElseThrow();
            }
        };
    }

    /** For a system whose plain expansion has been given up. */
    static Decision countingFirst(String name, Counted counted) {
        return (settings, withModel, problems) -> {
            AtomicReference<Verdict> verdict = new AtomicReference<>();
            withModel.accept(() ->
                    verdict.set(counted.tryToDecide(settings, problems).orElseGet(() -> {
                        Trial plain = counted.expand(settings::checkCancelled);
                        plain.faults().forEach(problems);
                        return plain.typing
                                .filter(typing -> plain.isRight())
                                .map(typing ->
                                        Progress.decide(typing.definition(), typing, settings.exploration(), problems))
                                .orElse(new Verdict(name, plain.failure(), Verdict.Procedure.TYPES, 0, null));
                    })));
            return verdict.get();
        };
    }
}
