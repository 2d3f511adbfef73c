package org.mssr.dsl.ui.internal.commands;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.emf.common.util.URI;
import org.eclipse.search.ui.NewSearchUI;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.ui.internal.views.References;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Lists the places that name what is at the caret, in the Search view. */
public final class ReferencesHandler extends EditorHandler {
    @Override
    void run(ITextEditor editor, OpenFile file, int caret) {
        List<Span> places = file.await(models -> {
                    List<Span> found = new ArrayList<>(new Symbols(models).referencesAt(file.uri(), caret));
                    file.origin().ifPresent(library -> found.addAll(usesOf(library, file, caret)));
                    return found;
                })
                .orElse(List.of());
        if (places.isEmpty()) {
            complain(editor, "There is no name at the caret.");
        } else {
            NewSearchUI.runQueryInBackground(new References(places));
        }
    }

    /** A library's copy belongs to no project, so each project that imports the original is asked. */
    private static List<Span> usesOf(URI library, OpenFile copy, int caret) {
        String text = copy.project().text(copy.uri());
        return LiveFiles.INSTANCE.all().stream()
                .filter(project -> project != copy.project() && project.uses(library))
                .flatMap(project -> project
                        .read(models -> models.file(library).source().text().equals(text)
                                ? new Symbols(models).referencesAt(library, caret)
                                : List.<Span>of())
                        .stream())
                .filter(place -> !place.source().uri().equals(library.toString()))
                .toList();
    }
}
