package org.mssr.scribble.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;

/**
 * Scribble lets statements follow a loop that never ends if other roles do them, since each role has its own order.
 * MSSR has one order for all, so they move in front of the loop. No role's view changes.
 */
final class Sequencing {
    private final Budget budget;

    Sequencing(Budget budget) {
        this.budget = budget;
    }

    List<Term> arrange(List<Term> block) {
        List<Term> done = new ArrayList<>();
        for (Term written : block) {
            append(done, written.withBlocks(this::arrange));
        }
        return done;
    }

    private void append(List<Term> done, Term next) {
        budget.spend(1);
        Term last = done.isEmpty() ? null : done.get(done.size() - 1);
        if (last == null || last instanceof Term.Transfer) {
            done.add(next);
            return;
        }
        last.exits().filter(Term.Jump::isCall).findFirst().ifPresent(call -> {
            throw new Failure(
                    Diagnostic.error(Code.UNGUARDED_RECURSION, call.span(), "a recursive `do` has to come last")
                            .also(next.span(), "this follows it"));
        });
        List<Term> endless = last.tree().filter(Sequencing::isEndless).toList();
        boolean isApart = !endless.isEmpty()
                && next.exits().findAny().isEmpty()
                && endless.stream().allMatch(loop -> Collections.disjoint(loop.roles(), next.roles()));
        if (isApart
                && Collections.disjoint(last.roles(), next.roles())
                && next.tree().noneMatch(Sequencing::isEndless)) {
            done.add(done.size() - 1, next);
        } else if (isApart && isEndless(last) && isEndless(next)) {
            done.set(done.size() - 1, together((Term.Loop) last, (Term.Loop) next));
        } else if (isApart
                && last instanceof Term.Branching
                && last.exits().findAny().isEmpty()) {
            done.set(done.size() - 1, last.withBlocks(branch -> arrange(Term.concat(branch, List.of(next)))));
        } else if (last.completes()) {
            done.add(next);
        } else {
            throw new Failure(Diagnostic.error(Code.UNREACHABLE, next.span(), "this can never happen")
                    .also(last.span(), "no path gets past this"));
        }
    }

    private static boolean isEndless(Term term) {
        return term instanceof Term.Loop
                && !term.completes()
                && term.exits().findAny().isEmpty();
    }

    /** One loop that does a round of the simpler of the two at the start of each round of the other. */
    private static Term together(Term.Loop first, Term.Loop second) {
        Term.Loop simple = isSimple(second) ? second : first;
        Term.Loop other = simple == second ? first : second;
        if (!isSimple(simple) || other.tree().skip(1).anyMatch(Term.Loop.class::isInstance)) {
            throw Refusals.unsupported(second.span(), "two endless loops with choices that run side by side");
        }
        return other.withBlocks(body ->
                Term.concat(simple.body().subList(0, simple.body().size() - 1), body));
    }

    private static boolean isSimple(Term.Loop loop) {
        return loop.tree().skip(1).allMatch(term -> term instanceof Term.Transfer || term instanceof Term.Jump);
    }
}
