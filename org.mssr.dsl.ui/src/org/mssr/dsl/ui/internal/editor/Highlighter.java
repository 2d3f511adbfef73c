package org.mssr.dsl.ui.internal.editor;

import com.google.common.collect.Sets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.ITypedRegion;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.text.TextPresentation;
import org.eclipse.jface.text.presentation.IPresentationDamager;
import org.eclipse.jface.text.presentation.IPresentationRepairer;
import org.eclipse.jface.text.presentation.PresentationReconciler;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyleRange;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ui.internal.views.PicturePainter;

/** Paints the runs of {@link Highlighting}, in colours that suit the editor's background. */
public final class Highlighter extends PresentationReconciler implements IPresentationDamager, IPresentationRepairer {
    /** For each style, in order. */
    private static final int[] ON_LIGHT = {0x7F0055, 0x3F7F5F, 0x3F5FBF, 0x2A00FF, 0x0550AE, 0x953800, 0x006B75};

    private static final int[] ON_DARK = {0xFF9E64, 0x8B949E, 0x8CA9D8, 0xA5D6FF, 0x79C0FF, 0xE3B341, 0x56D4BC};

    private ITextViewer viewer;
    private IDocument document;
    private List<Highlighting.Run> runs = List.of();

    public Highlighter() {
        setDamager(this, IDocument.DEFAULT_CONTENT_TYPE);
        setRepairer(this, IDocument.DEFAULT_CONTENT_TYPE);
    }

    @Override
    public void install(ITextViewer textViewer) {
        viewer = textViewer;
        super.install(textViewer);
    }

    @Override
    public void setDocument(IDocument newDocument) {
        document = newDocument;
        runs = document == null ? List.of() : Highlighting.of(document.get());
    }

    /** From the first run that the edit has changed to the last. */
    @Override
    public IRegion getDamageRegion(ITypedRegion partition, DocumentEvent edit, boolean isPartitioningChanged) {
        int written = edit.getText() == null ? 0 : edit.getText().length();
        int shift = written - edit.getLength();
        Set<Highlighting.Run> before = runs.stream()
                .map(run -> new Highlighting.Run(
                        run.style(), moved(run.start(), edit, shift), moved(run.end(), edit, shift)))
                .collect(Collectors.toSet());
        setDocument(document);
        int start = edit.getOffset();
        int end = start + written;
        for (Highlighting.Run run : Sets.symmetricDifference(before, new HashSet<>(runs))) {
            start = Math.min(start, run.start());
            end = Math.max(end, Math.min(run.end(), document.getLength()));
        }
        return new Region(start, end - start);
    }

    private static int moved(int offset, DocumentEvent edit, int shift) {
        return offset <= edit.getOffset() ? offset : Math.max(edit.getOffset(), offset + shift);
    }

    @Override
    public void createPresentation(TextPresentation presentation, ITypedRegion damage) {
        int[] palette = viewer.getTextWidget().getBackground().getRGB().getHSB()[2] < 0.5 ? ON_DARK : ON_LIGHT;
        presentation.setDefaultStyleRange(new StyleRange(damage.getOffset(), damage.getLength(), null, null));
        for (Highlighting.Run run : runs) {
            int start = Math.max(run.start(), damage.getOffset());
            int end = Math.min(run.end(), damage.getOffset() + damage.getLength());
            if (start < end) {
                presentation.addStyleRange(new StyleRange(
                        start,
                        end - start,
                        PicturePainter.colour(palette[run.style().ordinal()]),
                        null,
                        run.style() == Highlighting.Style.KEYWORD ? SWT.BOLD : SWT.NORMAL));
            }
        }
    }
}
