package org.mssr.dsl.internal.generator;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.Field;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/**
 * The Java classes of one protocol or local type, with all their names. The templates turn this into text.
 *
 * @param plain null if the classes come from counted views
 * @param table the views that the runtime follows
 */
record Api(
        TypeName type,
        Projection plain,
        CountedProjection table,
        String packageName,
        String sessionClass,
        List<RoleClass> roles,
        List<DomainClass> domains,
        Set<String> topLevelNames,
        Set<String> nestedNames,
        Set<String> messageNames) {

    /**
     * A role or a whole family.
     *
     * @param size null unless the family is counted, and so has one view
     * @param statesOf the class of each state of each view
     */
    record RoleClass(
            String role,
            String name,
            boolean isFamily,
            Size size,
            List<StateClass> states,
            List<StateClass> unions,
            Map<RoleId, List<StateClass>> statesOf,
            Map<RoleId, StateClass> starts) {
        StateClass start(RoleId member) {
            return starts.get(size == null ? member : RoleId.of(role));
        }
    }

    /** A state's class, or the sealed type of several. Its members are filled in once all states have names. */
    static final class StateClass {
        final String packageName;
        final List<String> path;

        /** Null for a sealed type. */
        final Shapes.Shape shape;

        final List<Move> moves = new ArrayList<>();

        /** For each static that it knows, the method that reads it. */
        final Map<String, String> getters = new LinkedHashMap<>();

        /** Of a sealed type. */
        final List<StateClass> options = new ArrayList<>();

        final List<Loop> loops = new ArrayList<>();

        /** The class that holds the records of the messages that the state receives. */
        List<String> holder;

        /** The name of their sealed interface. Null if there is nothing to choose between. */
        String sealedName;

        /** The name of the class that takes its handlers by name. Null if it has only one, or too many. */
        String handlersName;

        /** Whether this is a race that comes round again after each of its messages. */
        boolean canServe;

        /** Whether the exchanges of such a race can run side by side. */
        boolean commutes;

        StateClass(String packageName, String role, String name, Shapes.Shape shape) {
            this.packageName = packageName;
            this.path = List.of(role, name);
            this.shape = shape;
            this.holder = path;
        }

        String name() {
            return path.get(1);
        }

        boolean receives() {
            return shape.kind() == View.Kind.RECEIVE;
        }

        boolean isInvitation() {
            return shape.kind() == View.Kind.SEND && shape.isRace();
        }
    }

    /** A method of a sealed type that repeats a step for as long as the role is in {@code body}. */
    record Loop(String method, StateClass body, StateClass exit) {}

    /**
     * One send or one branch of a receive.
     *
     * @param name what follows {@code send} or {@code receive} in its method's name
     * @param handler the method that takes its handler by name
     * @param record the record that a receive gives, or null if it gives only the next state
     * @param partRecord for a message from a set, the record of one member's part, and otherwise null
     */
    record Move(
            Shapes.Message message,
            boolean hasIndex,
            boolean isGone,
            Signal signal,
            String name,
            String handler,
            String record,
            String partRecord,
            List<Field> fields,
            StateClass target) {
        /** The runtime has calls that need no box for it. */
        boolean isOneInt() {
            return fields.size() == 1 && fields.get(0).sort() == Sort.Basic.INT;
        }

        String key() {
            return message.peer() + "." + message.label() + (message.isSet() ? "*" : "");
        }
    }

    /** A method that hands out the endpoints of the members that start in one state. */
    record Accessor(String method, RoleClass role, List<RoleId> members, boolean isWholeFamily) {
        StateClass start() {
            return role.start(members.get(0));
        }
    }

    /** An existential domain, with the receiving states whose messages it holds. */
    record DomainClass(String domain, List<RoleId> members, String name, List<StateClass> races) {
        /** Its name in the table, which does not depend on what a file may be called. */
        String stem() {
            return JavaNames.stem(name);
        }
    }

    RoleClass classOf(String role) {
        return roles.stream().filter(one -> one.role.equals(role)).findFirst().orElseThrow();
    }

    boolean isCounted(String family) {
        return roles.stream().anyMatch(one -> one.role.equals(family) && one.size != null);
    }

    boolean isBuffered() {
        return type.buffer() > 0;
    }

    /** Whether the role's states have {@code flush}. */
    boolean queues(RoleClass role) {
        return isBuffered() && role.states.stream().anyMatch(state -> !state.moves.isEmpty() && !state.receives());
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
