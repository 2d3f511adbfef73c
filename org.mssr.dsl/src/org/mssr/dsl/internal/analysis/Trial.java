package org.mssr.dsl.internal.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.expansion.Expander;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Recursion;
import org.mssr.dsl.internal.typing.Typing;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.SystemDefinition;

/** One declaration, expanded and typed by itself for one value of each open size. */
final class Trial {
    final Map<Size, Long> sizes;
    final Expander expander;
    final Diagnostics found = new Diagnostics();
    Optional<TypeName> type = Optional.empty();

    /** Also if it has errors. */
    Optional<Typing> typing = Optional.empty();

    private boolean isExpanded;
    private LongSupplier typingSteps = () -> 0;

    /** {@code onWork} gets the number of statements expanded and typed so far now and then, and may throw. */
    Trial(Source file, Declaration declaration, Map<Size, Long> sizes, LongConsumer onWork) {
        this.sizes = sizes;
        Runnable check = () -> onWork.accept(statements() + typingSteps.getAsLong());
        this.expander = new Expander(file, sizes, found, check);
        Optional<Definition> process = Optional.empty();
        if (declaration instanceof SessionType session) {
            type = expander.expandType(session);
            isExpanded = type.flatMap(TypeName::projection).isPresent();
        } else if (declaration instanceof Constant constant) {
            isExpanded = expander.evaluate(constant).isPresent();
        } else {
            process = declaration instanceof SystemDefinition system
                    ? expander.expandSystem(system)
                    : expander.expandProcess((ProcessDefinition) declaration);
            isExpanded = process.isPresent();
        }
        Recursion.check(expander.definitions(), found);
        process.filter(Trial::isCheckedAlone).ifPresent(definition -> {
            Budget steps = new Budget(Limit.TYPING, check);
            typingSteps = steps::spent;
            typing = typeCheck(definition, steps, found);
            isExpanded = typing.isPresent() && typing.get().isWellTyped();
        });
    }

    /** A process with a parameter that has no sort is checked at its calls instead. */
    static boolean isCheckedAlone(Definition process) {
        return process.parameters().stream().allMatch(parameter -> parameter.sort() != null);
    }

    /** Empty if it meets the limit. */
    static Optional<Typing> typeCheck(Definition definition, Budget budget, Consumer<Diagnostic> problems) {
        try {
            return Optional.of(Typing.of(definition, budget, problems));
        } catch (Budget.Exhausted exhausted) {
            problems.accept(exhausted.diagnostic(definition.origin().span(), "`" + definition.name() + "`"));
            return Optional.empty();
        }
    }

    private long statements() {
        return expander.statements();
    }

    boolean isRight() {
        return isExpanded && !found.hasErrors();
    }

    /** The verdict on a system that is not right. */
    Verdict.Kind failure() {
        return failureOf(found);
    }

    /** The verdict on a system that has not passed typing, with all that has been found. */
    static Verdict.Kind failureOf(Diagnostics found) {
        boolean isLimit =
                !found.hasErrors() && found.toList().stream().anyMatch(problem -> problem.code() == Code.LIMIT);
        return isLimit ? Verdict.Kind.UNDECIDED : Verdict.Kind.ILL_TYPED;
    }

    /** Its errors and limits, with the sizes. */
    List<Diagnostic> faults() {
        return found.toList().stream()
                .filter(problem -> problem.isError() || problem.code() == Code.LIMIT)
                .map(problem -> problem.atSizes(Size.byName(sizes)))
                .toList();
    }
}
