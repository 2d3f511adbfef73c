package org.mssr.dsl.ui.internal.editor;

import com.google.common.base.Strings;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jface.action.ToolBarManager;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.jface.text.DefaultInformationControl;
import org.eclipse.jface.text.IInformationControlCreator;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextHover;
import org.eclipse.jface.text.ITextHoverExtension;
import org.eclipse.jface.text.ITextHoverExtension2;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Shell;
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
                .map(problem -> TextReport.forEditor(problem)
                        .replaceFirst(".*\n?", "")
                        .replaceAll("(?=.{100})(.{60,100}) ", "$1\n  "));
        Stream<String> type =
                file
                        .await(models -> Hover.at(models, file.uri(), offset)
                                .map(Hover::plainText)
                                .orElse(null))
                        .stream();
        return Strings.emptyToNull(Stream.concat(problems, type)
                .collect(Collectors.joining("\n\n"))
                .strip());
    }

    // The interface still demands this.
    @SuppressWarnings("deprecation")
    @Override
    public String getHoverInfo(ITextViewer viewer, IRegion region) {
        return getHoverInfo2(viewer, region);
    }

    @Override
    public IInformationControlCreator getHoverControlCreator() {
        return PlainText::new;
    }

    /** Without a presenter, the control takes nothing for markup. */
    private static final class PlainText extends DefaultInformationControl {
        // The superclass's constructor sets this, so it must have no initial value.
        private Control text;

        PlainText(Shell parent) {
            super(parent, (DefaultInformationControl.IInformationPresenter) null);
        }

        /** With a tool bar, the control can be resized and scrolled. */
        PlainText(Shell parent, ToolBarManager tools) {
            super(parent, tools, null);
        }

        @Override
        protected void createContent(Composite content) {
            super.createContent(content);
            text = content.getChildren()[0];
            text.setFont(JFaceResources.getTextFont());
        }

        /** Beside a marker's hover, the editor moves the text into a window for both, which has to be measured instead. */
        @Override
        public Point computeSizeHint() {
            return text.getShell().computeSize(SWT.DEFAULT, SWT.DEFAULT, true);
        }

        @Override
        public IInformationControlCreator getInformationPresenterControlCreator() {
            return parent -> new PlainText(parent, new ToolBarManager(SWT.FLAT));
        }
    }
}
