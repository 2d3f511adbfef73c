package org.mssr.dsl.internal.analysis;

import com.google.inject.Inject;
import com.google.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.xtext.util.IResourceScopeCache;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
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
        List<Diagnostic> diagnostics = new ArrayList<>(typed.diagnostics());
        List<FileAnalysis.CheckedSystem> systems = new ArrayList<>();

        for (FileAnalysis.CheckedSystem system : typed.systems()) {
            if (system.typing() == null) {
                systems.add(system);
                continue;
            }
            List<Diagnostic> found = new ArrayList<>();
            Verdict verdict = Progress.decide(
                    system.definition(),
                    system.typing(),
                    settings.exploration(),
                    problem -> problem.anchoredIn(typed.source()).ifPresent(found::add));
            diagnostics.addAll(found);
            systems.add(new FileAnalysis.CheckedSystem(
                    system.name(),
                    system.definition(),
                    system.typing(),
                    verdict,
                    found.isEmpty() ? null : found.get(0)));
        }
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
}
