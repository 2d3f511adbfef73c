package org.mssr.scribble.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;

/** Brings choices into the form that MSSR has, where each branch starts with its own message from the chooser. */
final class Choices {
    private final Budget budget;

    Choices(Budget budget) {
        this.budget = budget;
    }

    /** Leaves the branches that start with a loop or a jump, which only {@link Automaton} can resolve. */
    List<Term> normalise(List<Term> block) {
        List<Term> result = new ArrayList<>();
        for (Term written : block) {
            Term term = written.withBlocks(this::normalise);
            result.addAll(term instanceof Term.Branching choice ? normalise(choice) : List.of(term));
        }
        return result;
    }

    private List<Term> normalise(Term.Branching choice) {
        List<List<Term>> flat = new ArrayList<>();
        choice.branches().forEach(branch -> flatten(branch, choice, flat));
        if (flat.stream().allMatch(List::isEmpty)) {
            return List.of();
        } else if (flat.stream().anyMatch(List::isEmpty)) {
            throw emptyBranch(choice);
        }
        Map<Object, List<List<Term>>> byHead = new LinkedHashMap<>();
        flat.forEach(branch -> byHead.computeIfAbsent(
                        branch.get(0) instanceof Term.Transfer head ? head.text() : byHead.size(),
                        key -> new ArrayList<>())
                .add(branch));
        List<List<Term>> branches = byHead.values().stream()
                .map(alike -> alike.size() == 1 ? alike.get(0) : merged(alike, choice))
                .toList();
        return List.of(new Term.Branching(choice.chooser(), branches, choice.span(), choice.comments()));
    }

    private void flatten(List<Term> branch, Term.Branching choice, List<List<Term>> flat) {
        budget.spend(1L + branch.size());
        Term head = branch.isEmpty() ? null : branch.get(0);
        if (head instanceof Term.Branching || head instanceof Term.Loop loop && !loop.target().isUsed) {
            for (List<Term> inner : head.blocks()) {
                boolean goesOn = inner.stream().allMatch(Term::completes);
                flatten(goesOn ? Term.concat(inner, branch.subList(1, branch.size())) : inner, choice, flat);
            }
            return;
        } else if (head instanceof Term.Transfer first) {
            requireChooser(choice, first);
        } else if (head instanceof Term.Each) {
            throw Families.refusal(head.span(), "a branch that starts with a loop over members");
        }
        flat.add(branch);
    }

    /** Branches may start alike if nobody but the chooser has to know which it is until they part. */
    private List<Term> merged(List<List<Term>> alike, Term.Branching choice) {
        Term.Transfer head = (Term.Transfer) alike.get(0).get(0);
        List<List<Term>> rests =
                alike.stream().map(branch -> branch.subList(1, branch.size())).toList();
        if (rests.stream().map(rest -> shape(rest, null)).distinct().count() == 1) {
            return alike.get(0);
        } else if (rests.stream()
                                .map(rest -> shape(rest, Term.familyOf(head.receiver())))
                                .distinct()
                                .count()
                        > 1
                || rests.stream().anyMatch(List::isEmpty)) {
            throw sameLabel(head, (Term.Transfer) alike.get(1).get(0));
        }
        return Term.concat(List.of(head), normalise(new Term.Branching(choice.chooser(), rests, choice.span(), "")));
    }

    /** What one role sees of a block, or with null all of it, in a form that can be compared. */
    private static List<Object> shape(List<Term> block, String role) {
        List<Object> shape = new ArrayList<>();
        for (Term term : block) {
            if (term instanceof Term.Jump jump) {
                shape.add(jump.target().name);
            } else if (role == null
                    || term.roles().contains(role)
                    || term.exits().findAny().isPresent()) {
                shape.add(term instanceof Term.Each each ? each.range() : "");
                shape.add(
                        term instanceof Term.Transfer message
                                ? message.text()
                                : term.blocks().stream()
                                        .map(inner -> shape(inner, role))
                                        .toList());
            }
        }
        return shape;
    }

    static void requireChooser(Term.Branching choice, Term.Transfer first) {
        if (!first.sender().equals(choice.chooser())) {
            throw new Failure(Diagnostic.error(
                            Code.MALFORMED_CHOICE,
                            first.span(),
                            "this starts a branch, so it has to be sent by " + choice.chooser())
                    .also(choice.span(), "the choice"));
        }
    }

    static Failure emptyBranch(Term.Branching choice) {
        return new Failure(Diagnostic.error(
                Code.MALFORMED_CHOICE,
                choice.span(),
                "a branch of this choice has no message, so nobody could tell that it was taken"));
    }

    static Failure sameLabel(Term.Transfer first, Term.Transfer second) {
        return new Failure(Diagnostic.error(
                        Code.DUPLICATE_LABEL,
                        second.span(),
                        "two branches start with this label, and " + second.receiver() + " could not tell them apart")
                .also(first.span(), "the other one"));
    }
}
