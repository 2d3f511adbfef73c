package org.mssr.dsl.ui.internal.commands;

import java.util.List;
import org.eclipse.search.ui.NewSearchUI;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.ui.internal.views.References;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Lists the places that name what is at the caret, in the Search view. */
public final class ReferencesHandler extends EditorHandler {
    @Override
    void run(ITextEditor editor, OpenFile file, int caret) {
        List<Span> places = file.await(models -> new Symbols(models).referencesAt(file.uri(), caret))
                .orElse(List.of());
        if (places.isEmpty()) {
            complain(editor, "There is no name at the caret.");
        } else {
            NewSearchUI.runQueryInBackground(new References(places));
        }
    }
}
