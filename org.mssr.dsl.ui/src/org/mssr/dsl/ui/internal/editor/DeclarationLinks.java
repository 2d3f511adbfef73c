package org.mssr.dsl.ui.internal.editor;

import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.text.hyperlink.AbstractHyperlinkDetector;
import org.eclipse.jface.text.hyperlink.IHyperlink;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;
import org.mssr.dsl.ui.internal.workspace.Place;

/** Makes each name a link to its declaration. Eclipse asks on the UI thread, so a link is resolved only when it is opened. */
public final class DeclarationLinks extends AbstractHyperlinkDetector {
    private record Link(OpenFile file, IRegion getHyperlinkRegion) implements IHyperlink {
        @Override
        public void open() {
            file.await(models -> new Symbols(models)
                            .at(file.uri(), getHyperlinkRegion.getOffset())
                            .map(found -> Place.of(found.symbol().declaration(), ""))
                            .orElse(null))
                    .ifPresent(Place::open);
        }

        @Override
        public String getHyperlinkText() {
            return "Open Declaration";
        }

        @Override
        public String getTypeLabel() {
            return null;
        }
    }

    @Override
    public IHyperlink[] detectHyperlinks(ITextViewer viewer, IRegion region, boolean canShowSeveral) {
        return LiveFiles.INSTANCE
                .find(viewer.getDocument())
                .flatMap(file -> Scanner.code(file.document().get()).stream()
                        .filter(piece -> piece.isWord()
                                && piece.start() <= region.getOffset()
                                && region.getOffset() <= piece.end())
                        .findFirst()
                        .map(word ->
                                new IHyperlink[] {new Link(file, new Region(word.start(), word.end() - word.start()))}))
                .orElse(null);
    }
}
