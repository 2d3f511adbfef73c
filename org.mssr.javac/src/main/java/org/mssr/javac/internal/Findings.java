package org.mssr.javac.internal;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** Words the errors of one class, and prints each once unless it is suppressed. */
final class Findings {
    private static final int MOST_STEPS_NAMED = 4;

    /** @param origin where a state that is lost was obtained, or null */
    private record Finding(Tree at, String message, Tree origin) {}

    private final Code code;
    private final Map<Tree, Finding> found = new LinkedHashMap<>();

    /** Where the states came from that are used twice. Whatever else is wrong with them follows from that. */
    private final Set<Tree> reused = new HashSet<>();

    private final Set<Long> reusedOn = new HashSet<>();

    Findings(Code code) {
        this.code = code;
    }

    void spent(Fact fact, Tree at) {
        String when = fact.site() == at ? "here, the last time that this ran" : "on line " + code.line(fact.site());
        String message = fact.status() == Fact.Status.CLOSED
                ? describe(fact.options()) + " is used after it was closed " + when
                        + ". Close it when the role is done."
                : describe(fact.options()) + " is used twice: it was used up " + when
                        + ". Go on from the state that that step returned.";
        reused.add(fact.origin());
        reusedOn.add(code.line(at));
        found.put(at, new Finding(at, message, null));
    }

    /** {@code at} is null if the place to blame is where the state came from. */
    void dropped(Fact fact, Option debtor, Tree at) {
        String from = at == null || code.line(at) == code.line(fact.origin())
                ? ""
                : ", from line " + code.line(fact.origin()) + ",";
        List<String> steps = new ArrayList<>(debtor.steps());
        String calls = steps.size() > MOST_STEPS_NAMED ? "one of its methods" : String.join(" or ", steps);
        add(
                at == null ? fact.origin() : at,
                describe(List.of(debtor)) + from + " is dropped" + (fact.isExcused() ? " after an exception" : "")
                        + ", but " + debtor.role + " has to act there. Call " + calls + " on "
                        + (debtor.message == null ? "it" : "the next() of " + debtor.message.getSimpleName())
                        + " on every path, or close() it to give up.",
                fact.origin());
    }

    void unclosed(Fact fact, Tree claim) {
        Option left = fact.options().get(0);
        add(
                claim,
                "the endpoint of " + left.role + " is never closed when it stops in state " + left.state.getSimpleName()
                        + ", so the others may wait for it for ever. Open it in a try-with-resources.",
                claim);
    }

    void stale(Fact fact, Element field) {
        add(
                fact.origin(),
                describe(fact.options()) + " is dropped, and the field " + field.getSimpleName()
                        + " keeps one that is used up. Assign the new state to it, or close() it.",
                fact.origin());
    }

    void claimedTwice(Fact claim, Tree at) {
        Option start = claim.options().get(0);
        String when = claim.site() == at ? "here, the last time that this ran" : "on line " + code.line(claim.site());
        String message = start.role + " is claimed twice: its endpoint, in state " + start.state.getSimpleName()
                + ", was handed out " + when + ". Claim it once and pass its state on.";
        found.put(at, new Finding(at, message, null));
    }

    void misnamed(VariableTree parameter, List<Option> state, String own, String other) {
        add(
                parameter,
                "this handler of " + describe(state) + " is in the position of " + own + ", but its parameter "
                        + parameter.getName() + " is named after " + other
                        + ". Give the handlers by name, as in on -> on." + Character.toLowerCase(other.charAt(0))
                        + other.substring(1) + "(...), or put them in the protocol's order.",
                null);
    }

    private void add(Tree at, String message, Tree origin) {
        found.putIfAbsent(at, new Finding(at, message, origin));
    }

    private static String describe(List<Option> options) {
        Set<String> states = new LinkedHashSet<>();
        for (Option option : options) {
            if (option != Option.ABSENT) {
                states.add(option.state.getSimpleName().toString());
            }
        }
        return options.get(0).role + "'s state " + String.join(" or ", states);
    }

    void print() {
        if (found.isEmpty()) {
            return;
        }
        List<Finding> sorted = new ArrayList<>(found.values());
        sorted.sort(Comparator.comparingLong(finding -> code.line(finding.at)));
        for (Finding finding : sorted) {
            boolean isExplained = finding.origin != null
                    && (reused.contains(finding.origin)
                            || reusedOn.contains(code.line(finding.at))
                            || isSuppressed(finding.origin));
            if (!isExplained && !isSuppressed(finding.at)) {
                code.print(Diagnostic.Kind.ERROR, finding.message, finding.at);
            }
        }
    }

    private boolean isSuppressed(Tree at) {
        for (Tree tree : code.path(at)) {
            if (tree instanceof VariableTree || tree instanceof MethodTree || tree instanceof ClassTree) {
                SuppressWarnings annotation = code.element(tree).getAnnotation(SuppressWarnings.class);
                if (annotation != null && List.of(annotation.value()).contains("mssr")) {
                    return true;
                }
            }
        }
        return false;
    }
}
