package org.mssr.dsl.internal.generator;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.generator.Api.Accessor;
import org.mssr.dsl.internal.generator.Api.DomainClass;
import org.mssr.dsl.internal.generator.Api.RoleClass;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.protocol.RoleId;

/** The methods with which a session and its domains hand out endpoints. A role's has the same name in both. */
final class Accessors {
    private final NameScope scope =
            new NameScope(Sets.union(JavaNames.OBJECT_METHODS, Set.of("open", "close", "roles")));
    private final List<Accessor> all = new ArrayList<>();
    private final Map<String, String> indexLists = new LinkedHashMap<>();
    private final Map<String, String> domains = new HashMap<>();
    private final Map<String, Map<String, RoleClass>> joins = new HashMap<>();

    /** Named last, so that a role called {@code Describe} keeps its method. */
    final String describe;

    Accessors(Api api) {
        api.roles().forEach(this::add);
        api.domains()
                .forEach(domain -> domains.put(domain.name(), scope.claim(JavaNames.lower(domain.stem()), "Domain")));
        api.domains().forEach(domain -> addJoins(api, domain));
        api.roles().stream()
                .filter(RoleClass::isFamily)
                .forEach(family ->
                        indexLists.put(family.role(), scope.claim(JavaNames.lower(family.name() + "Indices"), "")));
        describe = scope.claim("describe", "Session");
    }

    private void addJoins(Api api, DomainClass domain) {
        List<RoleClass> open = of(domain).stream()
                .map(Accessor::role)
                .filter(role -> role.size() != null && api.table().joinable().contains(role.size()))
                .filter(role -> takesNewcomers(domain, role))
                .toList();
        NameScope own = new NameScope(of(domain).stream().map(Accessor::method).toList());
        Map<String, RoleClass> methods = new LinkedHashMap<>();
        open.forEach(role ->
                methods.put(own.claim(open.size() == 1 ? "join" : "join" + JavaNames.stem(role.name()), "New"), role));
        joins.put(domain.name(), methods);
    }

    private static boolean takesNewcomers(DomainClass domain, RoleClass family) {
        StateClass start = family.start(RoleId.of(family.role()));
        Set<String> first =
                start.moves.stream().map(move -> move.message().label()).collect(Collectors.toSet());
        return domain.races().isEmpty()
                || start.shape == null
                || domain.races().stream()
                        .flatMap(race -> race.moves.stream().map(Api.Move::message))
                        .anyMatch(message -> message.peer().equals(family.role()) && first.contains(message.label()));
    }

    /** The open families of a domain, by the method that adds a member. */
    Map<String, RoleClass> joinsOf(DomainClass domain) {
        return joins.get(domain.name());
    }

    private void add(RoleClass role) {
        Map<StateClass, List<RoleId>> alike = new LinkedHashMap<>();
        role.statesOf()
                .keySet()
                .forEach(member -> alike.computeIfAbsent(role.start(member), start -> new ArrayList<>())
                        .add(member));
        for (List<RoleId> members : alike.values()) {
            String which = alike.size() == 1
                    ? ""
                    : (members.size() > 1 ? "From" : "")
                            + ApiBuilder.indexText(members.get(0).index());
            all.add(new Accessor(
                    scope.claim(JavaNames.lower(role.name() + which), "Role"), role, members, alike.size() == 1));
        }
    }

    List<Accessor> all() {
        return all;
    }

    List<Accessor> of(DomainClass domain) {
        Set<RoleId> members = Set.copyOf(domain.members());
        return all.stream()
                .filter(accessor -> accessor.members().stream().anyMatch(members::contains))
                .toList();
    }

    String methodFor(DomainClass domain) {
        return domains.get(domain.name());
    }

    /** For each family, the method that lists its indices. */
    Map<String, String> indexLists() {
        return indexLists;
    }
}
