package org.mssr.scribble.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Span;

/**
 * The indexed roles of one protocol, as Scribble-Go and Pabble have them. A family is as large as its uses demand, so a first
 * pass over the protocol only collects those, and a second one, after {@link #settle}, gets the right text.
 */
final class Families {
    private static final Pattern BOUND = Pattern.compile("(\\d{1,9})|([\\p{L}_][\\p{L}\\p{N}_]*)([+-]\\d{1,9})?");

    /** A size or a loop's variable, plus a number. The name is null for a number alone. */
    private record Bound(String name, long offset) {
        Bound plus(long more) {
            return new Bound(name, offset + more);
        }
    }

    private record Range(Bound first, Bound last) {}

    /** What a name in a {@code foreach} stands for: the loop's variable plus a number. */
    private record Variable(Bound value, Range range) {}

    /** One role, one member or several, as MSSR writes them. {@code indices} is null unless they are several. */
    record Party(String family, String text, String indices) {}

    private final Naming naming;
    private final Map<String, List<Bound>> uses = new HashMap<>();
    private final Map<String, Span> firstUses = new HashMap<>();
    private final Map<String, Long> leastSizes = new LinkedHashMap<>();
    private final Map<String, Range> ranges = new HashMap<>();
    private Map<String, Variable> variables = Map.of();
    private UnaryOperator<String> sizeNames = UnaryOperator.identity();

    Families(Naming naming) {
        this.naming = naming;
    }

    /** {@code role} is the name in MSSR, and the indices are as they were written. */
    Party party(String role, List<ScrParser.BracketedContext> indices, Module module, Span span) {
        if (indices.size() > 1) {
            throw refusal(span, "families with several dimensions");
        }
        Bound one = new Bound(null, 1);
        Range range = indices.isEmpty()
                ? new Range(one, one)
                : rangeOf(inside(indices.get(0)), module.spanOf(indices.get(0)));
        if (indices.isEmpty() && ranges.containsKey(role)) {
            throw refusal(span, "a family that stands without an index");
        }
        firstUses.putIfAbsent(role, span);
        Stream.of(range.first, range.last)
                .flatMap(this::extremes)
                .forEach(uses.computeIfAbsent(role, none -> new ArrayList<>())::add);
        if (!ranges.containsKey(role)) {
            return new Party(role, role, null);
        }
        boolean isOne = range.first.equals(range.last);
        return new Party(
                role, role + "[" + (isOne ? text(range.first) : text(range)) + "]", isOne ? null : text(range));
    }

    /** Several binders go in step, so each is the first one plus a number. */
    Term each(ScrParser.ForeachContext loop, Module module, String comments, Supplier<List<Term>> body) {
        List<ParserRuleContext> binders = new ArrayList<>();
        loop.party().forEach(party -> binders.add(party.bracketed().size() == 1 ? party.bracketed(0) : party));
        Stream.ofNullable(loop.parenthesised()).forEach(binders::add);
        Map<String, Variable> outer = variables;
        Map<String, Variable> inner = new HashMap<>(outer);
        Variable leader = null;
        for (ParserRuleContext binder : binders) {
            Span span = module.spanOf(binder);
            String[] parts = inside(binder).split(":", 2);
            if (parts.length < 2 || !parts[0].matches("[\\p{L}_][\\p{L}\\p{N}_]*")) {
                throw refusal(span, "a `foreach` without a variable and its range");
            }
            Range range = rangeOf(parts[1], span);
            leader = leader != null ? leader : new Variable(new Bound(parts[0], 0), range);
            long shift = range.first.offset - leader.range.first.offset;
            if (!range.equals(new Range(leader.range.first.plus(shift), leader.range.last.plus(shift)))
                    || outer.containsKey(parts[0])) {
                throw refusal(span, "this range in a `foreach`");
            }
            if (Stream.concat(Stream.of(range), inner.values().stream().map(Variable::range))
                    .anyMatch(its -> parts[0].equals(its.first.name) || parts[0].equals(its.last.name))) {
                throw refusal(span, "a variable that has the name of a size");
            }
            Stream.of(range.first, range.last).flatMap(this::extremes).forEach(this::noteSize);
            inner.put(parts[0], new Variable(leader.value.plus(shift), range));
        }
        String range = text(leader.range);
        variables = inner;
        Term each =
                new Term.Each(naming.name(leader.value.name), range, body.get(), module.spanOf(loop.start), comments);
        variables = outer;
        each.exits().findFirst().ifPresent(jump -> {
            throw refusal(jump.span(), "a jump out of a `foreach`");
        });
        return each;
    }

