package org.mssr.dsl.internal.generator;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.generator.Api.DomainClass;
import org.mssr.dsl.internal.generator.Api.Move;
import org.mssr.dsl.internal.generator.Api.RoleClass;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.protocol.Domain;
import org.mssr.dsl.internal.protocol.Field;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** Decides which classes and methods a protocol gets, and names them after its source. */
final class ApiBuilder {
    private static final int MOST_LABELS_IN_A_NAME = 3;
    private static final Set<String> RESERVED_FIELDS =
            Sets.union(JavaNames.OBJECT_METHODS, Set.of("next", "index", "timeout"));

    private final Api api;
    private final Map<StateClass, Map<Erasure.Message, Erasure.Outcome>> outcomes = new HashMap<>();

    private ApiBuilder(Api api) {
        this.api = api;
    }

    static Api build(TypeName type) {
        Projection projection = type.projection().orElseThrow();
        NameScope topLevel = new NameScope(List.of());
        String session = type.isLocal() ? null : topLevel.claim(JavaNames.upper(type.name()) + "Session", "");
        Api api = new Api(
                type,
                projection,
                JavaNames.packageOf(type),
                session,
                new ArrayList<>(),
                new ArrayList<>(),
                new HashSet<>(),
                new HashSet<>(),
                new HashSet<>());
        Map<String, Map<RoleId, View>> families = new LinkedHashMap<>();
        projection
                .views()
                .forEach((role, view) -> families.computeIfAbsent(role.name(), key -> new LinkedHashMap<>())
                        .put(role, view));
        Map<String, String> classNames = new LinkedHashMap<>();
        families.keySet()
                .forEach(role -> classNames.put(
                        role, topLevel.claim(JavaNames.upper(type.isLocal() ? type.name() : role), "Role")));
        for (Domain domain : projection.domains()) {
            String name = topLevel.claim(JavaNames.upper(domain.name()), "Domain");
            api.domains().add(new DomainClass(domain, name, new ArrayList<>()));
            api.topLevelNames().add(name);
        }
        api.topLevelNames().addAll(classNames.values());
        Stream.ofNullable(session).forEach(api.topLevelNames()::add);
        ApiBuilder builder = new ApiBuilder(api);
        families.forEach((role, members) -> api.roles().add(builder.roleClass(role, classNames.get(role), members)));
        api.domains().forEach(builder::adoptRaces);
        api.roles().forEach(role -> role.states().forEach(state -> builder.addMoves(state, role.states())));
        return api;
    }

    private RoleClass roleClass(String role, String name, Map<RoleId, View> members) {
        Erasure erasure = new Erasure(members);
        List<Map<Erasure.Message, Erasure.Outcome>> moves =
                IntStream.range(0, erasure.size()).mapToObj(erasure::moves).toList();
        String[] arrivals = new String[erasure.size()];
        members.keySet().forEach(member -> arrivals[erasure.blockOf(member, 0)] = "");
        moves.forEach(its -> its.forEach((message, outcome) -> arrivals[outcome.target()] =
                Objects.requireNonNullElse(arrivals[outcome.target()], "After" + JavaNames.part(message.label()))));
        NameScope scope = new NameScope(api.topLevelNames());
        StateClass[] states = new StateClass[erasure.size()];
        int[][] successors = moves.stream()
                .map(its ->
                        its.values().stream().mapToInt(Erasure.Outcome::target).toArray())
                .toArray(int[][]::new);
        int[] components = Digraphs.components(states.length, block -> successors[block]);
        // The first in the source keeps the plain name, so that adding messages further down renames nothing.
        Comparator<Integer> sourceOrder =
                Comparator.comparingInt(block -> erasure.sample(block).kind() == View.Kind.END
                        ? -1
                        : erasure.sample(block).first().signal().origin().span().start());
        IntStream.range(0, states.length).boxed().sorted(sourceOrder).forEach(block -> {
            View.Position sample = erasure.sample(block);
            String wanted = stateName(sample);
            String suffix =
                    api.topLevelNames().contains(wanted) || arrivals[block].isEmpty() ? "State" : arrivals[block];
            StateClass state =
                    new StateClass(api.packageName(), name, scope.claim(wanted, JavaNames.upper(suffix)), sample);
            state.canServe = sample.isRace()
                    && Arrays.stream(successors[block]).allMatch(next -> components[next] == components[block]);
            states[block] = state;
            outcomes.put(state, moves.get(block));
            api.nestedNames().add(state.name());
        });
        Map<RoleId, List<StateClass>> statesOf = new LinkedHashMap<>();
        members.forEach((member, view) -> statesOf.put(
                member,
                IntStream.range(0, view.states().size())
                        .mapToObj(state -> states[erasure.blockOf(member, state)])
                        .toList()));
        return new RoleClass(role, name, members.keySet().iterator().next().isMember(), List.of(states), statesOf);
    }

