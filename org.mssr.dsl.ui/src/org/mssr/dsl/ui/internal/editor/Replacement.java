package org.mssr.dsl.ui.internal.editor;

import java.util.stream.Stream;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.contentassist.CompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposalExtension2;
import org.eclipse.jface.text.contentassist.IContextInformation;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.Point;
import org.mssr.dsl.ui.internal.Icons;

/** A proposal that replaces a stretch of text, which grows with what is typed while the list is open. */
record Replacement(String label, String kind, int start, int length, String text)
        implements ICompletionProposal, ICompletionProposalExtension2 {
    @Override
    public void apply(IDocument document) {
        new CompletionProposal(text, start, length, 0).apply(document);
    }

    @Override
    public void apply(ITextViewer viewer, char trigger, int stateMask, int offset) {
        new CompletionProposal(text, start, offset - start, 0).apply(viewer.getDocument());
    }

    @Override
    public boolean validate(IDocument document, int offset, DocumentEvent event) {
        if (offset < start) {
            return false;
        }
        String typed = document.get().substring(start, offset);
        return Stream.of(text, text.stripLeading())
                .anyMatch(whole -> whole.regionMatches(true, 0, typed, 0, typed.length()));
    }

    @Override
    public Point getSelection(IDocument document) {
        return new Point(start + text.length(), 0);
    }

    @Override
    public String getDisplayString() {
        return label;
    }

    @Override
    public String getAdditionalProposalInfo() {
        return null;
    }

    @Override
    public Image getImage() {
        return Icons.ofKind(kind);
    }

    @Override
    public IContextInformation getContextInformation() {
        return null;
    }

    @Override
    public void selected(ITextViewer viewer, boolean smartToggle) {
        // Nothing is previewed.
    }

    @Override
    public void unselected(ITextViewer viewer) {
        // Nothing is previewed.
    }
}
