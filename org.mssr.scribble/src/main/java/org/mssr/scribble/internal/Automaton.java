package org.mssr.scribble.internal;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/**
 * Writes a protocol in which a branch starts with {@code rec} or {@code continue}. The loop's first message has to
 * stand in the branch, which moves the start of the loop, so the statements are taken apart into a graph first.
 */
final class Automaton {
    /** A message, or with none a set of places that follow at once. The end has neither. */
    private static final class Place {
        Term.Transfer message;
        Term.Branching choice;
        Term.Loop loop;
        String name;
        final List<Place> next = new ArrayList<>();
    }

    private final Place end = new Place();
    private final Map<Term.Target, Place> targets = new HashMap<>();
    private final Map<Place, String> names = new HashMap<>();
    private final Numbering<Set<Place>> states = new Numbering<>();
    private final Map<Signal, Term.Transfer> messages = new IdentityHashMap<>();
    private final Budget budget;

    private Automaton(Budget budget) {
        this.budget = budget;
    }

    static String print(List<Term> body, Map<Term.Target, List<Term>> stateBodies, Budget budget) {
        Automaton automaton = new Automaton(budget);
        stateBodies.keySet().forEach(state -> automaton.targets.put(state, new Place()));
        stateBodies.forEach((state, its) -> automaton.start(automaton.targets.get(state), state, its, automaton.end));
        automaton.stateAt(automaton.build(body, automaton.end));
        List<View.Position> positions = new ArrayList<>();
        while (positions.size() < automaton.states.size()) {
            positions.add(automaton.position(automaton.states.get(positions.size())));
        }
        return ViewPrinter.body(new View(positions), (state, move) -> {
            Term.Transfer message = automaton.messages.get(move.signal());
            return (message.comments().isEmpty() ? "" : "\n" + message.comments()) + message.text();
        });
    }

    private Place build(List<Term> block, Place after) {
        Place rest = after;
        for (Term term : Lists.reverse(block)) {
            Place place = term instanceof Term.Jump jump ? targets.get(jump.target()) : new Place();
            if (term instanceof Term.Transfer message) {
                place.message = message;
                place.next.add(rest);
            } else if (term instanceof Term.Branching choice) {
                place.choice = choice;
                for (List<Term> branch : choice.branches()) {
                    place.next.add(build(branch, rest));
                }
            } else if (term instanceof Term.Loop loop) {
                place.loop = loop;
                targets.put(loop.target(), place);
                start(place, loop.target(), loop.body(), rest);
            } else if (term instanceof Term.Each) {
                throw Families.refusal(
                        term.span(), "a loop over members beside a branch that starts with `rec` or `continue`");
            }
            rest = place;
        }
        return rest;
    }

    private void start(Place place, Term.Target target, List<Term> body, Place after) {
        place.name = target.name;
        place.next.add(build(body, after));
    }

    /** The messages that can come first from a place. */
    private int stateAt(Place start) {
        Numbering<Place> reached = new Numbering<>();
        reached.add(start);
        Set<Place> first = new LinkedHashSet<>();
        collect(start, reached, first);
        Optional<Term.Branching> choice = reached.values().stream()
                .flatMap(place -> Stream.ofNullable(place.choice))
                .findFirst();
        if (first.isEmpty()) {
            Span loop = reached.values().stream()
                    .flatMap(place -> Stream.ofNullable(place.loop))
                    .map(Term::span)
                    .findFirst()
                    .orElseGet(() -> choice.orElseThrow().span());
            throw new Failure(
                    Diagnostic.error(Code.UNGUARDED_RECURSION, loop, "this loop comes round without any message"));
        } else if (first.contains(end) && first.size() > 1) {
            throw Choices.emptyBranch(choice.orElseThrow());
        }
        for (Place place : first) {
            choice.filter(any -> place != end).ifPresent(outer -> Choices.requireChooser(outer, place.message));
        }
        // A loop whose first message has moved into a branch now starts after that message.
        reached.values().stream()
                .filter(place -> place.name != null)
                .findFirst()
                .ifPresent(named -> first.forEach(place -> names.putIfAbsent(place, named.name)));
        return states.numberOf(first);
    }

    private void collect(Place place, Numbering<Place> reached, Set<Place> first) {
        budget.spend(1);
        if (place.message != null || place == end) {
            first.add(place);
            return;
        }
        for (Place next : place.next) {
            if (reached.add(next)) {
                collect(next, reached, first);
            }
        }
    }

    private View.Position position(Set<Place> first) {
        if (first.contains(end)) {
            return new View.Position(View.Kind.END, false, Map.of(), null, null);
        }
        Map<View.Key, View.Transition> moves = new LinkedHashMap<>();
        for (Place place : first) {
            Term.Transfer message = place.message;
            RoleId receiver = RoleId.of(message.receiver());
            Signal signal = new Signal(
                    RoleId.of(message.sender()), receiver, message.label(), List.of(), Origin.of(message.span()), "");
            messages.put(signal, message);
            View.Transition move = new View.Transition(signal, receiver, stateAt(place.next.get(0)));
            View.Transition twin = moves.putIfAbsent(move.key(), move);
            if (twin != null
                    && !(twin.target() == move.target()
                            && messages.get(twin.signal()).text().equals(message.text()))) {
                throw Choices.sameLabel(messages.get(twin.signal()), message);
            }
        }
        return new View.Position(
                View.Kind.SEND,
                false,
                moves,
                first.stream()
                        .map(names::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null),
                null);
    }
}
