package org.mssr.scribble.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.scribble.internal.Modules.Found;
import org.mssr.scribble.internal.ScribbleParser.ProtocolContext;

/** Converts a Scribble or nuScr module to one MSSR file that stands alone. */
public final class Importer {
    private final Module main;
    private final Modules modules;
    private final Diagnostics problems;
    private final Naming naming;
    private final Numbering<Found<ProtocolContext>> wanted = new Numbering<>();
    private final Inliner.Context context;

    private Importer(Module main, Modules modules, Diagnostics problems) {
        this.main = main;
        this.modules = modules;
        this.problems = problems;
        this.naming = new Naming(main, problems);
        this.context = new Inliner.Context(
                modules, naming, new Budget(Limit.EXPANSION, () -> {}), new HashSet<>(), this::mention);
    }

    /** Empty if an error or a limit was reported. Each diagnostic's source is named by its path. */
    public static Optional<String> convert(Path file, Consumer<Diagnostic> report) throws IOException {
        Diagnostics problems = new Diagnostics();
        Modules modules = new Modules();
        String text = "";
        try {
            text = new Importer(modules.load(file), modules, problems).text();
        } catch (Failure failure) {
            failure.diagnostic().ifPresent(problems);
        }
        Optional<String> result = Optional.empty();
        if (!problems.hasErrors() && problems.toList().stream().noneMatch(problem -> problem.code() == Code.LIMIT)) {
            MssrResource draft = MssrResource.create(Language.resources(), URI.createURI("converted.mssr"), text);
            draft.syntax().diagnostics().forEach(problems);
            result = Formatter.format(draft);
        }
        problems.toList().stream().sorted(Diagnostic.BY_POSITION).forEach(report);
        return result;
    }

    private String mention(Found<ProtocolContext> protocol) {
        wanted.add(protocol);
        return naming.declared(
                protocol.declaration(), protocol.declaration().name(0).getText());
    }

    private String text() {
        ScribbleParser.ModuleContext tree = main.tree;
        Refusals.requireDistinct(
                main, tree.protocol().stream().map(protocol -> protocol.name(0)).toList());
        Refusals.requireDistinct(
                main, tree.payloadType().stream().map(type -> type.alias).toList());
        tree.importLine().forEach(line -> modules.imported(main, line));
        for (ProtocolContext protocol : tree.protocol()) {
            if (protocol.parameter().isEmpty()
                    && protocol.modifiers.stream()
                            .noneMatch(modifier -> modifier.getText().equals("aux"))) {
                mention(new Found<>(main, protocol));
            }
        }
        tree.payloadType().forEach(type -> naming.use(main, type));
        List<String> parts = new ArrayList<>();
        for (int next = 0; next < wanted.size(); next++) {
            Found<ProtocolContext> protocol = wanted.get(next);
            attempt(protocol, () -> parts.add(declaration(protocol)));
        }
        parts.add(0, naming.declarations().stream().map(line -> line + "\n").collect(Collectors.joining()));
        parts.add(0, main.name().isEmpty() ? "" : main.commentsBefore(tree.start) + "package " + packageName() + ";\n");
        parts.add(main.commentsBefore(tree.EOF().getSymbol()));
        reportLeftOut();
        return String.join("\n", parts);
    }

    private String packageName() {
        List<String> segments = new ArrayList<>(List.of(main.name().split("\\.")));
        segments.replaceAll(Naming::word);
        segments.set(0, Naming.legal(segments.get(0)));
        return String.join(".", segments);
    }

    private String declaration(Found<ProtocolContext> protocol) {
        ProtocolContext header = protocol.declaration();
        if (!header.parameter().isEmpty()) {
            throw Refusals.unsupported(
                    protocol.module().spanOf(header.name(0)), "delegating a protocol that has parameters");
        }
        String roles = String.join(", ", naming.rolesOf(header).values());
        String body = TermPrinter.body(Inliner.inline(protocol, context), context.budget());
        return protocol.module().commentsBefore(header.start) + "protocol " + mention(protocol) + " {\nroles " + roles
                + ";\n\n" + body + "}\n";
    }

    private void reportLeftOut() {
        List<Found<ProtocolContext>> leftOut = main.tree.protocol().stream()
                .map(protocol -> new Found<>(main, protocol))
                .filter(protocol -> !context.called().contains(protocol.declaration())
                        && !wanted.values().contains(protocol))
                .toList();
        boolean wasFine = !problems.hasErrors();
        for (Found<ProtocolContext> protocol : leftOut) {
            attempt(protocol, () -> Inliner.inline(protocol, context));
            Span name = main.spanOf(protocol.declaration().name(0));
            if (wasFine) {
                problems.accept(Diagnostic.error(
                                Code.UNREACHABLE,
                                name,
                                "no protocol here calls `" + name.text() + "`, so it is left out")
                        .asWarning());
            }
        }
    }

    private void attempt(Found<ProtocolContext> protocol, Runnable work) {
        try {
            work.run();
        } catch (Failure failure) {
            failure.diagnostic().ifPresent(problems);
        } catch (Budget.Exhausted exhausted) {
            Span name = protocol.module().spanOf(protocol.declaration().name(0));
            throw new Failure(exhausted.diagnostic(name, "`" + name.text() + "`"));
        }
    }
}
