package org.mssr.dsl.internal.generator;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mssr.dsl.internal.generator.Api.DomainClass;
import org.mssr.dsl.internal.generator.Api.Move;
import org.mssr.dsl.internal.generator.Api.RoleClass;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.generator.Shapes.Branch;
import org.mssr.dsl.internal.generator.Shapes.Message;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.Field;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** Decides which classes and methods a protocol gets, and names them after its source. */
final class ApiBuilder {
    /** Each named handler's method mentions all the others, so their text grows with the square. */
    private static final int MOST_NAMED_HANDLERS = 64;

    /** With more, a class for each state's handlers might not fit into the role's class file. */
    private static final int MOST_STATES_WITH_NAMED_HANDLERS = 2_000;

    private static final Set<String> RESERVED_FIELDS =
            Sets.union(JavaNames.OBJECT_METHODS, Set.of("next", "index", "timeout"));
    private static final Set<String> RESERVED_GETTERS = Sets.union(
            JavaNames.OBJECT_METHODS,
            Set.of("index", "close", "turn", "receive", "receiveOrEnd", "recipient", "recipients"));

    private final Api api;

    private ApiBuilder(Api api) {
        this.api = api;
    }

    /** The plain API, unless the type has none or a class file cannot hold it. */
    static Api of(TypeName type) {
        Api plain = type.needsCounting() ? null : plain(type);
        boolean isCounted = plain == null
                || ClassFileLimits.check(plain).isPresent() && type.counted().isPresent();
        return isCounted ? counted(type) : plain;
    }

    /** With a class for each state that the views tell apart by more than indices. */
    private static Api plain(TypeName type) {
        Projection projection = type.projection().orElseThrow();
        return build(type, projection, TableViews.of(projection), views -> {
            Map<RoleId, View> members = new LinkedHashMap<>();
            views.forEach(view -> members.put(view.role(), projection.views().get(view.role())));
            return new Erasure(members).shapes();
        });
    }

    /** With the same classes at every size. */
    static Api counted(TypeName type) {
        return build(
                type,
                null,
                TableViews.of(type.counted().orElseThrow()),
                views -> CountedShapes.of(views, type.unreliable()));
    }

    private static Api build(
            TypeName type, Projection plain, CountedProjection table, Function<List<CountedView>, Shapes> shapesOf) {
        NameScope topLevel = new NameScope(List.of());
        String session = type.isLocal() ? null : topLevel.claim(JavaNames.upper(type.name()) + "Session", "");
        Api api = new Api(
                type,
                plain,
                table,
                JavaNames.packageOf(type),
                session,
                new ArrayList<>(),
                new ArrayList<>(),
                new HashSet<>(),
                new HashSet<>(),
                new HashSet<>());
        Map<String, List<CountedView>> families = new LinkedHashMap<>();
        table.views()
                .forEach(view -> families.computeIfAbsent(view.role().name(), key -> new ArrayList<>())
                        .add(view));
        Map<String, String> classNames = new HashMap<>();
        families.keySet()
                .forEach(role ->
                        classNames.put(role, claimFile(api, topLevel, type.isLocal() ? type.name() : role, "Role")));
        table.domains().forEach((domain, members) -> {
            String name = claimFile(api, topLevel, domain, "Domain");
            api.domains().add(new DomainClass(domain, members, name, new ArrayList<>()));
        });
        Stream.ofNullable(session).forEach(api.topLevelNames()::add);
        Map<String, StateClasses> classes = new HashMap<>();
        families.forEach((role, views) -> {
            classes.put(role, new StateClasses(api, classNames.get(role), shapesOf.apply(views)));
            api.roles().add(classes.get(role).build(views));
        });
        ApiBuilder builder = new ApiBuilder(api);
        api.domains().forEach(builder::adoptRaces);
        Commuting commuting = new Commuting(table.views());
        for (RoleClass role : api.roles()) {
            role.states().forEach(state -> builder.addMembers(role, state, classes.get(role.role())));
            if (!type.isLocal()) {
                commuting.mark(role);
            }
        }
        return api;
    }