    private static String stateName(View.Position state) {
        if (state.kind() == View.Kind.END) {
            return "End";
        } else if (state.name() != null) {
            return JavaNames.upper(state.name());
        }
        List<String> labels = state.transitions().stream()
                .map(move -> JavaNames.part(move.label()))
                .distinct()
                .toList();
        String listed = labels.size() <= MOST_LABELS_IN_A_NAME ? String.join("Or", labels) : labels.get(0) + "OrOther";
        return JavaNames.upper((state.kind() == View.Kind.SEND ? "Send" : "Receive") + listed);
    }

    /** A domain holds the messages of its races: directly if there is one, and otherwise in a class for each. */
    private void adoptRaces(DomainClass domain) {
        api.roles().stream()
                .flatMap(role -> role.states().stream())
                .filter(state -> state.receives() && domain.domain().name().equals(state.sample.domain()))
                .forEach(domain.races()::add);
        NameScope scope = new NameScope(api.topLevelNames());
        for (StateClass race : domain.races()) {
            race.holder = domain.races().size() == 1
                    ? List.of(domain.name())
                    : List.of(domain.name(), scope.claim(race.name(), "Race"));
            api.messageNames().addAll(race.holder.subList(1, race.holder.size()));
        }
    }

    private void addMoves(StateClass state, List<StateClass> siblings) {
        Map<Erasure.Message, Erasure.Outcome> moves = outcomes.get(state);
        NameScope records = new NameScope(Sets.union(api.topLevelNames(), Set.copyOf(state.holder)));
        NameScope methods = new NameScope(List.of("OrEnd", ""));
        if (state.receives() && (moves.size() > 1 || state.sample.isRace())) {
            state.sealedName = records.claim("Message", "Received");
            api.messageNames().add(state.sealedName);
        }
        Multiset<String> labels = HashMultiset.create(
                moves.keySet().stream().map(Erasure.Message::label).toList());
        Map<Erasure.Message, View.Transition> samples = new HashMap<>();
        for (View.Transition transition : state.sample.transitions()) {
            samples.putIfAbsent(new Erasure.Message(transition.peer().name(), transition.label(), null), transition);
            samples.put(
                    new Erasure.Message(
                            transition.peer().name(),
                            transition.label(),
                            transition.peer().index()),
                    transition);
        }
        moves.forEach((message, outcome) -> {
            View.Transition sample = samples.get(message);
            String peer =
                    (state.receives() ? "From" : "To") + JavaNames.upper(message.peer()) + indexText(message.index());
            String name = methods.claim(
                    JavaNames.part(JavaNames.part(message.label()) + (labels.count(message.label()) > 1 ? peer : "")),
                    "Message");
            boolean hasRecord = state.receives()
                    && (state.sealedName != null || !outcome.sorts().isEmpty());
            String record = hasRecord
                    ? records.claim(name.matches("\\d.*") ? "Message" + name : JavaNames.upper(name), "Message")
                    : null;
            Stream.ofNullable(record).forEach(api.messageNames()::add);
            boolean hasIndex = state.receives() ? sample.peer().isMember() : outcome.needsIndex();
            state.moves.add(new Move(
                    message,
                    hasIndex,
                    sample.signal(),
                    name,
                    record,
                    fields(sample.signal()),
                    siblings.get(outcome.target())));
        });
    }

    static String indexText(Integer index) {
        return index == null ? "" : index.toString().replace("-", "Minus");
    }

    private static List<Field> fields(Signal signal) {
        NameScope scope = new NameScope(RESERVED_FIELDS);
        List<Field> fields = new ArrayList<>();
        for (Field field : signal.payload()) {
            String unnamed = signal.payload().size() == 1 ? "value" : "value" + (fields.size() + 1);
            fields.add(new Field(
                    scope.claim(field.name() == null ? unnamed : JavaNames.lower(field.name()), "Value"),
                    field.sort()));
        }
        return fields;
    }
}
