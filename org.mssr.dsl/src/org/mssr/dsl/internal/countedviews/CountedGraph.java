package org.mssr.dsl.internal.countedviews;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Flux;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;

/**
 * A protocol's graph with its members counted. A colour has three parts: the marks that hold the member, its size, and
 * a tag that means nothing to the protocol, with which a caller follows members of its own choice.
 */
final class CountedGraph {
    private static final int MARK_BITS = 16;
    private static final int SIZE_BITS = 5;
    private static final int TAG_SHIFT = MARK_BITS + SIZE_BITS;
    static final int LAST_TAG = (1 << Integer.SIZE - 1 - TAG_SHIFT) - 1;

    /** A static that counts members grows without end until {@code many} is above its bound. This tells when it does. */
    private static final int SPARE_CONTROLS = 40;

    private static final int NODE_COST = 200;

    /** An edge in terms of untagged colours, with those of its members before and after, and those of all others. */
    record Rule(
            Unfolding.Edge edge, int[] from, int[] to, Map<Integer, Integer> others, Set<Integer> among, int control) {}

    record Expanded(Unfolding.Node node, List<Rule> rules) {}

    /** One way to take an edge. Arcs with one {@code move} are those that counting cannot choose between. */
    record Arc(Rule rule, int move, Census from, Census target, Flux flux) {
        int tagOf(int member) {
            return tag(from.colours[flux.picked()[member]]);
        }
    }

    /** Gives the new tag of a member that takes part in an edge. */
    @FunctionalInterface
    interface Tagging {
        int of(Unfolding.Edge edge, int[] tags, int member);
    }

    private record Control(Object control, int marks) {}

    final Unfolding protocol;
    final List<Size> sizes;
    final int many;
    final Budget budget;
    private final Numbering<Control> controls = new Numbering<>();
    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Census, Expanded> expanded = new HashMap<>();
    private int mostControls = -1;

    CountedGraph(Unfolding protocol, int many, Budget budget) {
        this.protocol = protocol;
        this.sizes = protocol.families().values().stream().distinct().toList();
        this.many = many;
        this.budget = budget;
        if (sizes.size() >= 1 << SIZE_BITS) {
            throw Unproved.obstacle(protocol.span(), "it has too many sizes");
        }
    }

    static int tag(int colour) {
        return colour >>> TAG_SHIFT;
    }

    static int tagged(int colour, int tag) {
        return colour & (1 << TAG_SHIFT) - 1 | tag << TAG_SHIFT;
    }

    static boolean hasMark(int colour, int mark) {
        return (colour >> mark & 1) != 0;
    }

    Size sizeOf(int colour) {
        return sizes.get(tagged(colour, 0) >>> MARK_BITS);
    }

    /** The colour of a member that no mark holds. */
    int colourOf(Size size, int tag) {
        return tagged(sizes.indexOf(size) << MARK_BITS, tag);
    }

    /** The place among an edge's members of the one that is this end of its message, or -1 if that is not counted. */
    int memberAt(Unfolding.Edge edge, RoleId end) {
        Size size = protocol.families().get(end.name());
        return size == null ? -1 : edge.members().indexOf(new Member(size, end.index()));
    }

    /** The {@code rec} or {@code state} that starts at a node, or null. */
    String nameOf(Census node) {
        return names.get(node.control);
    }

    /** The first node, for members with these colours and counts. */
    Census start(int[] colours, int[] counts) {
        Census members = Census.of(0, colours, counts, colour -> many);
        Sample sample = sampleOf(members);
        Unfolding.Place place = protocol.start(sample.sizes());
        int[] marked = IntStream.range(0, members.colours.length)
                .map(at -> tagged(colourAt(place, sample.membersOf(at).get(0)), tag(members.colours[at])))
                .toArray();
        return Census.of(numberOf(place), marked, members.counts, colour -> many);
    }

    private Sample sampleOf(Census node) {
        Sample sample = new Sample(sizes);
        for (int at = 0; at < node.colours.length; at++) {
            sample.addClass(sizeOf(node.colours[at]), Math.min(2, Math.abs(node.counts[at])));
        }
        return sample;
    }

    private int colourAt(Unfolding.Place place, Member member) {
        int colour = colourOf(member.size(), 0);
        for (int mark = 0; mark < place.marks().size(); mark++) {
            colour |= place.marks().get(mark) instanceof Members set && set.contains(member) ? 1 << mark : 0;
        }
        return colour;
    }

    private int numberOf(Unfolding.Place place) {
        int number =
                controls.numberOf(new Control(place.control(), place.marks().size()));
        if (place.marks().size() > MARK_BITS) {
            throw Unproved.obstacle(protocol.span(), "it keeps too many sets at a time");
        } else if (number > SPARE_CONTROLS * many && number > mostControls()) {
            throw Unproved.suspicion(protocol.span(), "its statics take too many values");
        }
        names.compute(number, (key, known) -> known != null ? known : place.name());
        return number;
    }