    private static String inside(ParserRuleContext brackets) {
        return brackets.getText().substring(1, Math.max(1, brackets.getText().length() - 1));
    }

    private Range rangeOf(String text, Span span) {
        if (text.startsWith("@")) {
            throw Refusals.timed(span);
        } else if (text.contains("(")) {
            throw refusal(span, "families with several dimensions");
        }
        String[] ends = text.split(",|\\.\\.", 2);
        return new Range(boundOf(ends[0], span), boundOf(ends[ends.length - 1], span));
    }

    private Bound boundOf(String text, Span span) {
        Matcher bound = BOUND.matcher(text);
        if (!bound.matches()) {
            throw refusal(span, "an index other than a name plus or minus a number");
        }
        long offset = Long.parseLong(Objects.requireNonNullElse(bound.group(bound.group(1) != null ? 1 : 3), "0"));
        Variable variable = bound.group(2) == null ? null : variables.get(bound.group(2));
        return variable == null ? new Bound(bound.group(2), offset) : variable.value.plus(offset);
    }

    /** The least and the greatest value, in terms of sizes. */
    private Stream<Bound> extremes(Bound bound) {
        Variable variable = bound.name == null ? null : variables.get(bound.name);
        return variable == null
                ? Stream.of(bound)
                : Stream.of(variable.range.first, variable.range.last).flatMap(end -> extremes(end.plus(bound.offset)));
    }

    private void noteSize(Bound bound) {
        if (bound.name != null) {
            leastSizes.putIfAbsent(bound.name, 1L);
        }
    }

    /** Works out each family's range, and the least sizes at which all its uses lie inside. False if there is neither. */
    boolean settle() {
        uses.forEach((role, bounds) -> {
            List<String> sizes = bounds.stream()
                    .map(Bound::name)
                    .filter(Objects::nonNull)
                    .distinct()
                    .toList();
            if (sizes.size() > 1) {
                throw refusal(firstUses.get(role), "a family with several sizes");
            }
            LongSummaryStatistics numbers = bounds.stream()
                    .filter(bound -> bound.name == null)
                    .mapToLong(Bound::offset)
                    .summaryStatistics();
            LongSummaryStatistics offsets = bounds.stream()
                    .filter(bound -> bound.name != null)
                    .mapToLong(Bound::offset)
                    .summaryStatistics();
            Bound first = new Bound(null, Math.min(1, numbers.getMin()));
            if (!sizes.isEmpty()) {
                long least =
                        Math.max(first.offset - offsets.getMin(), Math.max(1, numbers.getMax()) - offsets.getMax());
                leastSizes.merge(sizes.get(0), Math.max(1, least), Math::max);
                ranges.put(role, new Range(first, new Bound(sizes.get(0), offsets.getMax())));
            } else if (numbers.getMin() != 1 || numbers.getMax() != 1) {
                ranges.put(role, new Range(first, new Bound(null, numbers.getMax())));
            }
        });
        return !ranges.isEmpty() || !leastSizes.isEmpty();
    }

    /** The least value of each size, by its name in the source. */
    Map<String, Long> sizes() {
        return leastSizes;
    }

    void nameSizes(UnaryOperator<String> names) {
        sizeNames = names;
    }

    /** As it stands after {@code roles}. */
    String declaration(String role) {
        return ranges.containsKey(role) ? role + "[" + text(ranges.get(role)) + "]" : role;
    }

    private String text(Range range) {
        return text(range.first) + ".." + text(range.last);
    }

    private String text(Bound bound) {
        if (bound.name == null) {
            return Long.toString(bound.offset);
        }
        String name = variables.containsKey(bound.name) ? naming.name(bound.name) : sizeNames.apply(bound.name);
        return bound.offset == 0 ? name : name + (bound.offset > 0 ? " + " : " - ") + Math.abs(bound.offset);
    }

    static Failure refusal(Span span, String what) {
        return Refusals.unsupported(span, what + " (a role family of Scribble-Go or Pabble)");
    }
}
