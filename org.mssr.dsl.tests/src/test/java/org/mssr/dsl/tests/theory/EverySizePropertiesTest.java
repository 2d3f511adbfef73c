package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Programs;

/** Counting against the plain expansion. */
class EverySizePropertiesTest {
    private static final int LARGEST = 5;

    /** Each member in turn talks to all others. Its part then depends on its place in the order, and gets no proof. */
    private static final Pattern IN_TURN =
            Pattern.compile("for \\(i in 1\\.\\.N\\) \\{ M\\[[^;{]*(\\{i})?] -> [MW]\\[");

    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    private static boolean isUndecided(FileAnalysis file) {
        return !file.hasErrors() && file.diagnostics().stream().anyMatch(problem -> problem.code() == Code.LIMIT);
    }

    @Property(tries = 80, seed = Seeds.FIXED)
    void theAnswerForEverySizeAgreesWithEachSmallOne(@ForAll("seeds") long seed) {
        RandomFamilies.Program program = RandomFamilies.symmetric(new Random(seed));
        String text = program.open();
        FileAnalysis open = Programs.check(text);
        // A channel's bound that is exceeded at some size is as much of an answer as the plain expansion has.
        boolean hasSize = open.diagnostics().stream()
                .anyMatch(problem ->
                        problem.code() == Code.LIMIT && !problem.sizes().isEmpty());
        String unproved = IN_TURN.matcher(text).find() ? "in turn" : "limit";
        String answer = open.hasErrors() ? "wrong" : !isUndecided(open) ? "right" : hasSize ? "bound" : unproved;
        Statistics.collect(answer);
        Statistics.coverage(coverage -> {
            coverage.check("right").percentage(share -> share > 30);
            coverage.check("wrong").percentage(share -> share > 20);
            coverage.checkQuery(values -> !values.contains("limit")).percentage(share -> share >= 95);
        });
        for (Diagnostic error : open.diagnostics()) {
            assertThat(error.code()).as(text).isNotEqualTo(Code.INTERNAL);
            if (error.isError() && error.sizes().values().stream().allMatch(size -> size <= LARGEST)) {
                assertShowsAtItsSizes(program, error);
            }
        }
        long least = open.diagnostics().stream()
                .filter(Diagnostic::isError)
                .mapToLong(error -> excess(program, error))
                .min()
                .orElse(Long.MAX_VALUE);
        int largestK = program.sizes().size() == 1 ? program.least() : 3;
        for (int n = program.least(); n <= LARGEST; n++) {
            for (int k = program.least(); k <= largestK && n + k <= LARGEST + 2; k++) {
                boolean isBelowEachError = n + k - 2L * program.least() < least;
                FileAnalysis plain = isBelowEachError ? Programs.checkPlainly(program.with(n, k)) : null;
                // A type error hides the deadlocks of smaller sizes, as it does at one size.
                assertThat(plain == null ? List.<Diagnostic>of() : plain.diagnostics())
                        .as("N = %d, K = %d: %s", n, k, text)
                        .noneMatch(problem -> problem.isError() && !(isStuck(problem) && isIllTyped(open)));
            }
        }
    }

    private static long excess(RandomFamilies.Program program, Diagnostic error) {
        return error.sizes().values().stream()
                .mapToLong(size -> size - program.least())
                .sum();
    }

    private static boolean isStuck(Diagnostic problem) {
        return problem.code() == Code.DEADLOCK || problem.code() == Code.STARVATION;
    }

    private static boolean isIllTyped(FileAnalysis file) {
        return file.diagnostics().stream().anyMatch(problem -> problem.isError() && !isStuck(problem));
    }

    private static void assertShowsAtItsSizes(RandomFamilies.Program program, Diagnostic error) {
        long least = program.least();
        String text = program.with(
                error.sizes().getOrDefault("N", least), error.sizes().getOrDefault("K", least));
        assertThat(Programs.checkPlainly(text).diagnostics())
                .as(text)
                .anyMatch(problem -> problem.code() == error.code());
    }

    /** The smallest sizes are always expanded, so this is what shows that counting itself misses nothing. */
    @Property(tries = 150, seed = Seeds.FIXED)
    void countingAloneAgreesWithThePlainExpansion(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        RandomFamilies.Program program = RandomFamilies.symmetric(random);
        String text = program.with(random.nextInt(program.least(), LARGEST), random.nextInt(program.least(), 3));
        Optional<Verdict.Kind> counted = Programs.count(text);
        Statistics.collect(counted.map(Words::id).orElse("none"));
        Statistics.coverage(coverage -> Stream.of("deadlock-free", "deadlock", "starvation")
                .forEach(kind -> coverage.check(kind).count(count -> count >= 1)));
        counted.ifPresent(kind -> assertThat(
                        Programs.checkPlainly(text).systems().get(0).verdict().kind())
                .as(text)
                .isEqualTo(kind));
    }

    @Property(tries = 20, seed = Seeds.FIXED)
    void aNearlySymmetricProgramIsNeverCalledRight(@ForAll("seeds") long seed) {
        String text = RandomFamilies.nearlySymmetric(new Random(seed)).open();
        FileAnalysis open = Programs.check(text);
        assertThat(open.diagnostics()).as(text).noneMatch(problem -> problem.code() == Code.INTERNAL);
        assertThat(open.hasErrors() || isUndecided(open)).as(text).isTrue();
    }
}