    /** A few times as many as the protocol has with so few members that all are counted exactly. */
    private int mostControls() {
        if (mostControls < 0) {
            int few = (int) Math.min(
                    SPARE_CONTROLS, sizes.stream().mapToLong(Size::least).reduce(many, Math::max));
            CountedGraph exact = new CountedGraph(protocol, few + 1, budget);
            exact.mostControls = Integer.MAX_VALUE;
            int[] counts = new int[sizes.size()];
            Arrays.fill(counts, few);
            exact.visitFrom(counts);
            mostControls = 4 * exact.controls.size();
        }
        return mostControls;
    }

    /** Expands all that can follow the start, with so many members of each size. */
    void visitFrom(int[] counts) {
        Numbering<Census> nodes = new Numbering<>();
        nodes.add(start(sizes.stream().mapToInt(size -> colourOf(size, 0)).toArray(), counts));
        for (int next = 0; next < nodes.size(); next++) {
            arcs(nodes.get(next), (edge, tags, member) -> 0).forEach(arc -> nodes.add(arc.target));
        }
    }

    Expanded at(Census node) {
        Census plain = node.recoloured(colour -> tagged(colour, 0), 2);
        Expanded known = expanded.get(plain);
        if (known == null) {
            known = expand(plain);
            expanded.put(plain, known);
        }
        return known;
    }

    private Expanded expand(Census plain) {
        budget.spend(NODE_COST);
        Sample sample = sampleOf(plain);
        Control control = controls.get(plain.control);
        List<Object> marks = IntStream.range(0, control.marks)
                .mapToObj(mark -> sample.union(at -> hasMark(plain.colours[at], mark)))
                .toList();
        Unfolding.Node node = protocol.at(new Unfolding.Place(control.control, marks, null), sample.sizes());
        List<Rule> rules = new ArrayList<>();
        for (Unfolding.Edge edge : node.edges()) {
            // The edges for the other members of a class are the same but for their names.
            if (edge.members().stream()
                    .allMatch(
                            one -> sample.membersOf(sample.classOf(one)).get(0).equals(one))) {
                rules.add(ruleOf(edge, plain, sample));
            }
        }
        return new Expanded(node, rules);
    }

    private Rule ruleOf(Unfolding.Edge edge, Census plain, Sample sample) {
        Map<Integer, Integer> others = new HashMap<>();
        Set<Integer> among = new HashSet<>();
        for (int at = 0; at < plain.colours.length; at++) {
            Member last = Lists.reverse(sample.membersOf(at)).get(0);
            others.put(plain.colours[at], colourAt(edge.target(), last));
            if (edge.among() instanceof Members set && set.contains(last)) {
                among.add(plain.colours[at]);
            }
        }
        return new Rule(
                edge,
                edge.members().stream()
                        .mapToInt(member -> plain.colours[sample.classOf(member)])
                        .toArray(),
                edge.members().stream()
                        .mapToInt(member -> colourAt(edge.target(), member))
                        .toArray(),
                others,
                among,
                numberOf(edge.target()));
    }

    List<Arc> arcs(Census node, Tagging tagging) {
        List<Arc> arcs = new ArrayList<>();
        int moves = 0;
        for (Rule rule : at(node).rules) {
            List<List<Integer>> candidates = Arrays.stream(rule.from)
                    .mapToObj(colour -> IntStream.range(0, node.colours.length)
                            .filter(at -> tagged(node.colours[at], 0) == colour)
                            .boxed()
                            .toList())
                    .toList();
            for (List<Integer> classes : Lists.cartesianProduct(candidates)) {
                int[] picked = classes.stream().mapToInt(Integer::intValue).toArray();
                int move = rule.edge.order() >= 0 ? -1 - rule.edge.order() : moves++;
                Census.without(node.counts, picked, many)
                        .forEach(rest -> arcs.add(arc(node, rule, move, picked, rest, tagging)));
            }
        }
        budget.spend(1 + arcs.size());
        return arcs;
    }

    private Arc arc(Census node, Rule rule, int move, int[] picked, int[] rest, Tagging tagging) {
        int[] colours = new int[rest.length + picked.length];
        int[] counts = Arrays.copyOf(rest, colours.length);
        int[] tags = Arrays.stream(picked).map(at -> tag(node.colours[at])).toArray();
        for (int at = 0; at < rest.length; at++) {
            colours[at] = tagged(rule.others.get(tagged(node.colours[at], 0)), tag(node.colours[at]));
        }
        for (int member = 0; member < picked.length; member++) {
            colours[rest.length + member] = tagged(rule.to[member], tagging.of(rule.edge, tags, member));
            counts[rest.length + member] = 1;
        }
        Census target = Census.of(rule.control, colours, counts, colour -> many);
        return new Arc(rule, move, node, target, Flux.of(picked, colours, counts, target));
    }

    /** The nodes in which one member of a class has been given another tag. */
    List<Census> pinned(Census node, int at, int tag) {
        int[] colours = Arrays.copyOf(node.colours, node.colours.length + 1);
        colours[node.colours.length] = tagged(node.colours[at], tag);
        List<Census> nodes = new ArrayList<>();
        for (int[] rest : Census.without(node.counts, new int[] {at}, many)) {
            int[] counts = Arrays.copyOf(rest, colours.length);
            counts[rest.length] = 1;
            nodes.add(Census.of(node.control, colours, counts, colour -> many));
        }
        return nodes;
    }
}
