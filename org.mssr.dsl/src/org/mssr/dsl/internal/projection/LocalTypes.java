package org.mssr.dsl.internal.projection;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.Domain;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** A protocol's views and domains as {@code local} declarations. */
public final class LocalTypes {
    /** {@code subject} is a role like {@code Client[3]}, or the name of a domain. */
    public record Entry(String subject, boolean isDomain, Supplier<String> text) {}

    private LocalTypes() {}

    /** Expects a protocol without errors. */
    public static List<Entry> of(TypeName protocol) {
        Projection projection = protocol.projection().orElseThrow();
        Set<String> taken = new HashSet<>();
        List<Entry> entries = new ArrayList<>();
        projection.views().forEach((role, view) -> {
            String name = nameFor(protocol, role, taken);
            entries.add(new Entry(
                    role.toString(),
                    false,
                    () -> "// The role " + role + " of " + protocol + "\n" + ViewPrinter.local(name, view)));
        });
        for (Domain domain : projection.domains()) {
            String name = nameFor(protocol, domain.name(), taken);
            View view = DomainView.of(projection.graph(), domain, new Budget(Limit.PROJECTION, () -> {}));
            entries.add(new Entry(
                    domain.name(),
                    true,
                    () -> "// The domain " + domain.name() + " of " + protocol + ": " + Words.and(domain.members())
                            + "\n" + domainText(name, view)));
        }
        return entries;
    }

    /** Members may share a label or differ in whether they send next. No {@code local} can say that, so it is a comment. */
    private static String domainText(String name, View view) {
        String text = ViewPrinter.domain(name, view);
        return view.states().stream().allMatch(LocalTypes::isWritable) ? text : text.replaceAll("(?m)^", "// ");
    }

    private static boolean isWritable(View.Position state) {
        boolean areDistinct = state.transitions().stream()
                        .map(View.Transition::key)
                        .distinct()
                        .count()
                == state.transitions().size();
        boolean hasOneReceiver = state.transitions().stream()
                        .map(View.Transition::peer)
                        .distinct()
                        .count()
                == 1;
        return areDistinct && (hasOneReceiver || state.kind() != View.Kind.SEND || !state.isRace());
    }

    private static String nameFor(TypeName protocol, Object subject, Set<String> taken) {
        String name = (protocol + "_" + subject)
                .replace("-", "minus")
                .replaceAll("[\\[\\]<>{}(), .+_]+", "_")
                .replaceAll("_$", "");
        while (!taken.add(name)) {
            name += "_";
        }
        return name;
    }
}
