package org.mssr.dsl.internal.typing;

import org.mssr.dsl.internal.process.CallLoop;
import org.mssr.dsl.internal.process.Definition;

/**
 * Where a call stands in the work of a service. A round starts when a service is called, or a loop under one comes round.
 *
 * @param isInService whether this is the call of a service, or was made under one
 * @param isFresh whether the thread has received nothing in this round
 * @param loop the recursion of processes that the call is part of
 */
public record Round(boolean isInService, boolean isFresh, CallLoop loop) {
    static final Round OUTSIDE = new Round(false, false, CallLoop.NONE);
    private static final Round START = new Round(true, true, CallLoop.NONE);

    /** That of a call that is made from here. */
    Round entering(Definition caller, Definition callee) {
        if (callee.isService()) {
            return START;
        } else if (!isInService) {
            return OUTSIDE;
        }
        return loop.contains(callee)
                ? new Round(true, isFresh || loop.comesRound(caller, callee), loop)
                : new Round(true, isFresh, callee.callLoop());
    }

    Round fresh(boolean is) {
        return isInService && is != isFresh ? new Round(true, is, loop) : this;
    }
}
