package org.mssr.dsl.ui.internal.editor;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.ITextViewerLifecycle;
import org.eclipse.jface.text.Position;
import org.eclipse.jface.text.reconciler.DirtyRegion;
import org.eclipse.jface.text.reconciler.IReconcilingStrategy;
import org.eclipse.jface.text.reconciler.IReconcilingStrategyExtension;
import org.eclipse.jface.text.source.Annotation;
import org.eclipse.jface.text.source.projection.ProjectionAnnotation;
import org.eclipse.jface.text.source.projection.ProjectionAnnotationModel;
import org.eclipse.jface.text.source.projection.ProjectionViewer;
import org.eclipse.swt.widgets.Display;
import org.mssr.dsl.ide.internal.features.Folding;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;

/** Keeps the editor's folds in step with the text. A fold that is still there stays as the user left it. */
public final class CodeFolding implements IReconcilingStrategy, IReconcilingStrategyExtension, ITextViewerLifecycle {
    private volatile ITextViewer viewer;
    private volatile IDocument document;

    @Override
    public void install(ITextViewer textViewer) {
        viewer = textViewer;
    }

    @Override
    public void uninstall() {
        viewer = null;
    }

    @Override
    public void setDocument(IDocument newDocument) {
        document = newDocument;
    }

    @Override
    public void initialReconcile() {
        IDocument current = document;
        if (current == null) {
            return;
        }
        Source source = new Source("", current.get());
        Set<Position> wanted = new HashSet<>();
        for (Span span : Folding.of(source)) {
            int start = source.lineStart(span.line());
            int last = source.line(span.end());
            // A closing line that goes on with `else` starts a fold of its own.
            int after = source.lineText(last).stripTrailing().endsWith("{") ? last : last + 1;
            wanted.add(new Position(
                    start,
                    (after > source.line(source.text().length()) ? source.text().length() : source.lineStart(after))
                            - start));
        }
        Display.getDefault().asyncExec(() -> {
            if (viewer instanceof ProjectionViewer folding
                    && folding.getProjectionAnnotationModel() != null
                    && current.get().equals(source.text())) {
                update(folding.getProjectionAnnotationModel(), wanted);
            }
        });
    }

    private static void update(ProjectionAnnotationModel model, Set<Position> wanted) {
        List<Annotation> gone = Lists.newArrayList(model.getAnnotationIterator());
        gone.removeIf(fold -> wanted.remove(model.getPosition(fold)));
        Map<Annotation, Position> added = new HashMap<>();
        wanted.forEach(position -> added.put(new ProjectionAnnotation(), position));
        model.modifyAnnotations(gone.toArray(Annotation[]::new), added, null);
    }

    @Override
    public void reconcile(IRegion partition) {
        initialReconcile();
    }

    @Override
    public void reconcile(DirtyRegion dirtyRegion, IRegion subRegion) {
        initialReconcile();
    }

    @Override
    public void setProgressMonitor(IProgressMonitor monitor) {
        // Scanning is too quick to need one.
    }
}
