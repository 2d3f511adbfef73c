package org.mssr.dsl.ui.internal.commands;

import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ui.internal.views.QuickOutline;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Opens the {@link QuickOutline}. */
public final class QuickOutlineHandler extends EditorHandler {
    @Override
    void run(ITextEditor editor, OpenFile file, int caret) {
        file.await(models -> Outline.of(models.file(file.uri())))
                .ifPresent(entries -> new QuickOutline(editor, entries).open());
    }
}
