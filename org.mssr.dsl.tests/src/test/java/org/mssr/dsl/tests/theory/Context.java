package org.mssr.dsl.tests.theory;

import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;

/** The transition system of local types: the state of each role's view. L-rec is the views' cycles. */
record Context(Map<RoleId, View> views, Map<RoleId, Integer> states) {
    static Context of(Projection projection) {
        return new Context(projection.views(), Maps.transformValues(projection.views(), view -> 0));
    }

    /** L-par: an output by L-select or L-select' meets an input by L-branch or L-exist. */
    Set<Communication> enabled() {
        Set<Communication> steps = new HashSet<>();
        for (RoleId sender : views.keySet()) {
            for (View.Transition output :
                    at(sender).kind() == View.Kind.SEND ? at(sender).transitions() : List.<View.Transition>of()) {
                if (at(output.peer()).kind() == View.Kind.RECEIVE
                        && at(output.peer()).transition(sender, output.label()) != null) {
                    steps.add(new Communication(sender, output.peer(), output.label()));
                }
            }
        }
        return steps;
    }

    Context after(Communication step) {
        Map<RoleId, Integer> next = new HashMap<>(states);
        next.put(
                step.sender(),
                at(step.sender()).transition(step.receiver(), step.label()).target());
        next.put(
                step.receiver(),
                at(step.receiver()).transition(step.sender(), step.label()).target());
        return new Context(views, next);
    }

    boolean hasEnded() {
        return views.keySet().stream().allMatch(role -> at(role).kind() == View.Kind.END);
    }

    private View.Position at(RoleId role) {
        return views.get(role).state(states.get(role));
    }
}
