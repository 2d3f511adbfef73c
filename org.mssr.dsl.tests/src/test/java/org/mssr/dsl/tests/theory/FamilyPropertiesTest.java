package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Programs;

class FamilyPropertiesTest {
    private static final int LIMIT = 2000;
    private static final Pattern SET_MESSAGE = Pattern.compile("c\\[[MW]\\[[(1{BS]");

    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    @Property(tries = 1000, seed = Seeds.FIXED, maxDiscardRatio = 10)
    void systemsWithSetMessagesGetTheVerdictOfTheDefinitions(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = RandomFamilies.symmetric(random).with(random.nextInt(1, 4), random.nextInt(1, 3));
        Assume.that(SET_MESSAGE.matcher(text).find());
        FileAnalysis typed = Programs.typeCheck(text);
        Assume.that(typed.diagnostics().isEmpty());
        Verdict.Kind truth = NaiveSearch.of(typed.systems().get(0).definition(), LIMIT);
        Assume.that(truth != Verdict.Kind.UNDECIDED);
        Statistics.collect(truth);
        Statistics.coverage(coverage -> Stream.of(
                        Verdict.Kind.DEADLOCK_FREE, Verdict.Kind.DEADLOCK, Verdict.Kind.STARVATION)
                .forEach(kind -> coverage.check(kind).count(count -> count >= 5)));
        assertThat(Programs.check(text).systems().get(0).verdict().kind())
                .as(text)
                .isEqualTo(truth);
    }

    @Property(tries = 60, seed = Seeds.FIXED)
    void aPlantedFaultShowsAtItsSize(@ForAll("seeds") long seed) {
        RandomFamilies.Program program = RandomFamilies.nearlySymmetric(new Random(seed));
        Assume.that(program.faultSize() <= 4);
        String text = program.with(program.faultSize(), program.least());
        assertThat(Programs.check(text).diagnostics()).as(text).anyMatch(Diagnostic::isError);
    }
}
