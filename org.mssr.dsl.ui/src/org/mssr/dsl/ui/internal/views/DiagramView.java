package org.mssr.dsl.ui.internal.views;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IAction;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.viewers.ISelection;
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
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.ui.internal.Icons;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;
import org.mssr.dsl.ui.internal.workspace.Place;

/** Shows the picture for what is at the caret. */
public final class DiagramView extends ViewPart implements ISelectionListener {
    public static final String ID = "org.mssr.dsl.ui.diagram";

    private static final String NOTHING = "Put the caret in a protocol, on a role, or on a deadlock.";

    private final ExecutorService layouts = Executors.newSingleThreadExecutor(Workers.named("MSSR diagrams"));
    private final AtomicLong requests = new AtomicLong();
    private final List<IAction> tools = new ArrayList<>();
    private PictureCanvas canvas;
    private DiagramExport export;
    private Runnable stopObserving;

    /** Where the last click led. The picture stays while the caret does. */
    private Span followed;

    @Override
    public void createPartControl(Composite parent) {
        canvas = new PictureCanvas(parent, this::follow);
        addTool("Fit", "fit", canvas::fit);
        addTool("Zoom In", "zoom-in", () -> canvas.zoom(PictureCanvas.ZOOM_STEP));
        addTool("Zoom Out", "zoom-out", () -> canvas.zoom(1 / PictureCanvas.ZOOM_STEP));
        addTool("Export...", "export", () -> export.ask(getSite().getShell()));
        Display display = parent.getDisplay();
        stopObserving = LiveFiles.INSTANCE.observe(uri -> display.asyncExec(this::refresh));
        getSite().getPage().addPostSelectionListener(this);
        show(null, null, NOTHING);
        refresh();
    }

    private void addTool(String name, String icon, Runnable work) {
        IAction tool = new Action(name, Icons.named(icon)) {
            @Override
            public void run() {
                work.run();
            }
        };
        tool.setId(icon);
        tools.add(tool);
        getViewSite().getActionBars().getToolBarManager().add(tool);
    }

    private void follow(Span statement) {
        requests.incrementAndGet();
        // The editor becomes active before its caret has moved.
        getSite().getPage().removePostSelectionListener(this);
        Place.of(statement, "").open();
        getSite().getPage().addPostSelectionListener(this);
        followed = statement;
    }

    @Override
    public void selectionChanged(IWorkbenchPart part, ISelection selection) {
        refresh();
    }

    private void refresh() {
        IEditorPart editor =
                canvas.control().isDisposed() ? null : getSite().getPage().getActiveEditor();
        OpenFile file = LiveFiles.INSTANCE.find(editor).orElse(null);
        FileAnalysis analysis =
                file == null ? null : LiveFiles.INSTANCE.analysisOf(file).orElse(null);
        if (analysis != null
                && editor.getEditorSite().getSelectionProvider().getSelection() instanceof ITextSelection caret
                && !isFollowed(caret, analysis)) {
            followed = null;
            long request = requests.incrementAndGet();
            file.ask(models -> Diagrams.at(models, file.uri(), caret.getOffset(), analysis))
                    .thenAcceptAsync(answer -> answer.ifPresent(diagram -> layOut(file, diagram, request)), layouts);
        }
    }

    private boolean isFollowed(ITextSelection caret, FileAnalysis analysis) {
        return followed != null
                && caret.getOffset() == followed.start()
                && caret.getLength() == followed.length()
                && analysis.source().text().equals(followed.source().text());
    }

    private void layOut(OpenFile file, Optional<Diagram> diagram, long request) {
        if (request != requests.get()) {
            return;
        }
        Display display = Display.getDefault();
        if (diagram.isEmpty()) {
            display.asyncExec(() -> show(null, null, NOTHING));
            return;
        }
        try {
            Picture picture = diagram.get().picture();
            display.asyncExec(() -> show(picture, new DiagramExport(file, diagram.get(), picture), ""));
        } catch (Budget.Exhausted tooLarge) {
            display.asyncExec(() -> show(
                    null,
                    null,
                    tooLarge.diagnostic(diagram.get().subject(), "This").message()));
        }
    }

    private void show(Picture picture, DiagramExport itsExport, String remark) {
        if (!canvas.control().isDisposed()) {
            export = itsExport;
            setContentDescription(remark);
            setTitleToolTip(picture == null ? "" : picture.title());
            tools.forEach(tool -> tool.setEnabled(picture != null));
            canvas.show(picture);
        }
    }

    @Override
    public <T> T getAdapter(Class<T> type) {
        return type == DiagramExport.class ? type.cast(export) : super.getAdapter(type);
    }

    @Override
    public void setFocus() {
        canvas.control().setFocus();
    }

    @Override
    public void dispose() {
        getSite().getPage().removePostSelectionListener(this);
        Optional.ofNullable(stopObserving).ifPresent(Runnable::run);
        layouts.shutdownNow();
        super.dispose();
    }
}
