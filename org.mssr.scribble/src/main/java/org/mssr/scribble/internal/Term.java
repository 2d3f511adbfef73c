package org.mssr.scribble.internal;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Span;

/** A statement of a global protocol, after names are resolved and each {@code do} is replaced by what it calls. */
sealed interface Term {
    /** What a {@code continue} goes to: a {@code rec}, or a protocol that calls itself or becomes a {@code state}. */
    final class Target {
        final String name;
        boolean isUsed;

        /** Null unless this is a state. */
        List<Term> stateBody;

        Target(String name) {
            this.name = name;
        }
    }

    /** {@code content} is the label with its payloads, as MSSR writes them. */
    record Transfer(String sender, String receiver, String label, String content, Span span, String comments)
            implements Term {
        String text() {
            return sender + " -> " + receiver + ": " + content;
        }
    }

    /** A choice at one role. */
    record Branching(String chooser, List<List<Term>> branches, Span span, String comments) implements Term {}

    /** A {@code rec}. */
    record Loop(Target target, List<Term> body, Span span, String comments) implements Term {}

    /** A {@code foreach}. No jump leads out of it. */
    record Each(String variable, String range, List<Term> body, Span span, String comments) implements Term {}

    /** A {@code continue}, or with {@code isCall} a {@code do} that became one. */
    record Jump(Target target, boolean isCall, Span span, String comments) implements Term {}

    Span span();

    /** Whole lines, or nothing. */
    String comments();

    default List<List<Term>> blocks() {
        if (this instanceof Each each) {
            return List.of(each.body());
        }
        return this instanceof Branching choice
                ? choice.branches()
                : this instanceof Loop loop ? List.of(loop.body()) : List.of();
    }

    /** This and all that is inside it. */
    default Stream<Term> tree() {
        return Stream.concat(
                Stream.of(this), blocks().stream().flatMap(List::stream).flatMap(Term::tree));
    }

    /** A family counts as one. */
    default Set<String> roles() {
        return tree().flatMap(term -> term instanceof Transfer message
                        ? Stream.of(message.sender(), message.receiver()).map(Term::familyOf)
                        : Stream.empty())
                .collect(Collectors.toSet());
    }

    /** Whether some path gets past it. */
    default boolean completes() {
        return this instanceof Transfer
                || blocks().stream().anyMatch(block -> block.stream().allMatch(Term::completes));
    }

    /** The jumps inside it that lead out of it. */
    default Stream<Jump> exits() {
        Stream<Jump> inner = this instanceof Jump jump
                ? Stream.of(jump)
                : blocks().stream().flatMap(List::stream).flatMap(Term::exits);
        return inner.filter(jump -> !(this instanceof Loop loop && loop.target() == jump.target()));
    }

    /** The same, with further comments in front. */
    default Term after(String more) {
        String all = more + comments();
        if (this instanceof Transfer message) {
            return new Transfer(message.sender(), message.receiver(), message.label(), message.content(), span(), all);
        } else if (this instanceof Jump jump) {
            return new Jump(jump.target(), jump.isCall(), span(), all);
        } else if (this instanceof Each each) {
            return new Each(each.variable(), each.range(), each.body(), span(), all);
        }
        return this instanceof Loop loop
                ? new Loop(loop.target(), loop.body(), span(), all)
                : new Branching(((Branching) this).chooser(), blocks(), span(), all);
    }

    default Term withBlocks(UnaryOperator<List<Term>> change) {
        if (this instanceof Branching choice) {
            return new Branching(
                    choice.chooser(), choice.branches().stream().map(change).toList(), span(), comments());
        } else if (this instanceof Each each) {
            return new Each(each.variable(), each.range(), change.apply(each.body()), span(), comments());
        }
        return this instanceof Loop loop
                ? new Loop(loop.target(), change.apply(loop.body()), span(), comments())
                : this;
    }

    static String familyOf(String role) {
        return role.contains("[") ? role.substring(0, role.indexOf('[')) : role;
    }

    static List<Term> concat(List<Term> first, List<Term> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
