package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.projection.LocalTypes;
import org.mssr.dsl.internal.protocol.Conformance;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.tests.support.Programs;

class ProjectionPropertiesTest {
    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    private static String protocol(Random random, boolean hasRaces) {
        return RandomProtocols.accepted(random, "P", 3 + random.nextInt(3), hasRaces, true, false);
    }

    /** The paper's consistency theorem: along any run, the protocol and its views allow the same steps. */
    @Property(tries = 3000, seed = Seeds.FIXED)
    void viewsAreConsistentWithTheirProtocol(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = protocol(random, true);
        Projection projection = RandomProtocols.projection(text);
        Statistics.collect(projection.graph().hasRace());
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 10));
        for (int run = 0; run < 5; run++) {
            assertThat(isConsistent(projection, random)).as(text).isTrue();
        }
    }

    private static boolean isConsistent(Projection projection, Random random) {
        GlobalType global = GlobalType.of(projection.graph());
        Context local = Context.of(projection);
        for (int step = 0;
                step < 15
                        && global.enabled().equals(local.enabled())
                        && !local.enabled().isEmpty();
                step++) {
            List<Communication> enabled = local.enabled().stream()
                    .sorted(Comparator.comparing(Communication::toString))
                    .toList();
            Communication next = enabled.get(random.nextInt(enabled.size()));
            global = global.after(next);
            local = local.after(next);
        }
        return global.enabled().equals(local.enabled());
    }

    @Example
    void theComparisonNoticesAnEarlyArrival() {
        // These views let Y come first, and that protocol does not.
        Projection late = RandomProtocols.projection("protocol P { roles X, Y, R; X -> R: m; Y -> R: n; }");
        Projection early = RandomProtocols.projection(
                "protocol P { roles X, Y, R; exists { X -> R: m { Y -> R: n; } Y -> R: n { X -> R: m; } } }");
        assertThat(isConsistent(new Projection(late.graph(), early.views(), List.of()), new Random(0)))
                .isFalse();
    }

    @Property(tries = 1500, seed = Seeds.FIXED)
    void withoutARaceTheViewsNeverGetStuck(@ForAll("seeds") long seed) {
        String text = protocol(new Random(seed), false);
        Numbering<Context> reached = new Numbering<>();
        reached.add(Context.of(RandomProtocols.projection(text)));
        for (int next = 0; next < reached.size(); next++) {
            Context context = reached.get(next);
            assertThat(context.enabled().isEmpty()).as(text).isEqualTo(context.hasEnded());
            context.enabled().forEach(step -> reached.add(context.after(step)));
        }
    }

    @Property(tries = 1000, seed = Seeds.FIXED)
    void printedViewsParseAgainAsTheSameTypes(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        String text = RandomProtocols.accepted(random, "P", 3 + random.nextInt(3), true, true, random.nextInt(4) == 0);
        TypeName protocol = Programs.typeCheck(text).types().get(0);
        String printed = LocalTypes.of(protocol).stream()
                .map(entry -> entry.text().get())
                .collect(Collectors.joining());
        FileAnalysis again = Programs.typeCheck(printed);
        assertThat(again.diagnostics()).as(text + printed).isEmpty();
        Iterator<TypeName> locals = again.types().iterator();
        for (View view : protocol.projection().orElseThrow().views().values()) {
            View parsed = locals.next().projection().orElseThrow().views().get(RoleId.SELF);
            assertThat(Conformance.fits(view, 0, parsed) && Conformance.fits(parsed, 0, view))
                    .as(text + printed)
                    .isTrue();
        }
    }
}
