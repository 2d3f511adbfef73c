package org.mssr.dsl.internal.generator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.generator.Api.Loop;
import org.mssr.dsl.internal.generator.Api.RoleClass;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.generator.Shapes.Shape;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;

/** Names the classes of one role's states after the source, and the sealed types that stand for several of them. */
final class StateClasses {
    private static final int MOST_PARTS_IN_A_NAME = 3;

    private final Api api;
    private final String roleClass;
    private final Shapes shapes;
    private final NameScope scope;
    private final StateClass[] states;
    private final int[][] successors;
    private final Map<Set<Integer>, StateClass> unions = new LinkedHashMap<>();

    StateClasses(Api api, String roleClass, Shapes shapes) {
        this.api = api;
        this.roleClass = roleClass;
        this.shapes = shapes;
        this.scope = new NameScope(api.topLevelNames());
        this.states = new StateClass[shapes.all().size()];
        this.successors = shapes.all().stream().map(Shape::targets).toArray(int[][]::new);
    }

    RoleClass build(List<CountedView> views) {
        Map<RoleId, Set<Integer>> firstShapes = new LinkedHashMap<>();
        for (CountedView view : views) {
            firstShapes.put(view.role(), new TreeSet<>());
            view.starts()
                    .forEach(start ->
                            firstShapes.get(view.role()).add(shapes.shapeOf().get(view.role())[start]));
        }
        name(firstShapes.values());
        shapes.all().forEach(shape -> shape.branches().values().forEach(branch -> typeOf(branch.targets())));
        Map<RoleId, StateClass> starts = new LinkedHashMap<>();
        firstShapes.forEach((member, first) -> starts.put(member, typeOf(first)));
        NameScope loops = new NameScope(List.of());
        unions.forEach((options, union) -> options.forEach(option -> addLoop(union, options, option, loops)));
        Map<RoleId, List<StateClass>> statesOf = new LinkedHashMap<>();
        shapes.shapeOf()
                .forEach((member, numbers) -> statesOf.put(
                        member,
                        Arrays.stream(numbers).mapToObj(shape -> states[shape]).toList()));
        CountedView first = views.get(0);
        return new RoleClass(
                first.role().name(),
                roleClass,
                first.role().isMember() || first.size() != null,
                first.size(),
                List.of(states),
                List.copyOf(unions.values()),
                statesOf,
                starts);
    }

    private void name(Collection<Set<Integer>> starts) {
        String[] arrivals = new String[states.length];
        starts.forEach(first -> first.forEach(shape -> arrivals[shape] = ""));
        for (Shape shape : shapes.all()) {
            shape.branches()
                    .forEach((message, branch) -> branch.targets()
                            .forEach(target -> arrivals[target] = Objects.requireNonNullElse(
                                    arrivals[target], "After" + JavaNames.part(message.label()))));
        }
        int[] components = Digraphs.components(states.length, shape -> successors[shape]);
        // The first in the source keeps the plain name, so that adding messages further down renames nothing.
        inSourceOrder(IntStream.range(0, states.length).boxed().toList()).forEach(number -> {
            Shape shape = shapes.all().get(number);
            String wanted = stateName(shape);
            String suffix =
                    api.topLevelNames().contains(wanted) || arrivals[number].isEmpty() ? "State" : arrivals[number];
            states[number] = declare(scope.claim(wanted, JavaNames.upper(suffix)), shape);
            // Where a message may or may not come back here, the loop belongs to the sealed type of both.
            states[number].canServe = shape.kind() == View.Kind.RECEIVE
                    && shape.isRace()
                    && Arrays.stream(successors[number]).allMatch(next -> components[next] == components[number])
                    && shape.branches().values().stream()
                            .noneMatch(branch -> branch.targets().size() > 1
                                    && branch.targets().contains(number));
        });
    }

    private List<Integer> inSourceOrder(Collection<Integer> numbers) {
        return numbers.stream()
                .sorted(Comparator.comparingInt(shape -> shapes.all().get(shape).position()))
                .toList();
    }

    private StateClass declare(String name, Shape shape) {
        api.nestedNames().add(name);
        return new StateClass(api.packageName(), roleClass, name, shape);
    }

    private static String stateName(Shape state) {
        if (state.kind() == View.Kind.END) {
            return "End";
        } else if (state.name() != null) {
            return JavaNames.upper(state.name());
        }
        List<String> labels = state.branches().keySet().stream()
                .map(message -> JavaNames.part(message.label()))
                .distinct()
                .toList();
        return JavaNames.upper((state.kind() == View.Kind.SEND ? "Send" : "Receive") + either(labels));
    }

    private static String either(List<String> parts) {
        return parts.size() <= MOST_PARTS_IN_A_NAME ? String.join("Or", parts) : parts.get(0) + "OrOther";
    }

    /** The class of the one shape, or the sealed type of several. */
    StateClass typeOf(Set<Integer> options) {
        if (options.size() == 1) {
            return states[options.iterator().next()];
        }
        return unions.computeIfAbsent(options, key -> {
            List<StateClass> classes = new ArrayList<>();
            inSourceOrder(options).forEach(option -> classes.add(states[option]));
            classes.sort(Comparator.comparing(option -> option.shape.kind() == View.Kind.END));
            String wanted = either(classes.stream().map(StateClass::name).toList());
            StateClass union = declare(scope.claim(JavaNames.upper(wanted), "State"), null);
            union.options.addAll(classes);
            return union;
        });
    }

    /** An option gets a loop if it can come round again without passing any of the others, or a race that is served. */
    private void addLoop(StateClass union, Set<Integer> options, int option, NameScope names) {
        Set<Integer> others = new TreeSet<>(options);
        others.remove(option);
        BitSet next = new BitSet();
        Arrays.stream(successors[option]).forEach(next::set);
        StateClass exit = others.size() == 1 ? typeOf(others) : unions.get(others);
        IntFunction<int[]> within =
                shape -> others.contains(shape) || states[shape].canServe ? new int[0] : successors[shape];
        if (exit != null
                && !states[option].canServe
                && Digraphs.reachable(next, within).get(option)) {
            String method = names.claim("while" + states[option].name(), "Until" + exit.name());
            union.loops.add(new Loop(method, states[option], exit));
        }
    }
}
