package org.mssr.scribble.internal;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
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
import org.mssr.scribble.internal.ScrParser.ProtocolContext;

/** Converts a Scribble or nuScr module to one MSSR file that stands alone. */
public final class Importer {
    /** A size that cannot stay open gets this value, if the protocol allows it. */
    private static final long SMALL_SIZE = 3;

    /** What the user has asked for. A {@code buffer} of 0 is none. */
    public record Options(int buffer, boolean dropsRefinements) {}

    /** The text of the new file, and the protocols that it lacks because MSSR cannot express them. */
    public record Result(String text, List<String> refused) {}

    private final Module main;
    private final Modules modules;
    private final Options options;
    private final Diagnostics problems = new Diagnostics();
    private final Naming naming;
    private final Numbering<Found<ProtocolContext>> wanted = new Numbering<>();
    private final Inliner.Context context;

    /** The text of each protocol that could be converted, and whom it delegates. Both are by its name in MSSR. */
    private final Map<String, String> texts = new LinkedHashMap<>();

    private final SetMultimap<String, String> mentions = LinkedHashMultimap.create();
    private final Set<String> withOpenSizes = new HashSet<>();
    private final Set<String> unproved;
    private String current = "";

    private Importer(Module main, Modules modules, Options options, Set<String> unproved) {
        this.main = main;
        this.modules = modules;
        this.options = options;
        this.unproved = unproved;
        this.naming = new Naming(main, problems);
        this.context = new Inliner.Context(
                modules,
                naming,
                new Budget(Limit.EXPANSION, () -> {}),
                new Refinements(options.dropsRefinements, problems),
                new HashSet<>(),
                this::mention);
    }

    /**
     * Empty after a limit, after an error other than {@code unsupported}, or if every protocol has that one. Each
     * diagnostic's source is named by its path.
     */
    public static Optional<Result> convert(Path file, Options options, Consumer<Diagnostic> report) throws IOException {
        Modules modules = new Modules();
        try {
            Importer importer = new Importer(modules.load(file), modules, options, Set.of());
            Optional<Result> result = importer.run();
            Set<String> unproved = result.map(importer::unprovedIn).orElse(Set.of());
            if (!unproved.isEmpty()) {
                importer = new Importer(importer.main, modules, options, unproved);
                result = importer.run();
            }
            importer.problems.toList().stream().sorted(Diagnostic.BY_POSITION).forEach(report);
            return result;
        } catch (Failure unreadable) {
            unreadable.diagnostic().ifPresent(report);
            return Optional.empty();
        }
    }

    private Optional<Result> run() {
        try {
            convertAll();
        } catch (Failure failure) {
            failure.diagnostic().ifPresent(problems);
        }
        if (problems.hasErrors() && texts.isEmpty()
                || problems.toList().stream()
                        .anyMatch(problem -> problem.code() == Code.LIMIT
                                || problem.isError() && problem.code() != Code.UNSUPPORTED)) {
            return Optional.empty();
        }
        List<String> refused = wanted.values().stream()
                .map(this::nameOf)
                .filter(name -> !texts.containsKey(name))
                .toList();
        MssrResource draft = MssrResource.create(Language.resources(), URI.createURI("converted.mssr"), text(refused));
        draft.syntax().diagnostics().forEach(problems);
        return Formatter.format(draft).map(text -> new Result(text, refused));
    }

    /** Whether open sizes fit a protocol is for the checker to say. */
    private Set<String> unprovedIn(Result result) {
        if (withOpenSizes.isEmpty()) {
            return Set.of();
        }
        Workspace draft = Language.workspace();
        draft.add(Path.of("converted.mssr"), result.text);
        return Sets.difference(
                withOpenSizes,
                draft.check(Settings.typesOnly(() -> {}))
                        .get(0)
                        .provedProtocols()
                        .keySet());
    }

    private String mention(Found<ProtocolContext> protocol) {
        wanted.add(protocol);
        mentions.put(current, nameOf(protocol));
        return nameOf(protocol);
    }

    private String nameOf(Found<ProtocolContext> protocol) {
        return naming.declared(
                protocol.declaration(), protocol.declaration().name(0).getText());
    }

