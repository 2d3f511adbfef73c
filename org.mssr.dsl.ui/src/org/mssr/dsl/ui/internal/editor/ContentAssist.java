package org.mssr.dsl.ui.internal.editor;

import java.util.List;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.IContentAssistProcessor;
import org.eclipse.jface.text.contentassist.IContextInformation;
import org.eclipse.jface.text.contentassist.IContextInformationValidator;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;

/** Offers the proposals of {@link Completion}. */
public final class ContentAssist implements IContentAssistProcessor {
    @Override
    public ICompletionProposal[] computeCompletionProposals(ITextViewer viewer, int offset) {
        return LiveFiles.INSTANCE
                .find(viewer.getDocument())
                .flatMap(file -> file.await(models ->
                        offset > models.file(file.uri()).source().text().length()
                                ? null
                                : Completion.at(models, file.uri(), offset)))
                .orElse(List.of())
                .stream()
                .map(proposal ->
                        new Replacement(label(proposal), proposal.start(), offset - proposal.start(), proposal.text()))
                .toArray(ICompletionProposal[]::new);
    }

    private static String label(Completion.Proposal proposal) {
        return proposal.detail().startsWith(proposal.text() + "(")
                ? proposal.detail()
                : proposal.text() + " - " + proposal.kind();
    }

    @Override
    public char[] getCompletionProposalAutoActivationCharacters() {
        return new char[] {'[', '!', '?'};
    }

    @Override
    public IContextInformation[] computeContextInformation(ITextViewer viewer, int offset) {
        return new IContextInformation[0];
    }

    @Override
    public char[] getContextInformationAutoActivationCharacters() {
        return new char[0];
    }

    @Override
    public String getErrorMessage() {
        return null;
    }

    @Override
    public IContextInformationValidator getContextInformationValidator() {
        return null;
    }
}
