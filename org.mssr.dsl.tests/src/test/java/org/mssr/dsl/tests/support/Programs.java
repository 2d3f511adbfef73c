package org.mssr.dsl.tests.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.countedsystems.CountedProgress;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.expansion.Counting;
import org.mssr.dsl.internal.expansion.Expander;
import org.mssr.dsl.internal.expansion.Samples;
import org.mssr.dsl.internal.reduction.Interpreter;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.SystemDefinition;

/** Checks programs that are given as text. */
public final class Programs {
    private Programs() {}

    public static MssrResource parse(String text) {
        return MssrResource.create(
                Language.injector().getInstance(XtextResourceSet.class), URI.createURI("test.mssr"), text);
    }

    public static FileAnalysis check(String text) {
        return analyse(text, Settings.standard(() -> {}));
    }

    /** Without counting, however large the expansion gets. */
    public static FileAnalysis checkPlainly(String text) {
        return analyse(text, new Settings(true, Limit.STATES.configured(), states -> {}, false));
    }

    /** The verdict of counting alone on the first system, however small its fixed sizes are. Empty if it has none. */
    public static Optional<Verdict.Kind> count(String text) {
        MssrResource file = parse(text);
        Optional<SystemDefinition> system = Optional.ofNullable(
                Iterables.getFirst(Iterables.filter(file.model().getDeclarations(), SystemDefinition.class), null));
        Expander plain = new Expander(file.source(), Map.of(), problem -> {}, () -> {});
        system.ifPresent(plain::expandSystem);
        try {
            return system.map(declaration -> Counting.attempt(declaration, plain.fixedSizes(), () -> {}, counting -> {
                Samples samples = new Samples(file.source(), declaration, counting);
                samples.prove();
                if (!samples.typing().toleratesBuffers()) {
                    return null;
                }
                return CountedProgress.decide(
                                samples, Settings.standard(() -> {}).exploration())
                        .kind();
            }));
        } catch (Unproved | Budget.Exhausted unknown) {
            return Optional.empty();
        }
    }

    public static FileAnalysis typeCheck(String text) {
        return analyse(text, Settings.typesOnly(() -> {}));
    }

    private static FileAnalysis analyse(String text, Settings settings) {
        return Language.injector().getInstance(Analyser.class).analyse(parse(text), settings);
    }

    /** Each diagnostic as its code and the text that it marks, like {@code unknown-name@Sever}. */
    public static List<String> problems(String text) {
        return check(text).diagnostics().stream()
                .map(problem -> problem.code().id() + "@" + problem.span().text())
                .toList();
    }

    /** The first system's verdict and procedure, like {@code deadlock-free/order}. */
    public static String verdict(String text) {
        Verdict verdict = check(text).systems().get(0).verdict();
        return Words.id(verdict.kind()) + "/" + Words.id(verdict.by());
    }

    /** What the first system prints. If the run is stopped, the last line is the code and the marked text. */
    public static List<String> run(String text, long seed) {
        FileAnalysis file = typeCheck(text);
        assertThat(file.diagnostics()).isEmpty();
        List<String> lines = new ArrayList<>();
        Interpreter.run(file.systems().get(0).definition(), seed, 10_000, lines::add)
                .ifPresent(problem ->
                        lines.add(problem.code().id() + "@" + problem.span().text()));
        return lines;
    }
}
