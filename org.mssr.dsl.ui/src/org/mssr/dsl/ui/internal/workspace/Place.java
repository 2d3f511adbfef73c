package org.mssr.dsl.ui.internal.workspace;

import java.io.UncheckedIOException;
import org.eclipse.core.filesystem.EFS;
import org.eclipse.core.filesystem.IFileStore;
import org.eclipse.emf.common.util.URI;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.project.SourcePaths;
import org.mssr.dsl.internal.diagnostics.Span;

/** A place that the user can go to. Unlike a span it holds no file's text, so a marker can store it. */
public record Place(String uri, int start, int length, String label) {
    public static Place of(Span span, String text) {
        String file = URI.decode(URI.createURI(span.source().uri()).lastSegment());
        return new Place(
                span.source().uri(),
                span.start(),
                span.length(),
                file + ":" + span.line() + ": " + text.replaceAll("\\s+", " ").strip());
    }

    static Place parse(String line) {
        String[] fields = line.split("\t", 4);
        return new Place(fields[0], Integer.parseInt(fields[1]), Integer.parseInt(fields[2]), fields[3]);
    }

    String asLine() {
        return uri + "\t" + start + "\t" + length + "\t" + label;
    }

    public void open() {
        try {
            IWorkbenchPage page =
                    PlatformUI.getWorkbench().getActiveWorkbenchWindow().getActivePage();
            IFileStore file = EFS.getLocalFileSystem()
                    .fromLocalFile(SourcePaths.of(URI.createURI(uri)).toFile());
            if (IDE.openEditorOnFileStore(page, file) instanceof ITextEditor editor) {
                editor.selectAndReveal(start, length);
            }
        } catch (PartInitException | UncheckedIOException problem) {
            Resources.log("open " + label, problem);
        }
    }
}
