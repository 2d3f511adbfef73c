package org.mssr.dsl.validation;

import com.google.inject.Inject;
import org.eclipse.xtext.service.OperationCanceledManager;
import org.eclipse.xtext.util.CancelIndicator;
import org.eclipse.xtext.validation.CancelableDiagnostician;
import org.eclipse.xtext.validation.Check;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.Model;

/** Hands the results of the analysis to Xtext, so that every front end says the same. */
public class MssrValidator extends AbstractMssrValidator {
    @Inject
    private Analyser analyser;

    @Inject
    private OperationCanceledManager cancellation;

    @Check
    public void reportProblems(Model file) {
        CancelIndicator cancelled = (CancelIndicator) getContext().get(CancelableDiagnostician.CANCEL_INDICATOR);
        FileAnalysis analysis =
                analyser.analyse(MssrResource.of(file), Settings.standard(() -> cancellation.checkCanceled(cancelled)));
        for (Diagnostic problem : analysis.diagnostics()) {
            Span span = problem.span();
            String message = TextReport.forEditor(problem);
            if (problem.isError()) {
                acceptError(
                        message,
                        file,
                        span.start(),
                        span.length(),
                        problem.code().id());
            } else {
                acceptWarning(
                        message,
                        file,
                        span.start(),
                        span.length(),
                        problem.code().id());
            }
        }
    }
}
