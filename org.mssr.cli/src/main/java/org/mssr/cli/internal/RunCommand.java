package org.mssr.cli.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.reduction.Interpreter;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.typing.ThreadState;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Runs a system with real values, and prints what it prints.")
final class RunCommand extends SourceCommand implements Interpreter.Listener {
    @Parameters(paramLabel = "FILE")
    private String file;

    @Option(names = "--system", paramLabel = "S", description = "The system to run. By default the only one, or Main.")
    private String system;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Picks the schedule. The same seed gives the same run. Default: 0.")
    private long seed;

    @Option(names = "--max-steps", paramLabel = "N", description = "Stops after this many steps. Default: 100000.")
    private long maxSteps = 100_000;

    @Option(names = "--trace", description = "Also shows each step, on standard error.")
    private boolean showsSteps;

    @Mixin
    private SizeOption sizes = new SizeOption();

    private long steps;

    @Override
    public Integer call() throws IOException {
        if (maxSteps < 0) {
            throw new UsageException("--max-steps cannot be negative");
        }
        sizes.applyToAll(loadOne(file), err());
        List<FileAnalysis> files = typeCheck();
        int status = show(FileAnalysis.diagnosticsOf(files), err());
        if (status != Status.FINE) {
            return status;
        }
        List<FileAnalysis.CheckedSystem> systems = systemsOf(files.get(0), system);
        List<String> names =
                systems.stream().map(FileAnalysis.CheckedSystem::name).toList();
        if (names.size() > 1 && !names.contains("Main")) {
            throw new UsageException("say with --system whether to run " + Words.or(names));
        }
        FileAnalysis.CheckedSystem picked = systems.get(Math.max(0, names.indexOf("Main")));
        Function<Definition, Optional<Diagnostic>> run =
                definition -> Interpreter.run(definition, seed, maxSteps, this);
        Optional<Diagnostic> problem =
                picked.large().isPresent() ? picked.large().get().run(run) : run.apply(picked.definition());
        return show(
                problem.map(found -> found.anchoredIn(files.get(0).source()).orElse(found)).stream()
                        .toList(),
                err());
    }

    @Override
    public void print(String line) {
        out().println(line);
        out().flush();
    }

    @Override
    public void step(TraceStep step, Reduction reduction, List<ThreadState> threads) {
        if (showsSteps) {
            err().println(++steps + ". " + step + "  (line " + step.span().line() + ")");
            err().flush();
        }
    }
}
