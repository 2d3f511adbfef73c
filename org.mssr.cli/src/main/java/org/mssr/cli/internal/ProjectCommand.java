package org.mssr.cli.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.projection.LocalTypes;
import org.mssr.dsl.internal.protocol.TypeName;
import picocli.CommandLine.Command;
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

    @Override
    public Integer call() throws IOException {
        List<FileAnalysis> files = typeCheck(file);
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
                type.projection().ifPresent(projection -> entries.addAll(LocalTypes.of(type)));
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
        out().print(shown.stream().map(entry -> entry.text().get()).collect(Collectors.joining("\n")));
        return status;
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
