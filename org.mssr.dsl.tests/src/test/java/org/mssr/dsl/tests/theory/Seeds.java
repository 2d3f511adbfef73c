package org.mssr.dsl.tests.theory;

import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Each property draws one seed and builds its program from it, so a failure can be repeated from that number. */
final class Seeds {
    static final String FIXED = "20240607";

    private Seeds() {}

    /** Unlike jqwik's longs, these do not favour small values, which would repeat programs. */
    static Arbitrary<Long> any() {
        return Arbitraries.randomValue(Random::nextLong);
    }
}
