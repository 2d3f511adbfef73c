package org.mssr.dsl.internal.syntax;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.xtext.AbstractElement;
import org.eclipse.xtext.AbstractRule;
import org.eclipse.xtext.Action;
import org.eclipse.xtext.Alternatives;
import org.eclipse.xtext.Assignment;
import org.eclipse.xtext.Condition;
import org.eclipse.xtext.CrossReference;
import org.eclipse.xtext.GrammarUtil;
import org.eclipse.xtext.Group;
import org.eclipse.xtext.Keyword;
import org.eclipse.xtext.NamedArgument;
import org.eclipse.xtext.Parameter;
import org.eclipse.xtext.ParserRule;
import org.eclipse.xtext.RuleCall;
import org.eclipse.xtext.TerminalRule;
import org.eclipse.xtext.xtext.ConditionEvaluator;

/**
 * Runs the grammar over token types without building anything. Unlike the generated parser it stops at the very token
 * that is wrong, knows what could stand there, and can go back, which is what good syntax errors need.
 */
final class Recognizer {
    private static final Map<String, String> PHRASES = Map.ofEntries(
            Map.entry("Declaration", "a declaration"),
            Map.entry("Statement", Expectation.STATEMENT),
            Map.entry("State", "`state`"),
            Map.entry("Expression", Expectation.EXPRESSION),
            Map.entry("Range", Expectation.EXPRESSION),
            Map.entry("Conjunction", Expectation.EXPRESSION),
            Map.entry("Equality", Expectation.EXPRESSION),
            Map.entry("Comparison", Expectation.EXPRESSION),
            Map.entry("Capacity", Expectation.EXPRESSION),
            Map.entry("Sum", Expectation.EXPRESSION),
            Map.entry("Product", Expectation.EXPRESSION),
            Map.entry("Prefixed", Expectation.EXPRESSION),
            Map.entry("Payload", Expectation.SORT),
            Map.entry("SortName", Expectation.SORT),
            Map.entry("Role", Expectation.ROLE),
            Map.entry("RoleReference", Expectation.ROLE),
            Map.entry("PeerName", Expectation.ROLE),
            Map.entry("Word", "a label"),
            Map.entry("Name", "a name"),
            Map.entry("QualifiedName", "a name"));

    /** What is still to be read: an element of a rule with the given parameters, and then the rest. */
    private record Rest(AbstractElement element, boolean isRepeat, Set<Parameter> parameters, Rest next) {}

    /** One way to go on. {@code phrase} names the largest construct that would start with the token, or is null. */
    record Option(int type, String phrase, Rest rest) {}

    /** The state after some tokens. */
    final class Prefix {

        private final List<Option> options = new ArrayList<>();
        private boolean isComplete;

        List<Option> options() {
            return options;
        }

        /** Whether the file may end here. */
        boolean isComplete() {
            return isComplete;
        }

        boolean isBetweenStatements() {
            return options.stream().anyMatch(option -> Expectation.STATEMENT.equals(option.phrase));
        }

        /** Null if the token cannot come next. */
        Prefix after(int type) {
            Prefix next = null;
            for (Option option : options) {
                if (option.type == type) {
                    next = next == null ? new Prefix() : next;
                    next.resume(option.rest);
                }
            }
            return next;
        }

        private void resume(Rest rest) {
            open(rest, null, null);
        }

        /** {@code phrase} holds until the reading gets back to {@code phraseEnd}. */
        private void open(Rest rest, String outerPhrase, Rest phraseEnd) {
            if (rest == null) {
                isComplete = true;
                return;
            }
            String phrase = rest == phraseEnd ? null : outerPhrase;
            AbstractElement element = rest.element;
            if (rest.isRepeat || GrammarUtil.isOptionalCardinality(element)) {
                open(rest.next, phrase, phraseEnd);
            }
            Rest next = GrammarUtil.isMultipleCardinality(element)
                    ? new Rest(element, true, rest.parameters, rest.next)
                    : rest.next;
            enter(element, rest.parameters, next, phrase, phraseEnd);
        }

        private void enter(AbstractElement element, Set<Parameter> parameters, Rest next, String phrase, Rest end) {
            if (element instanceof Keyword keyword) {
                options.add(new Option(vocabulary.keyword(keyword.getValue()), phrase, next));
            } else if (element instanceof Action) {
                open(next, phrase, end);
            } else if (element instanceof Assignment assignment) {
                open(new Rest(assignment.getTerminal(), false, parameters, next), phrase, end);
            } else if (element instanceof CrossReference reference) {
                open(new Rest(reference.getTerminal(), false, parameters, next), phrase, end);
            } else if (element instanceof Alternatives alternatives) {
                alternatives.getElements().forEach(one -> open(new Rest(one, false, parameters, next), phrase, end));
            } else if (element instanceof Group group) {
                Condition guard = group.getGuardCondition();
                if (guard == null || new ConditionEvaluator(parameters).evaluate(guard)) {
                    Rest all = next;
                    for (AbstractElement part : Lists.reverse(group.getElements())) {
                        all = new Rest(part, false, parameters, all);
                    }
                    open(all, phrase, end);
                }
            } else {
                call((RuleCall) element, parameters, next, phrase, end);
            }
        }

        private void call(RuleCall call, Set<Parameter> parameters, Rest next, String phrase, Rest end) {
            AbstractRule rule = call.getRule();
            if (rule instanceof TerminalRule) {
                options.add(new Option(vocabulary.terminal(rule.getName()), phrase, next));
                return;
            }
            Set<Parameter> passed = call.getArguments().stream()
                    .filter(argument -> new ConditionEvaluator(parameters).evaluate(argument.getValue()))
                    .map(NamedArgument::getParameter)
                    .collect(Collectors.toSet());
            Rest body = new Rest(rule.getAlternatives(), false, passed, next);
            open(body, phrase != null ? phrase : PHRASES.get(rule.getName()), phrase != null ? end : next);
        }
    }

    private final Vocabulary vocabulary;
    private final Prefix start = new Prefix();

    Recognizer(ParserRule entry, Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        start.resume(new Rest(entry.getAlternatives(), false, Set.of(), null));
    }

    Prefix start() {
        return start;
    }
}
