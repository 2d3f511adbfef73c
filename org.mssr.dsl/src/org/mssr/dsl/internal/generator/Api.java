package org.mssr.dsl.internal.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.protocol.Domain;
import org.mssr.dsl.internal.protocol.Field;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** The Java classes of one protocol or local type, with all their names. The templates turn this into text. */
record Api(
        TypeName type,
        Projection projection,
        String packageName,
        String sessionClass,
        List<RoleClass> roles,
        List<DomainClass> domains,
        Set<String> topLevelNames,
        Set<String> nestedNames,
        Set<String> messageNames) {

    /** A role or a whole family. {@code statesOf} gives the class of each state of each member's view. */
    record RoleClass(
            String role,
            String name,
            boolean isFamily,
            List<StateClass> states,
            Map<RoleId, List<StateClass>> statesOf) {
        StateClass start(RoleId member) {
            return statesOf.get(member).get(0);
        }
    }

    /** A state's class. Its moves and its holder are filled in once all states have names. */
    static final class StateClass {
        final String packageName;
        final List<String> path;
        final View.Position sample;
        final List<Move> moves = new ArrayList<>();

        /** The class that holds the records of the messages that the state receives. */
        List<String> holder;

        /** The name of their sealed interface. Null if there is nothing to choose between. */
        String sealedName;

        /** Whether this is a race that comes round again after each of its messages. */
        boolean canServe;

        StateClass(String packageName, String role, String name, View.Position sample) {
            this.packageName = packageName;
            this.path = List.of(role, name);
            this.sample = sample;
            this.holder = path;
        }

        String name() {
            return path.get(1);
        }

        boolean receives() {
            return sample.kind() == View.Kind.RECEIVE;
        }
    }

    /**
     * One send or one branch of a receive.
     *
     * @param name what follows {@code send} or {@code receive} in its method's name
     * @param record the record that a receive gives, or null if it gives only the next state
     */
    record Move(
            Erasure.Message message,
            boolean hasIndex,
            Signal signal,
            String name,
            String record,
            List<Field> fields,
            StateClass target) {
        String key() {
            return message.peer() + "." + message.label();
        }
    }

    /** A method that hands out the endpoints of the members that start in one state. */
    record Accessor(String method, RoleClass role, List<RoleId> members, boolean isWholeFamily) {
        StateClass start() {
            return role.start(members.get(0));
        }
    }

    /** An existential domain, with the receiving states whose messages it holds. */
    record DomainClass(Domain domain, String name, List<StateClass> races) {}

    RoleClass classOf(RoleId role) {
        return roles.stream()
                .filter(one -> one.statesOf.containsKey(role))
                .findFirst()
                .orElseThrow();
    }

    String qualifiedName() {
        return (type.packageName().isEmpty() ? "" : type.packageName() + ".") + type;
    }

    /** Whether a generated class would hide a library's class of this name. */
    boolean declares(String simpleName) {
        return topLevelNames.contains(simpleName)
                || nestedNames.contains(simpleName)
                || messageNames.contains(simpleName);
    }
}
