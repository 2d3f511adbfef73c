package org.mssr.dsl.internal.analysis;

import com.google.inject.Inject;
import com.google.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.xtext.util.IResourceScopeCache;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.names.Names;
import org.mssr.dsl.internal.progress.Progress;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Checks a file, once for each change. */
@Singleton
public class Analyser {
    @Inject
    private Names names;

    @Inject
    private IResourceScopeCache cache;

    public FileAnalysis analyse(MssrResource file, Settings settings) {
        FileAnalysis typed = cache.get(FileAnalysis.class, file, () -> new FileCheck(file, settings).run(names));
        if (!settings.decidesProgress()) {
            return typed;
        }
        return cache.get(List.of(Progress.class, settings.maxStates()), file, () -> withProgress(typed, settings));
    }

    /** Adds the verdicts. This reads no model, so it needs no lock on one. */
    public static FileAnalysis withProgress(FileAnalysis typed, Settings settings) {
        List<FileAnalysis.CheckedSystem> systems = typed.systems().stream()
                .map(system -> system.typing().isEmpty() ? system : decide(system, typed.source(), settings))
                .toList();
        List<Diagnostic> diagnostics = new ArrayList<>(typed.diagnostics());
        systems.forEach(system -> system.problem().ifPresent(diagnostics::add));
        diagnostics.sort(Diagnostic.BY_POSITION);
        return new FileAnalysis(
                typed.source(),
                diagnostics,
                typed.types(),
                typed.instances(),
                systems,
                typed.endpoints(),
                typed.uses());
    }

    private static FileAnalysis.CheckedSystem decide(
            FileAnalysis.CheckedSystem system, Source file, Settings settings) {
        List<Diagnostic> found = new ArrayList<>();
        AtomicReference<Verdict> verdict = new AtomicReference<>(system.verdict());
        Crashes.during(
                        () -> verdict.set(Progress.decide(
                                system.definition(),
                                system.typing().orElseThrow(),
                                settings.exploration(),
                                problem -> problem.anchoredIn(file).ifPresent(found::add))),
                        system.definition().origin()::span)
                .ifPresent(found::add);
        return new FileAnalysis.CheckedSystem(
                system.typing(), verdict.get(), found.stream().findFirst());
    }
}
