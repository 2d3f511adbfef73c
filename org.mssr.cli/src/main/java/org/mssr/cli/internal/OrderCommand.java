package org.mssr.cli.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.order.Order;
import org.mssr.dsl.internal.order.OrderPrinter;
import org.mssr.dsl.internal.order.Ordering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.progress.Progress;
import org.mssr.dsl.internal.reduction.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Prints U, M and R of the communication type system, and the cycle if there is one.")
final class OrderCommand extends SourceCommand {
    @Parameters(paramLabel = "FILE")
    private String file;

    @Option(names = "--system", paramLabel = "S", description = "Only this system.")
    private String system;

    @Mixin
    private StateLimit limit = new StateLimit();

    @Mixin
    private SizeOption sizes = new SizeOption();

    @Override
    public Integer call() throws IOException {
        sizes.applyToAll(loadOne(file), err());
        List<FileAnalysis> files = typeCheck();
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(files));
        if (Status.of(problems) != Status.FINE) {
            return show(problems, err());
        }
        for (FileAnalysis.CheckedSystem checked : systemsOf(files.get(0), system)) {
            if (checked.large().isPresent()) {
                problems.add(Diagnostic.error(
                                Code.LIMIT,
                                checked.large().get().span(),
                                "`" + checked.name() + "` has too many members to list its events")
                        .asWarning()
                        .withHint("use a smaller size. `mssr check` decides this one by counting."));
                continue;
            }
            Definition definition = checked.definition();
            try {
                Order order = Ordering.of(definition, new Budget(Limit.ORDER, () -> {}));
                out().print(OrderPrinter.print(checked.name(), order));
                out().flush();
                if (!order.provesFree()) {
                    // A cycle is only a suspicion, and the status must not rest on one.
                    Verdict verdict = limit.apply(
                            err(),
                            settings -> Progress.decide(
                                    definition, checked.typing().orElseThrow(), settings.exploration(), problems::add));
                    out().println("  Verdict: " + verdict.describe(this::nameOf) + ".");
                }
            } catch (Budget.Exhausted exhausted) {
                problems.add(exhausted.diagnostic(definition.origin().span(), "`" + checked.name() + "`"));
            }
        }
        out().flush();
        return show(problems, err());
    }
}
