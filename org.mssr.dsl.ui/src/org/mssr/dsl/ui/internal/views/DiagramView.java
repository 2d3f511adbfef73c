package org.mssr.dsl.ui.internal.views;

import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.viewers.ISelection;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.ISelectionListener;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.part.ViewPart;
import org.mssr.dsl.ide.internal.diagram.Diagram;
import org.mssr.dsl.ide.internal.diagram.Diagrams;
import org.mssr.dsl.ide.internal.diagram.Picture;
import org.mssr.dsl.ide.internal.project.Workers;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Shows the picture for the declaration at the caret. */
public final class DiagramView extends ViewPart implements ISelectionListener {
    private static final String NOTHING = "Put the caret in a protocol, on a role, or in a system that can get stuck.";

    private final ExecutorService layouts = Executors.newSingleThreadExecutor(Workers.named("MSSR diagrams"));
    private final AtomicLong requests = new AtomicLong();
    private ScrolledComposite scroller;
    private Canvas canvas;
    private Picture picture;
    private Runnable stopObserving;

    @Override
    public void createPartControl(Composite parent) {
        scroller = new ScrolledComposite(parent, SWT.H_SCROLL | SWT.V_SCROLL);
        canvas = new Canvas(scroller, SWT.DOUBLE_BUFFERED);
        canvas.setBackground(PicturePainter.colour(Picture.Ink.PAPER.rgb));
        canvas.addPaintListener(event -> Optional.ofNullable(picture).ifPresent(new PicturePainter(event.gc)::paint));
        scroller.setContent(canvas);
        scroller.setExpandHorizontal(true);
        scroller.setExpandVertical(true);
        Display display = parent.getDisplay();
        stopObserving = LiveFiles.INSTANCE.observe(uri -> display.asyncExec(this::refresh));
        getSite().getPage().addPostSelectionListener(this);
        show(null, NOTHING);
        refresh();
    }

    @Override
    public void selectionChanged(IWorkbenchPart part, ISelection selection) {
        refresh();
    }

    private void refresh() {
        IEditorPart editor = canvas.isDisposed() ? null : getSite().getPage().getActiveEditor();
        OpenFile file = LiveFiles.INSTANCE.find(editor).orElse(null);
        FileAnalysis analysis =
                file == null ? null : LiveFiles.INSTANCE.analysisOf(file).orElse(null);
        if (analysis != null
                && editor.getEditorSite().getSelectionProvider().getSelection() instanceof ITextSelection caret) {
            long request = requests.incrementAndGet();
            file.ask(models -> Diagrams.at(models, file.uri(), caret.getOffset(), analysis))
                    .thenAcceptAsync(answer -> answer.ifPresent(diagram -> layOut(diagram, request)), layouts);
        }
    }

    private void layOut(Optional<Diagram> diagram, long request) {
        if (request != requests.get()) {
            return;
        }
        try {
            Picture next = diagram.map(Diagram::picture).orElse(null);
            Display.getDefault().asyncExec(() -> show(next, next == null ? NOTHING : ""));
        } catch (Budget.Exhausted tooLarge) {
            Display.getDefault()
                    .asyncExec(() -> show(
                            null,
                            tooLarge.diagnostic(diagram.orElseThrow().subject(), "This")
                                    .message()));
        }
    }

    private void show(Picture next, String remark) {
        if (!canvas.isDisposed()) {
            picture = next;
            setContentDescription(remark);
            setTitleToolTip(next == null ? "" : next.title());
            GC graphics = new GC(canvas);
            PicturePainter painter = new PicturePainter(graphics);
            graphics.dispose();
            scroller.setMinSize(
                    next == null ? 0 : painter.pixels(next.width()), next == null ? 0 : painter.pixels(next.height()));
            canvas.redraw();
        }
    }

    @Override
    public void setFocus() {
        canvas.setFocus();
    }

    @Override
    public void dispose() {
        getSite().getPage().removePostSelectionListener(this);
        Optional.ofNullable(stopObserving).ifPresent(Runnable::run);
        layouts.shutdownNow();
        super.dispose();
    }
}
