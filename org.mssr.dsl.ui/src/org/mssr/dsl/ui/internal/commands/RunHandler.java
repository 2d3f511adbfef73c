package org.mssr.dsl.ui.internal.commands;

import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ui.internal.launch.SystemShortcut;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Runs the system at the caret. */
public final class RunHandler extends EditorHandler {
    @Override
    void run(ITextEditor editor, OpenFile file, int caret) {
        new SystemShortcut().launch(editor, ILaunchManager.RUN_MODE);
    }
}