    private static String claimFile(Api api, NameScope topLevel, String wanted, String suffix) {
        String stem = topLevel.claim(JavaNames.upper(wanted), suffix);
        api.topLevelNames().add(stem);
        api.topLevelNames().add(JavaNames.fileName(stem));
        return JavaNames.fileName(stem);
    }

    /** A domain holds the messages of its races: directly if there is one, and otherwise in a class for each. */
    private void adoptRaces(DomainClass domain) {
        api.roles().stream()
                .flatMap(role -> role.states().stream())
                .filter(state -> state.receives() && domain.domain().equals(state.shape.domain()))
                .forEach(domain.races()::add);
        NameScope scope = new NameScope(api.topLevelNames());
        for (StateClass race : domain.races()) {
            race.holder = domain.races().size() == 1
                    ? List.of(domain.name())
                    : List.of(domain.name(), scope.claim(race.name(), "Race"));
            api.messageNames().addAll(race.holder.subList(1, race.holder.size()));
        }
    }

    private void addMembers(RoleClass role, StateClass state, StateClasses siblings) {
        Map<Message, Branch> branches = state.shape.branches();
        NameScope records = new NameScope(Sets.union(api.topLevelNames(), Set.copyOf(state.holder)));
        NameScope methods = new NameScope(List.of("OrEnd", ""));
        NameScope handlers = new NameScope(JavaNames.OBJECT_METHODS);
        if (state.receives() && (branches.size() > 1 || state.shape.isRace() && !hasSet(state))) {
            state.sealedName = nested(records, state.holder, "Message", "Received");
        }
        Multiset<String> labels = HashMultiset.create(
                branches.keySet().stream().map(Message::label).toList());
        branches.forEach((message, branch) -> {
            String peer =
                    (state.receives() ? "From" : "To") + JavaNames.upper(message.peer()) + indexText(message.index());
            String label =
                    JavaNames.part(JavaNames.part(message.label()) + (labels.count(message.label()) > 1 ? peer : ""));
            boolean isGone = state.receives()
                    && message.label().equals("gone")
                    && api.type().unreliable().contains(message.peer());
            boolean isWhole = message.isSet() && !isGone;
            String name = methods.claim(label + (isWhole ? state.receives() ? "FromAll" : "ToAll" : ""), "Message");
            boolean hasRecord = state.receives()
                    && (state.sealedName != null || !branch.signal().sorts().isEmpty());
            state.moves.add(new Move(
                    message,
                    !message.isSet() && (state.receives() ? branch.isWithMember() : branch.needsIndex()),
                    isGone,
                    branch.signal(),
                    name,
                    handlers.claim(JavaNames.lower(isWhole ? label : name), "Message"),
                    hasRecord ? nested(records, state.holder, recordName(name), "Message") : null,
                    hasRecord && isWhole ? nested(records, state.holder, recordName(label), "Message") : null,
                    fields(branch.signal()),
                    siblings.typeOf(branch.targets())));
        });
        if (state.receives()
                && branches.size() > 1
                && branches.size() <= MOST_NAMED_HANDLERS
                && role.states().size() <= MOST_STATES_WITH_NAMED_HANDLERS) {
            state.handlersName = nested(
                    records, state.path, state.name().equalsIgnoreCase("Handlers") ? "On" : "Handlers", "ByName");
        }
        addGetters(state);
    }

    private static boolean hasSet(StateClass state) {
        return state.shape.branches().keySet().stream().anyMatch(Message::isSet);
    }

    private void addGetters(StateClass state) {
        List<String> taken = new ArrayList<>(RESERVED_GETTERS);
        state.moves.forEach(move -> taken.add((state.receives() ? "receive" : "send") + move.name()));
        if (api.isBuffered()) {
            taken.add("flush");
        }
        NameScope getters = new NameScope(taken);
        state.shape
                .statics()
                .keySet()
                .forEach(name -> state.getters.put(name, getters.claim(JavaNames.lower(name), "Value")));
    }

    private String nested(NameScope scope, List<String> outer, String wanted, String suffix) {
        String name = scope.claim(wanted, suffix, JavaNames.roomWithin(outer));
        api.messageNames().add(name);
        return name;
    }

    private static String recordName(String name) {
        return name.matches("\\d.*") ? "Message" + name : JavaNames.upper(name);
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
