package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Programs;

class FailurePropertiesTest {
    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    @Property(tries = 600, seed = Seeds.FIXED)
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

    @Property(tries = 150, seed = Seeds.FIXED, maxDiscardRatio = 10)
    void systemsWithUnreliableFamiliesGetTheVerdictOfTheDefinitions(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = RandomFamilies.withFailures(random).with(random.nextInt(1, 4), random.nextInt(1, 3));
        FileAnalysis typed = Programs.typeCheck(text);
        Assume.that(typed.diagnostics().isEmpty() && !typed.systems().isEmpty());
        Verdict.Kind truth = NaiveSearch.of(typed.systems().get(0).definition(), 2000);
        Assume.that(truth != Verdict.Kind.UNDECIDED);
        Statistics.collect(truth);
        Statistics.coverage(coverage -> Stream.of(
                        Verdict.Kind.DEADLOCK_FREE, Verdict.Kind.DEADLOCK, Verdict.Kind.STARVATION)
                .forEach(kind -> coverage.check(kind).count(count -> count >= 2)));
        assertThat(Programs.checkPlainly(text).systems().get(0).verdict().kind())
                .as(text)
                .isEqualTo(truth);
        Optional<Verdict.Kind> counted = Programs.count(text);
        Statistics.label("counted")
                .collect(counted.isPresent())
                .coverage(coverage -> coverage.check(true).percentage(share -> share > 50));
        assertThat(counted.orElse(truth)).as(text).isEqualTo(truth);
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
