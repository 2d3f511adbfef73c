package org.mssr.dsl.internal.analysis;

import com.google.inject.Inject;
import com.google.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.eclipse.xtext.util.IResourceScopeCache;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.names.Dependencies;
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
        if (Dependencies.contains(file.getURI())) {
            // Nothing can refer to a system, and the module's own build has decided them.
            return withSystems(typed, List.of());
        } else if (!settings.decidesProgress()) {
            return typed;
        }
        return cache.get(
                List.of(Progress.class, settings.maxStates()),
                file,
                () -> withProgress(typed, settings, Runnable::run));
    }

    /** Adds the verdicts. Only counting reads the model, and {@code withModel} runs that. */
    public static FileAnalysis withProgress(FileAnalysis typed, Settings settings, Consumer<Runnable> withModel) {
        return withSystems(
                typed,
                typed.systems().stream()
                        .map(system -> system.decision == null ? system : decide(system, typed, settings, withModel))
                        .toList());
    }

    private static FileAnalysis withSystems(FileAnalysis typed, List<FileAnalysis.CheckedSystem> systems) {
        List<Diagnostic> diagnostics = new ArrayList<>(typed.diagnostics());
        systems.forEach(system -> diagnostics.addAll(system.problems()));
        diagnostics.sort(Diagnostic.BY_POSITION);
        return new FileAnalysis(
                typed.source(),
                diagnostics,
                typed.types(),
                typed.instances(),
                typed.provedProtocols(),
                systems,
                typed.endpoints(),
                typed.uses());
    }

    private static FileAnalysis.CheckedSystem decide(
            FileAnalysis.CheckedSystem system, FileAnalysis typed, Settings settings, Consumer<Runnable> withModel) {
        // At a larger size a system can meet the error of its protocol, which has been reported there.
        Diagnostics known = new Diagnostics();
        typed.diagnostics().stream().filter(Diagnostic::isError).forEach(known);
        List<Diagnostic> found = new ArrayList<>();
        Consumer<Diagnostic> problems = problem -> problem.anchoredIn(typed.source())
                .filter(own -> !known.has(own))
                .ifPresent(found::add);
        AtomicReference<Verdict> verdict = new AtomicReference<>(system.verdict());
        Crashes.during(() -> verdict.set(system.decision.decide(settings, withModel, problems)), () -> system.span)
                .ifPresent(found::add);
        return system.decided(verdict.get(), found);
    }
}
