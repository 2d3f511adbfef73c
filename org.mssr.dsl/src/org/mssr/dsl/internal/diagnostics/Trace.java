package org.mssr.dsl.internal.diagnostics;

import java.util.List;

/**
 * A run that leads to a problem.
 *
 * @param waits if threads are stuck at its end, one entry for each endpoint that one of them waits for
 * @param threads the endpoints that each of the stuck threads holds
 */
public record Trace(List<TraceStep> steps, List<TraceStep> waits, List<List<String>> threads) {
    public static final Trace NONE = new Trace(List.of(), List.of(), List.of());
}
