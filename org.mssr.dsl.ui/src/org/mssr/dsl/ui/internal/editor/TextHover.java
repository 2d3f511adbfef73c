package org.mssr.dsl.ui.internal.editor;

import com.google.common.base.Strings;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.jface.text.DefaultInformationControl;
import org.eclipse.jface.text.IInformationControlCreator;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextHover;
import org.eclipse.jface.text.ITextHoverExtension;
import org.eclipse.jface.text.ITextHoverExtension2;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.eclipse.swt.widgets.Composite;
import org.mssr.dsl.ide.internal.features.Hover;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Shows a problem's whole explanation and the {@link Hover}, as plain text in the editor's font. */
public final class TextHover implements ITextHover, ITextHoverExtension, ITextHoverExtension2 {
    @Override
    public IRegion getHoverRegion(ITextViewer viewer, int offset) {
        return new Region(offset, 0);
    }

    @Override
    public String getHoverInfo2(ITextViewer viewer, IRegion region) {
        OpenFile file = LiveFiles.INSTANCE.find(viewer.getDocument()).orElse(null);
        if (file == null) {
            return null;
        }
        int offset = region.getOffset();
        // The marker's own hover has the first line.
        Stream<String> problems = LiveFiles.INSTANCE.analysisOf(file).stream()
                .flatMap(analysis -> analysis.diagnostics().stream())
                .filter(problem -> problem.span().contains(offset))
                .map(problem -> TextReport.forEditor(problem).replaceFirst(".*\n?", ""));
        Stream<String> type = file.await(models -> Hover.at(models, file.uri(), offset).map(Hover::plainText).orElse(null)).stream();
        return Strings.emptyToNull(Stream.concat(problems, type).collect(Collectors.joining("\n\n")).strip());
    }

    // The interface still demands this.
    @SuppressWarnings("deprecation")
    @Override
    public String getHoverInfo(ITextViewer viewer, IRegion region) {
        return getHoverInfo2(viewer, region);
    }

    /** Without a presenter, the control takes nothing for markup. */
    @Override
    public IInformationControlCreator getHoverControlCreator() {
        return parent -> new DefaultInformationControl(parent, (DefaultInformationControl.IInformationPresenter) null) {
            @Override
            protected void createContent(Composite content) {
                super.createContent(content);
                Stream.of(content.getChildren()).forEach(text -> text.setFont(JFaceResources.getTextFont()));
            }

            @Override
            public IInformationControlCreator getInformationPresenterControlCreator() {
                return getHoverControlCreator();
            }
        };
    }
}
