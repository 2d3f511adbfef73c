package org.mssr.dsl.ui.internal.editor;

import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.contentassist.CompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposalExtension2;
import org.eclipse.jface.text.contentassist.IContextInformation;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.Point;

/** A proposal that replaces a stretch of text, which grows with what is typed while the list is open. */
record Replacement(String label, int start, int length, String text)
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
        return offset >= start && text.regionMatches(true, 0, document.get(), start, offset - start);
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
        return null;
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
