package org.mssr.cli.internal;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.projection.LocalTypes;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.TypeName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Prints the local type of each role and each existential domain.")
final class ProjectCommand extends SourceCommand {
    @Parameters(paramLabel = "FILE")
    private String file;

    @Option(
            names = "--protocol",
            paramLabel = "P",
            description = "Only this protocol, or the instances of this template.")
    private String protocol;

    @Option(names = "--role", paramLabel = "R", description = "Only this role, family or domain.")
    private String role;

    @Mixin
    private SizeOption sizes = new SizeOption();

    @Override
    public Integer call() throws IOException {
        List<Size> open = sizes.apply(loadOne(file));
        List<FileAnalysis> files = typeCheck();
        int status = show(FileAnalysis.diagnosticsOf(files), err());
        List<TypeName> all = files.get(0).protocols();
        List<TypeName> picked = all.stream()
                .filter(type -> protocol == null
                        || type.name().equals(protocol)
                        || isSame(type.toString(), protocol)
                        || type.resolved().name().equals(protocol))
                .toList();
        List<LocalTypes.Entry> entries = new ArrayList<>();
        for (TypeName type : picked) {
            try {
                if (type.projection().isPresent()) {
                    // Whoever names a member wants to see that one.
                    entries.addAll(
                            open.isEmpty() || role != null && role.contains("[")
                                    ? LocalTypes.of(type)
                                    : typicalOf(type));
                } else if (status == Status.FINE) {
                    throw new UsageException(
                            "`" + type + "` has too many members to list its views; leave its size open instead");
                }
            } catch (Budget.Exhausted exhausted) {
                return show(List.of(exhausted.diagnostic(type.span(), "`" + type + "`")), err());
            }
        }
        List<LocalTypes.Entry> shown = entries.stream()
                .filter(entry -> role == null
                        || isSame(entry.subject(), role)
                        || entry.subject().startsWith(role + "["))
                .toList();
        if (shown.isEmpty() && status == Status.FINE) {
            throw nothingToShow(files.get(0), all, entries);
        }
        if (!open.isEmpty() && !shown.isEmpty()) {
            out().println("// Shown for " + Diagnostic.sizesText(Size.byName(Maps.toMap(open, Size::typical)))
                    + ", with one typical member of each family. Choose with --size " + open.get(0) + "=...\n");
        }
        out().print(shown.stream().map(entry -> entry.text().get()).collect(Collectors.joining("\n")));
        return status;
    }

    /** Leaves out each member whose view is that of an earlier one. */
    private static List<LocalTypes.Entry> typicalOf(TypeName type) {
        Set<List<String>> seen = new HashSet<>();
        Set<String> repeated = new HashSet<>();
        type.projection().orElseThrow().views().forEach((member, view) -> {
            if (!seen.add(List.of(member.name(), ViewPrinter.body(view, 0).replaceAll("\\[-?\\d+]", "")))) {
                repeated.add(member.toString());
            }
        });
        return LocalTypes.of(type).stream()
                .filter(entry -> entry.isDomain() || !repeated.contains(entry.subject()))
                .toList();
    }

    private static boolean isSame(String name, String given) {
        return name.replace(" ", "").equals(given.replace(" ", ""));
    }

    private UsageException nothingToShow(FileAnalysis analysis, List<TypeName> all, List<LocalTypes.Entry> entries) {
        if (!entries.isEmpty()) {
            return UsageException.unknown(
                    "role or domain",
                    role,
                    entries.stream().map(LocalTypes.Entry::subject).distinct().toList());
        } else if (protocol == null
                ? !analysis.instances().isEmpty()
                : analysis.instances().containsKey(protocol)) {
            String template = protocol != null
                    ? protocol
                    : analysis.instances().keySet().iterator().next();
            return new UsageException("`" + template + "` is a template; declare an instance, like `protocol Small = "
                    + template + "<2>;`");
        }
        return protocol == null
                ? new UsageException("this file declares no protocol")
                : UsageException.unknown(
                        "protocol",
                        protocol,
                        all.stream().map(TypeName::toString).toList());
    }
}
