package org.mssr.dsl.tests.theory;

import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Conformance;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.tests.support.Programs;

class SubtypePropertiesTest {
    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    /** The naive search types each step by the endpoint's own view, and fails at the first breach. */
    @Property(tries = 200, seed = Seeds.FIXED)
    void aDelegatedSubtypeStaysWellTyped(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = RandomSystems.any(random, random.nextInt(4) == 0, new Extras(random.nextBoolean(), false, true));
        FileAnalysis file = Programs.typeCheck(text);
        SystemPropertiesTest.cover(
                file.hasErrors() ? "rejected" : hasProperSubtype(file) ? "subtype" : "same", "rejected", "subtype");
        if (!file.hasErrors() && text.contains("take")) {
            BufferAndSelectPropertiesTest.agreedVerdict(text, seed);
        }
    }

    private static boolean hasProperSubtype(FileAnalysis file) {
        return file.systems().get(0).typing().orElseThrow().stops().stream().anyMatch(thread -> {
            if (!(thread.step() instanceof Step.Send send && send.label().equals("take"))) {
                return false;
            }
            Endpoint sent = thread.endpointIn(send.arguments().get(0));
            Sort.Channel declared = (Sort.Channel)
                    thread.subject().position().first().signal().sorts().get(0);
            return sent.state() == 0 && !Conformance.isSubtype(declared.view().orElseThrow(), 0, sent.view());
        });
    }
}
