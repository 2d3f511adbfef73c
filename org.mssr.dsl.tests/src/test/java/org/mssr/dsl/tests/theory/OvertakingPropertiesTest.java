package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.expansion.Expander;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.tests.support.Programs;

/** The proof for every capacity against a search with queues, and counting against the plain proof. */
class OvertakingPropertiesTest {
    private static final int RUNS = 600;

    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    private static String buffered(String text) {
        return text.replaceAll("roles [^;]*;", "$0 buffer 2;");
    }

    @Property(tries = 300, seed = Seeds.FIXED)
    void nothingUnsafeIsAcceptedAndNearlyEverythingSafeIs(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        boolean hasFailures = random.nextInt(3) == 0;
        String text = random.nextBoolean()
                ? RandomTwins.accepted(random, false, hasFailures)
                : RandomProtocols.accepted(random, "P", 3 + random.nextInt(3), true, true, hasFailures);
        Optional<?> broken = QueuedRuns.broken(RandomProtocols.projection(text), RUNS);
        List<Diagnostic> problems = Programs.typeCheck(buffered(text)).diagnostics();
        assertThat(problems).as(text).allMatch(problem -> problem.code() == Code.OVERTAKING);
        Statistics.label("safe")
                .collect(broken.isEmpty())
                .coverage(coverage -> coverage.check(false).count(count -> count >= 3));
        if (broken.isPresent()) {
            assertThat(problems).as("%s%s", text, broken.get()).hasSize(1);
        } else {
            Statistics.label("accepted")
                    .collect(problems.isEmpty())
                    .coverage(coverage -> coverage.check(true).percentage(share -> share >= 95));
        }
    }

    @Property(tries = 60, seed = Seeds.FIXED)
    void countingProvesNothingThatThePlainCheckRejects(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = RandomTwins.accepted(random, true, random.nextInt(3) == 0);
        Assume.that(isCounted(text));
        boolean isSafe = !Programs.typeCheck(buffered(text)).hasErrors();
        boolean isProved = isCounted(buffered(text));
        assertThat(isSafe || !isProved).as(text).isTrue();
        Statistics.collect(isProved ? "proved" : isSafe ? "unproved" : "unsafe");
        Statistics.coverage(coverage -> {
            coverage.check("unsafe").count(count -> count >= 2);
            coverage.checkQuery(values -> !values.contains("unproved")).percentage(share -> share >= 95);
        });
    }

    /** Whether counting alone proves the protocol, with no plain size tried first. */
    private static boolean isCounted(String text) {
        MssrResource file = Programs.parse(text);
        Expander expander = new Expander(file.source(), Map.of(), problem -> {}, () -> {});
        SessionType protocol = (SessionType) Iterables.getLast(file.model().getDeclarations());
        return expander.expandType(protocol).flatMap(TypeName::counted).isPresent();
    }
}
