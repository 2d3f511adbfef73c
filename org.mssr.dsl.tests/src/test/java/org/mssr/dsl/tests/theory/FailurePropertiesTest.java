package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;

class FailurePropertiesTest {
    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    @Property(tries = 1500, seed = Seeds.FIXED)
    void withRolesKilledAtRandomTheOthersFollowTheProtocol(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = RandomProtocols.accepted(random, "P", 3 + random.nextInt(2), random.nextInt(3) > 0, true, true);
        Projection projection = RandomProtocols.projection(text);
        boolean takesGone = false;
        for (int tries = 0; tries < 20; tries++) {
            MortalRun run = new MortalRun(projection, random);
            assertThat(run.followsProtocol()).as("%s%s", text, run).isTrue();
            assertThat(run.isStuck() && !projection.graph().hasRace())
                    .as("%s%s", text, run)
                    .isFalse();
            takesGone |= run.toString().contains("gone");
        }
        Statistics.collect(takesGone);
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 30));
    }

    @Example
    void theRunsNoticeASenderWhoOnlySeemsToWin() {
        String text = """
                protocol P { roles A, B, C, D, U;
                  exists { A -> U: m { A -> C: n; C -> D: a; } B -> U: m { B -> C: n; C -> D: b; } }
                }""";
        Projection reliable = RandomProtocols.projection(text);
        Projection unsound = new Projection(
                new ProtocolGraph(
                        reliable.graph().roles(), Set.of("U"), reliable.graph().nodes()),
                reliable.views(),
                List.of());
        Random random = new Random(0);
        assertThat(Stream.generate(() -> new MortalRun(unsound, random)).limit(200))
                .anyMatch(run -> !run.followsProtocol());
    }
}
