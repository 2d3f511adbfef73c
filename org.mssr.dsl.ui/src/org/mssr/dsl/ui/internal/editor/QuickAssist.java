package org.mssr.dsl.ui.internal.editor;

import com.google.common.collect.ObjectArrays;
import java.util.List;
import org.eclipse.emf.common.util.URI;
import org.eclipse.jface.text.contentassist.CompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.quickassist.IQuickAssistAssistant;
import org.eclipse.jface.text.quickassist.IQuickAssistInvocationContext;
import org.eclipse.jface.text.quickassist.IQuickAssistProcessor;
import org.eclipse.jface.text.source.Annotation;
import org.mssr.dsl.ide.internal.features.QuickFixes;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;

/** Offers the {@link QuickFixes} at the caret, or else those of its line, ahead of the editor's own proposals. */
public final class QuickAssist implements IQuickAssistProcessor {
    private final IQuickAssistProcessor others;

    private QuickAssist(IQuickAssistProcessor others) {
        this.others = others;
    }

    /** As an extension it would come after the markers' "Go to". */
    static void install(IQuickAssistAssistant assistant) {
        assistant.setQuickAssistProcessor(new QuickAssist(assistant.getQuickAssistProcessor()));
    }

    @Override
    public ICompletionProposal[] computeQuickAssistProposals(IQuickAssistInvocationContext context) {
        return ObjectArrays.concat(
                fixes(context), others.computeQuickAssistProposals(context), ICompletionProposal.class);
    }

    private static ICompletionProposal[] fixes(IQuickAssistInvocationContext context) {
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
        return others.canFix(annotation);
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
