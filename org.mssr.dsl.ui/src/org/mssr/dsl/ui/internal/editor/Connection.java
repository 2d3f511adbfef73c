package org.mssr.dsl.ui.internal.editor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.emf.common.util.URI;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentListener;
import org.eclipse.jface.text.ITextInputListener;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Position;
import org.eclipse.jface.text.reconciler.IReconciler;
import org.eclipse.jface.text.reconciler.IReconcilingStrategy;
import org.eclipse.jface.text.source.Annotation;
import org.eclipse.jface.text.source.IAnnotationModelExtension;
import org.eclipse.jface.text.source.ISourceViewer;
import org.eclipse.jface.text.source.SourceViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.contexts.IContextActivation;
import org.eclipse.ui.contexts.IContextService;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** Connects a viewer to the checker for as long as it shows a document, and turns MSSR's keys on while it has the focus. */
public final class Connection implements IReconciler, ITextInputListener, IDocumentListener {
    private ITextViewer viewer;
    private IDocument document;
    private IContextActivation keys;
    private Runnable stopObserving;
    private boolean hasAdjusted;
    private Annotation[] annotations = {};

    @Override
    public void install(ITextViewer textViewer) {
        viewer = textViewer;
        viewer.addTextInputListener(this);
        StyledText widget = viewer.getTextWidget();
        widget.addListener(SWT.FocusIn, event -> setKeys(true));
        widget.addListener(SWT.FocusIn, event -> adjustAssistants());
        widget.addListener(SWT.FocusOut, event -> setKeys(false));
        Display display = widget.getDisplay();
        stopObserving = LiveFiles.INSTANCE.observe(uri -> display.asyncExec(() -> annotate(uri)));
        inputDocumentChanged(null, viewer.getDocument());
    }

    @Override
    public void uninstall() {
        if (viewer != null) {
            viewer.removeTextInputListener(this);
            inputDocumentChanged(document, null);
            setKeys(false);
            stopObserving.run();
            viewer = null;
        }
    }

    /** The viewer gets them after this is installed. */
    private void adjustAssistants() {
        if (!hasAdjusted
                && viewer instanceof SourceViewer source
                && source.getContentAssistantFacade() != null
                && source.getQuickAssistAssistant() != null) {
            hasAdjusted = true;
            QuickAssist.install(source.getQuickAssistAssistant());
            ProposalTriggers.install(source);
        }
    }

    private void setKeys(boolean areOn) {
        IContextService contexts = PlatformUI.getWorkbench().getService(IContextService.class);
        if (keys != null) {
            contexts.deactivateContext(keys);
        }
        keys = areOn && document != null ? contexts.activateContext("org.mssr.dsl.ui.editing") : null;
    }

    @Override
    public void inputDocumentChanged(IDocument oldInput, IDocument newInput) {
        if (document != null) {
            document.removeDocumentListener(this);
            LiveFiles.INSTANCE.disconnect(document);
        }
        document = newInput;
        if (document != null) {
            document.addDocumentListener(this);
            LiveFiles.INSTANCE.connect(document);
        }
    }

    @Override
    public void documentChanged(DocumentEvent event) {
        LiveFiles.INSTANCE.edited(event.getDocument());
    }

    /** A file outside the workspace cannot have markers. A library's is checked without its neighbours, so it gets none of these either. */
    private void annotate(URI checked) {
        OpenFile file = LiveFiles.INSTANCE.find(document).orElse(null);
        if (file != null
                && file.uri().equals(checked)
                && Resources.fileOf(checked).isEmpty()
                && file.origin().isEmpty()
                && ((ISourceViewer) viewer).getAnnotationModel() instanceof IAnnotationModelExtension model) {
            Map<Annotation, Position> fresh = new HashMap<>();
            for (Diagnostic problem : LiveFiles.INSTANCE
                    .analysisOf(file)
                    .map(FileAnalysis::diagnostics)
                    .orElse(List.of())) {
                fresh.put(
                        new Annotation(
                                "org.eclipse.ui.workbench.texteditor." + problem.severity(), false, problem.message()),
                        new Position(problem.span().start(), problem.span().length()));
            }
            model.replaceAnnotations(annotations, fresh);
            annotations = fresh.keySet().toArray(Annotation[]::new);
        }
    }

    @Override
    public void inputDocumentAboutToBeChanged(IDocument oldInput, IDocument newInput) {
        // All is done after the change.
    }

    @Override
    public void documentAboutToBeChanged(DocumentEvent event) {
        // All is done after the change.
    }

    @Override
    public IReconcilingStrategy getReconcilingStrategy(String contentType) {
        return null;
    }
}
