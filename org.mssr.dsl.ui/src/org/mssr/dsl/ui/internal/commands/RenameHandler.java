package org.mssr.dsl.ui.internal.commands;

import com.google.common.collect.Multimaps;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.NullProgressMonitor;
import org.eclipse.emf.common.util.URI;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.window.Window;
import org.eclipse.ltk.core.refactoring.CompositeChange;
import org.eclipse.ltk.core.refactoring.DocumentChange;
import org.eclipse.ltk.core.refactoring.PerformChangeOperation;
import org.eclipse.ltk.core.refactoring.RefactoringCore;
import org.eclipse.ltk.core.refactoring.TextChange;
import org.eclipse.ltk.core.refactoring.TextFileChange;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.text.edits.MultiTextEdit;
import org.eclipse.text.edits.ReplaceEdit;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.features.Rename;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.ui.internal.workspace.OpenFile;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** Asks for a new name, and renames in all files as one change that can be undone. */
public final class RenameHandler extends EditorHandler {
    private static final String TITLE = "Rename";

    @Override
    void run(ITextEditor editor, OpenFile file, int caret) throws CoreException, BadLocationException {
        Shell shell = editor.getSite().getShell();
        try {
            String oldName = file.await(models ->
                            Rename.target(models, file.uri(), caret).span().text())
                    .orElse(null);
            InputDialog dialog = new InputDialog(shell, TITLE, "New name:", oldName, null);
            if (oldName != null && dialog.open() == Window.OK) {
                String name = dialog.getValue().strip();
                apply(
                        file.await(models -> Rename.places(models, file.uri(), caret, name))
                                .orElse(List.of()),
                        name,
                        file,
                        shell);
            }
        } catch (Rename.Refusal refusal) {
            MessageDialog.openError(shell, TITLE, refusal.getMessage());
        }
    }

    private static void apply(List<Span> places, String name, OpenFile current, Shell shell) throws CoreException {
        CompositeChange all = new CompositeChange(TITLE);
        for (Map.Entry<Source, Collection<Span>> inFile :
                Multimaps.index(places, Span::source).asMap().entrySet()) {
            URI uri = URI.createURI(inFile.getKey().uri());
            IFile file = Resources.fileOf(uri).orElse(null);
            TextChange change =
                    file != null ? new TextFileChange(TITLE, file) : new DocumentChange(TITLE, current.document());
            if (file != null && file.isReadOnly()
                    || !change.getCurrentContent(null).equals(inFile.getKey().text())) {
                MessageDialog.openError(
                        shell, TITLE, uri.lastSegment() + " is read-only or has changed, so nothing was renamed.");
                return;
            }
            change.setEdit(new MultiTextEdit());
            inFile.getValue().forEach(place -> change.addEdit(new ReplaceEdit(place.start(), place.length(), name)));
            all.add(change);
        }
        all.initializeValidationData(new NullProgressMonitor());
        PerformChangeOperation operation = new PerformChangeOperation(all);
        operation.setUndoManager(RefactoringCore.getUndoManager(), TITLE);
        ResourcesPlugin.getWorkspace().run(operation, null);
    }
}
