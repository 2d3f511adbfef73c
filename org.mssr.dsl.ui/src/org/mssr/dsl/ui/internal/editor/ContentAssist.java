package org.mssr.dsl.ui.internal.editor;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.IContentAssistProcessor;
import org.eclipse.jface.text.contentassist.IContextInformation;
import org.eclipse.jface.text.contentassist.IContextInformationValidator;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Offers the proposals of {@link Completion}, and then the {@link Templates}. */
public final class ContentAssist implements IContentAssistProcessor {
    @Override
    public ICompletionProposal[] computeCompletionProposals(ITextViewer viewer, int offset) {
        return LiveFiles.INSTANCE
                .find(viewer.getDocument())
                .filter(file -> !ProposalTriggers.isLate(viewer, offset))
                .flatMap(file -> file.await(models -> proposals(models, file, offset)))
                .orElse(List.of())
                .toArray(ICompletionProposal[]::new);
    }

    private static List<ICompletionProposal> proposals(Models models, OpenFile file, int offset) {
        Source source = models.file(file.uri()).source();
        List<ICompletionProposal> all = new ArrayList<>();
        if (offset <= source.text().length()) {
            for (Completion.Proposal proposal : Completion.at(models, file.uri(), offset)) {
                boolean needsSpace = proposal.kind().equals("label")
                        && "!?".indexOf(source.text().charAt(proposal.start() - 1)) >= 0;
                all.add(new Replacement(
                        label(proposal),
                        proposal.kind(),
                        proposal.start(),
                        offset - proposal.start(),
                        (needsSpace ? " " : "") + proposal.text()));
            }
            all.addAll(Templates.at(file.document(), source, offset));
        }
        return all;
    }

    private static String label(Completion.Proposal proposal) {
        return proposal.detail().startsWith(proposal.text() + "(")
                ? proposal.detail()
                : proposal.text() + " - " + proposal.kind();
    }

    @Override
    public char[] getCompletionProposalAutoActivationCharacters() {
        return new char[0];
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
