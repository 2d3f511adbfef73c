package org.mssr.dsl.ui.internal.commands;

import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.ui.handlers.HandlerUtil;
import org.eclipse.ui.texteditor.IEditorStatusLine;
import org.eclipse.ui.texteditor.ITextEditor;
import org.eclipse.ui.texteditor.ITextEditorExtension2;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** A command that acts at the caret of an MSSR editor. */
abstract class EditorHandler extends AbstractHandler {
    abstract void run(ITextEditor editor, OpenFile file, int caret) throws CoreException, BadLocationException;

    @Override
    public final Object execute(ExecutionEvent event) throws ExecutionException {
        ITextEditor editor = Adapters.adapt(HandlerUtil.getActiveEditor(event), ITextEditor.class);
        OpenFile file = LiveFiles.INSTANCE.find(editor).orElse(null);
        try {
            if (file != null && editor.getSelectionProvider().getSelection() instanceof ITextSelection selection) {
                run(editor, file, selection.getOffset());
            }
        } catch (CoreException | BadLocationException problem) {
            throw new ExecutionException(problem.getMessage(), problem);
        }
        return null;
    }

    /** Asks the user about a file that is read-only. */
    static boolean isWritable(ITextEditor editor) {
        return editor instanceof ITextEditorExtension2 guarded && guarded.validateEditorInputState();
    }

    static void complain(ITextEditor editor, String message) {
        editor.getAdapter(IEditorStatusLine.class).setMessage(true, message, null);
    }
}
