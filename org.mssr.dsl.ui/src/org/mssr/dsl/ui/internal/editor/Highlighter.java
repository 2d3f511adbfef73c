package org.mssr.dsl.ui.internal.editor;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
import org.eclipse.jface.util.IPropertyChangeListener;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyleRange;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.widgets.Display;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ui.internal.preferences.Colours;

/** Paints the runs of {@link Highlighting}, in the {@link Colours} of the preferences. */
public final class Highlighter extends PresentationReconciler implements IPresentationDamager, IPresentationRepairer {
    private final IPropertyChangeListener repaint =
            change -> Display.getDefault().asyncExec(this::repaint);
    private ITextViewer viewer;
    private IDocument document;
    private String text = "";
    private List<Highlighting.Run> runs = List.of();

    public Highlighter() {
        setDamager(this, IDocument.DEFAULT_CONTENT_TYPE);
        setRepairer(this, IDocument.DEFAULT_CONTENT_TYPE);
    }

    @Override
    public void install(ITextViewer textViewer) {
        viewer = textViewer;
        Colours.STORE.addPropertyChangeListener(repaint);
        super.install(textViewer);
    }

    @Override
    public void uninstall() {
        Colours.STORE.removePropertyChangeListener(repaint);
        super.uninstall();
    }

    private void repaint() {
        if (viewer.getTextWidget() != null) {
            viewer.invalidateTextPresentation();
        }
    }

    @Override
    public void setDocument(IDocument newDocument) {
        document = newDocument;
    }

    /** The viewer keeps quiet about edits while it does not redraw, so the text is compared and not followed. */
    private void scan() {
        String current = document.get();
        if (!current.equals(text)) {
            text = current;
            runs = Highlighting.of(current);
        }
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
        scan();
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
        scan();
        Map<Highlighting.Style, Color> palette = Maps.toMap(
                List.of(Highlighting.Style.values()),
                style -> Colours.of(style, viewer.getTextWidget().getBackground()));
        presentation.setDefaultStyleRange(new StyleRange(damage.getOffset(), damage.getLength(), null, null));
        for (Highlighting.Run run : runs) {
            int start = Math.max(run.start(), damage.getOffset());
            int end = Math.min(run.end(), damage.getOffset() + damage.getLength());
            if (start < end) {
                presentation.addStyleRange(new StyleRange(
                        start,
                        end - start,
                        palette.get(run.style()),
                        null,
                        run.style() == Highlighting.Style.KEYWORD ? SWT.BOLD : SWT.NORMAL));
            }
        }
    }
}
