package org.mssr.dsl.ui.internal.editor;

import java.util.List;
import org.eclipse.emf.common.util.URI;
import org.eclipse.jface.text.contentassist.CompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.quickassist.IQuickAssistInvocationContext;
import org.eclipse.jface.text.quickassist.IQuickAssistProcessor;
import org.eclipse.jface.text.source.Annotation;
import org.mssr.dsl.ide.internal.features.QuickFixes;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;

/** Offers the {@link QuickFixes} at the caret, or else those of its line. */
public final class QuickAssist implements IQuickAssistProcessor {
    @Override
    public ICompletionProposal[] computeQuickAssistProposals(IQuickAssistInvocationContext context) {
        return LiveFiles.INSTANCE
                .find(context.getSourceViewer().getDocument())
                .flatMap(file -> file.await(models -> offers(models, file.uri(), context.getOffset())))
                .orElse(List.of())
                .stream()
                .map(QuickFixes.Offer::fix)
                .map(fix -> new CompletionProposal(
                        fix.replacement(),
                        fix.span().start(),
                        fix.span().length(),
                        fix.replacement().length(),
                        null,
                        fix.title(),
                        null,
                        null))
                .toArray(ICompletionProposal[]::new);
    }

    private static List<QuickFixes.Offer> offers(Models models, URI file, int offset) {
        List<QuickFixes.Offer> here = QuickFixes.in(models, file, offset, offset);
        Source source = models.file(file).source();
        int start = source.lineStart(source.line(offset));
        return here.isEmpty()
                ? QuickFixes.in(
                        models,
                        file,
                        start,
                        start + source.lineText(source.line(offset)).length())
                : here;
    }

    @Override
    public boolean canFix(Annotation annotation) {
        return false;
    }

    @Override
    public boolean canAssist(IQuickAssistInvocationContext context) {
        return true;
    }

    @Override
    public String getErrorMessage() {
        return null;
    }
}
