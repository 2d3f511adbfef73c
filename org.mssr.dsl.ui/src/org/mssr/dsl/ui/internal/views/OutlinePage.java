package org.mssr.dsl.ui.internal.views;

import org.eclipse.core.runtime.IAdapterFactory;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.texteditor.ITextEditor;
import org.eclipse.ui.views.contentoutline.ContentOutlinePage;
import org.eclipse.ui.views.contentoutline.IContentOutlinePage;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;

/** Shows the {@link Outline} of an editor's file. */
public final class OutlinePage extends ContentOutlinePage {
    /** Gives MSSR editors their page, and leaves other editors alone. */
    public static final class Factory implements IAdapterFactory {
        @Override
        public <T> T getAdapter(Object adaptable, Class<T> type) {
            boolean isOurs = adaptable instanceof ITextEditor editor
                    && editor.getEditorInput() != null
                    && editor.getEditorInput().getName().endsWith(".mssr");
            return isOurs ? type.cast(new OutlinePage((ITextEditor) adaptable)) : null;
        }

        @Override
        public Class<?>[] getAdapterList() {
            return new Class<?>[] {IContentOutlinePage.class};
        }
    }

    private final ITextEditor editor;

    private OutlinePage(ITextEditor editor) {
        this.editor = editor;
    }

    @Override
    public void createControl(Composite parent) {
        super.createControl(parent);
        TreeViewer tree = getTreeViewer();
        OutlineTree.configure(tree);
        tree.getTree().addListener(SWT.Selection, event -> {
            if (event.item != null && event.item.getData() instanceof Outline entry) {
                OutlineTree.reveal(entry, editor);
            }
        });
        Display display = parent.getDisplay();
        Runnable stopObserving = LiveFiles.INSTANCE.observe(uri -> display.asyncExec(() -> refresh(display)));
        tree.getTree().addListener(SWT.Dispose, event -> stopObserving.run());
        refresh(display);
    }

    private void refresh(Display display) {
        LiveFiles.INSTANCE
                .find(editor)
                .ifPresent(file -> file.ask(models -> Outline.of(models.file(file.uri())))
                        .thenAccept(answer -> answer.ifPresent(entries -> display.asyncExec(() -> {
                            if (!getControl().isDisposed()
                                    && !entries.equals(getTreeViewer().getInput())) {
                                getTreeViewer().setInput(entries);
                            }
                        }))));
    }
}
