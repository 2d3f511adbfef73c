package org.mssr.cli.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.generator.GeneratedType;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.runtime.internal.Compatibility;
import org.mssr.runtime.internal.Difference;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.Version;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Says whether programs built from OLD can still talk to NEW.")
final class CompatCommand extends SourceCommand {
    @Parameters(index = "0", paramLabel = "OLD", description = "The file or directory that is deployed.")
    private String oldPath;

    @Parameters(index = "1", paramLabel = "NEW", description = "The one that is to replace it.")
    private String newPath;

    @Option(names = "--role", paramLabel = "R", description = "Only this role, family or member.")
    private String role;

    private int status = Status.FINE;

    @Override
    public Integer call() throws IOException {
        List<GeneratedType> before = read(oldPath);
        List<GeneratedType> after = read(newPath);
        if (status != Status.FINE) {
            err().println("Nothing was compared.");
            return status;
        }
        Map<GeneratedType, ProtocolTable> tables = new IdentityHashMap<>();
        before.stream()
                .filter(old -> !old.type().isLocal())
                .forEach(old -> tables.put(old, ProtocolTable.parse(old.table())));
        requireRoles(
                before.stream().filter(tables::containsKey).map(tables::get).toList());
        Map<GeneratedType, GeneratedType> successors = successors(before, after);
        List<String> renames = new ArrayList<>();
        for (GeneratedType old : before) {
            if (tables.containsKey(old)) {
                compare(old, tables.get(old), successors.get(old));
            }
            renames.addAll(JavaRenames.between(old, successors.get(old)));
        }
        out().println(renames.isEmpty() ? "No Java type changes its name." : "Java types whose names change:");
        renames.forEach(line -> out().println("  " + line));
        return status;
    }

    /** What would be generated. Systems are not explored, as no table depends on them. */
    private List<GeneratedType> read(String path) throws IOException {
        List<FileAnalysis> files = load(List.of(path)).check(Settings.typesOnly(() -> {}));
        if (files.isEmpty()) {
            throw new UsageException(path + ": there is no .mssr file");
        }
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(files));
        if (Endpoints.of(files, problems::add).isEmpty()) {
            int its = show(problems, err());
            status = status == Status.ERRORS ? status : its;
            return List.of();
        }
        return files.stream()
                .flatMap(file -> file.types().stream())
                .map(GeneratedType::new)
                .toList();
    }

    private void requireRoles(List<ProtocolTable> tables) {
        if (tables.isEmpty()) {
            throw new UsageException(oldPath + " declares no protocol that code is generated for");
        } else if (tables.stream().allMatch(table -> rolesOf(table).isEmpty())) {
            throw UsageException.unknown(
                    "role",
                    role,
                    tables.stream().flatMap(CompatCommand::families).distinct().toList());
        }
    }

    private static Stream<String> families(ProtocolTable table) {
        return table.roles().stream().map(one -> one.family).distinct();
    }

    private List<String> rolesOf(ProtocolTable table) {
        if (role == null) {
            return families(table).toList();
        }
        return Compatibility.named(table, role).isEmpty() ? List.of() : List.of(role);
    }

    /** By the qualified name, then by the simple name, and then the only ones that are left. */
    private static Map<GeneratedType, GeneratedType> successors(List<GeneratedType> before, List<GeneratedType> after) {
        Map<GeneratedType, GeneratedType> successors = new IdentityHashMap<>();
        List<GeneratedType> oldLeft = new ArrayList<>(before);
        List<GeneratedType> newLeft = new ArrayList<>(after);
        List<Function<GeneratedType, String>> names =
                List.of(GeneratedType::qualifiedName, one -> one.type().name(), one -> "");
        for (Function<GeneratedType, String> name : names) {
            for (GeneratedType old : List.copyOf(oldLeft)) {
                List<GeneratedType> candidates = namesakes(old, newLeft, name);
                if (candidates.size() == 1 && namesakes(old, oldLeft, name).size() == 1) {
                    successors.put(old, candidates.get(0));
                    oldLeft.remove(old);
                    newLeft.removeAll(candidates);
                }
            }
        }
        return successors;
    }

    private static List<GeneratedType> namesakes(
            GeneratedType of, List<GeneratedType> all, Function<GeneratedType, String> name) {
        return all.stream()
                .filter(one -> one.type().isLocal() == of.type().isLocal()
                        && name.apply(one).equals(name.apply(of)))
                .toList();
    }

    private void compare(GeneratedType old, ProtocolTable table, GeneratedType now) {
        List<String> roles = rolesOf(table);
        if (roles.isEmpty()) {
            return;
        } else if (now == null) {
            refuse(Diagnostic.error(
                            Code.PROTOCOL_VIOLATION, old.type().span(), "NEW has no protocol " + old.qualifiedName())
                    .withHint("keep it until nothing that was built from it runs."));
            return;
        }
        Version built = new Version("OLD", table);
        Version other = new Version("NEW", ProtocolTable.parse(now.table()));
        List<String> safe = new ArrayList<>();
        List<String> unsafe = new ArrayList<>();
        for (String one : roles) {
            Optional<Difference> difference =
                    Compatibility.ofUpgrade(one, built, other).or(() -> layouts(built, other));
            difference.ifPresent(found -> refuse(explain(found, table, old, now).withHint(hint(one, built, other))));
            (difference.isEmpty() ? safe : unsafe).add(one);
        }
        String title = old.qualifiedName()
                + (old.qualifiedName().equals(now.qualifiedName()) ? "" : " (now " + now.qualifiedName() + ")");
        if (!safe.isEmpty()) {
            out().println(title + ": " + Words.and(safe) + " built from OLD can still talk to NEW.");
        }
        if (!unsafe.isEmpty()) {
            out().println(title + ": " + Words.and(unsafe) + " built from OLD cannot talk to NEW.");
        }
    }

    private void refuse(Diagnostic reason) {
        status = show(List.of(reason), out());
    }

    /** Hosts run a plain protocol from peer to peer, and any other through one of them. */
    private static Optional<Difference> layouts(Version built, Version other) {
        boolean wasPlain = built.table().isPlain();
        return wasPlain == other.table().isPlain()
                ? Optional.empty()
                : Optional.of(new Difference("only " + (wasPlain ? other : built)
                        + " has an open size, a set or an unreliable role, so their hosts connect in different ways"));
    }

    private static String hint(String role, Version built, Version other) {
        return built.table().buffer() == other.table().buffer()
                ? "upgrade " + role + " no later than its peers, or undo this change."
                : "start a new session in which every process has the same buffer.";
    }

    private static Diagnostic explain(
            Difference difference, ProtocolTable oldTable, GeneratedType old, GeneratedType now) {
        Span inOld = old.type().span();
        Span inNew = now.type().span();
        for (Difference.Step step : difference.places()) {
            if (oldTable.role(step.role().name) == step.role()) {
                inOld = sourceOf(step, old);
            } else {
                inNew = sourceOf(step, now);
            }
        }
        Diagnostic diagnostic = Diagnostic.error(Code.PROTOCOL_VIOLATION, inOld, difference.problem())
                .saying("OLD")
                .also(inNew, "NEW");
        return difference.way().isEmpty() ? diagnostic : diagnostic.withNote("this is " + difference.where());
    }

    private static Span sourceOf(Difference.Step step, GeneratedType version) {
        return version.sourceOf(
                step.role().name, step.state().number, step.state().edges.indexOf(step.edge()));
    }
}
