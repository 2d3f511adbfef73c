package org.mssr.dsl.ui.internal.launch;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.expansion.OpenSizes;
import org.mssr.dsl.internal.names.StandardLibrary;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.reduction.Interpreter;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;

/** Runs a system as {@code mssr run} does. Giving sizes their values changes the model, so it works on a copy of the project. */
final class SystemRun implements Interpreter.Listener {
    /** About what a console keeps. */
    private static final int STEPS_SHOWN = 500;

    private static final int LAST_STEPS_SHOWN = 100;
    private static final long SMALL_SIZE = 3;

    private final RunSettings settings;
    private final Transcript transcript;
    private long steps;

    SystemRun(RunSettings settings, Transcript transcript) {
        this.settings = settings;
        this.transcript = transcript;
    }

    /** Returns 0 if every thread finished or is idle, and otherwise 1. */
    int run() {
        URI uri = Project.uriOf(settings.location().toPath());
        Project project = LiveFiles.INSTANCE.copyOfProjectWith(uri);
        if (project.text(uri) == null) {
            transcript.print(settings.file() + " cannot be read.");
            return 1;
        }
        return project.read(models -> fixSizes(models.file(uri)) && run(models, uri) ? 0 : 1);
    }

    private boolean fixSizes(MssrResource file) {
        Map<String, Long> given = settings.givenSizes();
        Map<Size, Long> values = new LinkedHashMap<>();
        for (Size size : OpenSizes.inFile(file)) {
            values.put(size, Objects.requireNonNullElse(given.remove(size.name()), Math.max(SMALL_SIZE, size.least())));
            if (values.get(size) < size.least()) {
                transcript.print(size + " is at least " + size.least() + ".");
                return false;
            }
        }
        if (!given.isEmpty()) {
            transcript.print("There is no open size " + Words.or(given.keySet()) + ". This file has "
                    + (values.isEmpty() ? "none" : Words.and(values.keySet())) + ".");
            return false;
        }
        if (!values.isEmpty()) {
            transcript.print(
                    "Using " + Diagnostic.sizesText(Size.byName(values)) + ". Choose in Run > Run Configurations.");
        }
        OpenSizes.fix(file, values);
        return true;
    }

    private boolean run(Models models, URI uri) {
        List<FileAnalysis> files = withUsed(models, uri);
        List<Diagnostic> problems = FileAnalysis.diagnosticsOf(files);
        if (problems.stream().anyMatch(problem -> problem.isError() || problem.code() == Code.LIMIT)) {
            problems.forEach(transcript::print);
            return false;
        }
        FileAnalysis.CheckedSystem system = files.get(0).systems().stream()
                .filter(any -> any.name().equals(settings.system()))
                .findFirst()
                .orElse(null);
        if (system == null) {
            transcript.print(settings.file() + " has no system " + Words.code(settings.system()) + ".");
            return false;
        }
        Function<Definition, Optional<Diagnostic>> interpreter = definition ->
                Interpreter.run(definition, Long.parseLong(settings.seed()), Long.parseLong(settings.maxSteps()), this);
        Optional<Diagnostic> problem = system.large().isPresent()
                ? system.large().get().run(interpreter)
                : interpreter.apply(system.definition());
        problem.ifPresent(
                found -> report(found.anchoredIn(files.get(0).source()).orElse(found)));
        return problem.isEmpty();
    }

    private static List<FileAnalysis> withUsed(Models models, URI uri) {
        Set<MssrResource> seen = new HashSet<>(Set.of(models.file(uri)));
        List<FileAnalysis> files = new ArrayList<>(List.of(models.analysis(uri)));
        for (int next = 0; next < files.size(); next++) {
            files.get(next).uses().stream()
                    .filter(used -> !StandardLibrary.contains(used.getURI()) && seen.add(used))
                    .forEach(used -> files.add(models.analysis(used)));
        }
        return files;
    }

    /** With the last steps that lead to it, as far as they have not been shown. */
    private void report(Diagnostic problem) {
        List<TraceStep> trace = problem.trace().steps();
        long unseen = settings.showsSteps() ? steps - STEPS_SHOWN : steps;
        for (int back = (int) Math.min(unseen, Math.min(LAST_STEPS_SHOWN, trace.size())); back > 0; back--) {
            transcript.print(steps - back + 1, trace.get(trace.size() - back));
        }
        transcript.print(problem);
    }

    @Override
    public void print(String line) {
        stopIfTerminated();
        transcript.print(line);
    }

    @Override
    public void step(TraceStep step, Reduction reduction, List<ThreadState> threads) {
        stopIfTerminated();
        steps++;
        if (settings.showsSteps() && steps <= STEPS_SHOWN) {
            transcript.print(steps, step);
        } else if (settings.showsSteps() && steps == STEPS_SHOWN + 1) {
            transcript.print("Further steps are shown only if they lead to an error.");
        }
    }

    private static void stopIfTerminated() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
    }
}
