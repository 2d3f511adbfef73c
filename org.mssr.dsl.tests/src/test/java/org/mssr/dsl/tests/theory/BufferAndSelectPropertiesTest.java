package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mssr.dsl.tests.theory.SystemPropertiesTest.cover;
import static org.mssr.dsl.tests.theory.SystemPropertiesTest.endOfRun;
import static org.mssr.dsl.tests.theory.SystemPropertiesTest.options;
import static org.mssr.dsl.tests.theory.SystemPropertiesTest.wellTyped;

import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.progress.Progress;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Programs;

class BufferAndSelectPropertiesTest {
    private static final int LIMIT = 3000;

    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    @Property(tries = 180, seed = Seeds.FIXED)
    void withBuffersEachProcedureAgreesWithTheDefinitions(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Extras extras = new Extras(true, false);
        String text = random.nextInt(6) == 0
                ? RandomParcels.any(random, extras)
                : RandomSystems.any(random, random.nextInt(3) == 0, extras);
        Assume.that(text.contains("buffer"));
        cover(agreedVerdict(text, seed), "types", "order", "exploration", "deadlock", "starvation");
    }

    @Property(tries = 180, seed = Seeds.FIXED)
    void withSelectsEachProcedureAgreesWithTheDefinitions(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Extras extras = new Extras(random.nextBoolean(), true);
        String text = random.nextInt(3) == 0
                ? RandomActors.any(random, extras)
                : RandomSystems.any(random, random.nextInt(3) == 0, extras);
        Assume.that(text.contains("select"));
        cover(agreedVerdict(text, seed), "exploration", "deadlock", "starvation");
    }

    @Property(tries = 150, seed = Seeds.FIXED)
    void racesThroughQueuesGetTheVerdictOfTheDefinitions(@ForAll("seeds") long seed) {
        cover(agreedVerdict(RandomPipes.any(new Random(seed)), seed), "exploration", "deadlock");
    }

    /** What is wrong with the system, or else the procedure that calls it free. */
    static String agreedVerdict(String text, long seed) {
        FileAnalysis.CheckedSystem system = wellTyped(text);
        Verdict.Kind truth = NaiveSearch.of(system.definition(), LIMIT);
        Assume.that(truth != Verdict.Kind.UNDECIDED);
        Verdict verdict =
                Progress.decide(system.definition(), system.typing().orElseThrow(), options(true), problem -> {});
        assertThat(verdict.kind()).as(text).isEqualTo(truth);
        assertThat(Exploration.of(system.definition(), options(verdict.by() != Verdict.Procedure.EXPLORATION))
                        .kind())
                .as(text)
                .isEqualTo(truth);
        if (truth != Verdict.Kind.DEADLOCK) {
            assertThat(endOfRun(system.definition(), seed)).as(text).isEqualTo(Code.LIMIT);
        }
        return Words.id(truth == Verdict.Kind.DEADLOCK_FREE ? verdict.by() : truth);
    }

    /** What lets counting leave the queues out. */
    @Property(tries = 180, seed = Seeds.FIXED)
    void whatToleratesBuffersAndIsFreeWithoutThemIsFreeWithThem(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = RandomSystems.any(random, random.nextInt(3) == 0, new Extras(true, random.nextInt(4) == 0));
        Assume.that(text.contains("buffer"));
        FileAnalysis.CheckedSystem system = wellTyped(text);
        Assume.that(system.typing().orElseThrow().toleratesBuffers());
        Verdict.Kind without = Exploration.of(
                        wellTyped(text.replaceAll("buffer \\d; ", "")).definition(), options(true))
                .kind();
        cover(
                without != Verdict.Kind.DEADLOCK_FREE ? "stuck" : text.contains("gone") ? "gone" : "free",
                "gone",
                "free");
        if (without == Verdict.Kind.DEADLOCK_FREE) {
            assertThat(Exploration.of(system.definition(), options(true)).kind())
                    .as(text)
                    .isEqualTo(without);
        }
    }

    /** Turns receives into selects, and some sends into selects that poll. */
    private static String withSelects(String program, Random random) {
        String text = program.replaceAll("(exists|choice) \\{(?=[^;!>]*\\?)", "select {");
        return Pattern.compile("\\b\\w+(\\[[^;{}?!]*])+ ! [^;{]*;")
                .matcher(text)
                .replaceAll(send -> Matcher.quoteReplacement(
                        switch (random.nextInt(4)) {
                            case 0 -> "rec Poll { select { " + send.group() + " timeout { continue Poll; } } }";
                            case 1 -> "select { " + send.group() + " }";
                            default -> send.group();
                        }));
    }

    @Property(tries = 25, seed = Seeds.FIXED)
    void countingAgreesWithThePlainExpansionOnSelects(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        RandomFamilies.Program program =
                random.nextInt(4) == 0 ? RandomFamilies.withFailures(random) : RandomFamilies.symmetric(random);
        String text = withSelects(program.with(random.nextInt(program.least(), 4), program.least()), random);
        Optional<Verdict.Kind> counted = Programs.count(text);
        cover(counted.isPresent() && text.contains("timeout") ? "timeout" : "other", "timeout");
        counted.ifPresent(kind -> assertThat(
                        Programs.checkPlainly(text).systems().get(0).verdict().kind())
                .as(text)
                .isEqualTo(kind));
    }

    @Property(tries = 20, seed = Seeds.FIXED)
    void countingAgreesWithExplorationOnBuffers(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        RandomFamilies.Program program =
                random.nextInt(4) == 0 ? RandomFamilies.withFailures(random) : RandomFamilies.symmetric(random);
        String text = program.with(random.nextInt(program.least(), 4), program.least())
                .replaceAll("(roles [^;]*;)", "$1 buffer 2;");
        Optional<Verdict.Kind> counted = text.contains("buffer") ? Programs.count(text) : Optional.empty();
        cover(counted.isPresent() ? "decided" : "other", "decided");
        counted.ifPresent(kind -> assertThat(
                        Exploration.of(Programs.typeCheck(text).systems().get(0).definition(), options(true))
                                .kind())
                .as(text)
                .isEqualTo(kind));
    }
}
