package org.mssr.runtime.testing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** What a {@link StandIns} has been told. Only a fresh copy is changed. */
final class Plan {
    final Map<String, Integer> sizes = new HashMap<>();
    final List<Cue> script = new ArrayList<>();
    final Map<String, Function<RandomGenerator, List<?>>> payloads = new HashMap<>();
    boolean hasTimeouts;

    /** 0 if the run has to end by itself. */
    int lastStep;

    Plan copy() {
        Plan copy = new Plan();
        copy.sizes.putAll(sizes);
        copy.script.addAll(script);
        copy.payloads.putAll(payloads);
        copy.hasTimeouts = hasTimeouts;
        copy.lastStep = lastStep;
        return copy;
    }
}