    private void convertAll() {
        ScrParser.ModuleContext tree = main.tree;
        if (tree.protocol().isEmpty()) {
            Diagnostic none = Diagnostic.error(Code.SYNTAX, main.spanOf(tree.start), "this file has no protocol")
                    .withHint("one starts like `global protocol Hello(role A, role B) {`.");
            problems.accept(main.name().isEmpty() && tree.payloadType().isEmpty() ? none : none.asWarning());
        }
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
        for (int next = 0; next < wanted.size(); next++) {
            Found<ProtocolContext> protocol = wanted.get(next);
            current = nameOf(protocol);
            attempt(protocol, () -> texts.put(current, declaration(protocol)));
        }
        current = "";
        refuseWhatDelegatesRefused();
        reportLeftOut();
    }

    private void refuseWhatDelegatesRefused() {
        for (int before = -1; before != texts.size(); ) {
            before = texts.size();
            for (Found<ProtocolContext> protocol : wanted.values()) {
                Optional<String> missing = mentions.get(nameOf(protocol)).stream()
                        .filter(other -> !texts.containsKey(other))
                        .findFirst();
                if (missing.isPresent() && texts.remove(nameOf(protocol)) != null) {
                    Span name = protocol.module().spanOf(protocol.declaration().name(0));
                    problems.accept(Diagnostic.error(
                            Code.UNSUPPORTED,
                            name,
                            "`" + name.text() + "` delegates `" + missing.get() + "`, which cannot be imported"));
                }
            }
        }
    }

    private String text(List<String> refused) {
        List<String> parts = new ArrayList<>();
        parts.add(
                main.name().isEmpty() ? "" : main.commentsBefore(main.tree.start) + "package " + packageName() + ";\n");
        parts.add(naming.declarations().stream().map(line -> line + "\n").collect(Collectors.joining()));
        parts.addAll(texts.values());
        refused.forEach(name -> parts.add("// The protocol " + name + " could not be imported.\n"));
        parts.add(main.commentsBefore(main.tree.EOF().getSymbol()));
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
        Families families = new Families(naming);
        List<Term> terms = Inliner.inline(protocol, context, families);
        if (families.settle()) {
            families.nameSizes(
                    size -> naming.constant(size, valueOf(size, families.sizes().get(size), protocol)));
            terms = Inliner.inline(protocol, context, families);
        }
        String body = TermPrinter.body(terms, context.budget());
        String roles = naming.rolesOf(header).values().stream()
                .map(families::declaration)
                .collect(Collectors.joining(", "));
        return protocol.module().commentsBefore(header.start) + "protocol " + current + " {\nroles " + roles + ";\n"
                + (options.buffer > 0 ? "buffer " + options.buffer + ";\n" : "") + "\n" + body + "}\n";
    }

    /** Pabble may declare a size, as a number or as a range. */
    private String valueOf(String size, long leastInUse, Found<ProtocolContext> protocol) {
        String declared = protocol.module().tree.constant().stream()
                .filter(constant -> constant.name().getText().equals(size))
                .map(constant -> constant.value().getText())
                .findFirst()
                .orElse("");
        if (declared.matches("\\d{1,9}")) {
            return declared;
        }
        long least = Math.max(
                leastInUse, declared.matches("\\d{1,9}\\.\\..*") ? Long.parseLong(declared.split("\\.")[0]) : 1);
        if (!unproved.contains(current)) {
            withOpenSizes.add(current);
            return least == 1 ? "*" : least + "..*";
        }
        Span name = protocol.module().spanOf(protocol.declaration().name(0));
        problems.accept(Diagnostic.error(
                        Code.UNSUPPORTED,
                        name,
                        "MSSR cannot prove `" + name.text() + "` for every size, so it gets a small one")
                .withHint("put the size that you need into each of its `const` lines.")
                .asWarning());
        return Long.toString(Math.max(least, SMALL_SIZE));
    }

    private void reportLeftOut() {
        List<Found<ProtocolContext>> leftOut = main.tree.protocol().stream()
                .map(protocol -> new Found<>(main, protocol))
                .filter(protocol -> !context.called().contains(protocol.declaration())
                        && !wanted.values().contains(protocol))
                .toList();
        boolean wasFine = !problems.hasErrors();
        for (Found<ProtocolContext> protocol : leftOut) {
            attempt(protocol, () -> Inliner.inline(protocol, context, new Families(naming)));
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
