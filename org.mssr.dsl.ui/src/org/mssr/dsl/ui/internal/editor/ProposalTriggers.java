package org.mssr.dsl.ui.internal.editor;

import com.google.common.collect.MapMaker;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.eclipse.core.runtime.Platform;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.contentassist.ContentAssistEvent;
import org.eclipse.jface.text.contentassist.ICompletionListener;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.source.ISourceViewer;
import org.eclipse.jface.text.source.SourceViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Display;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Decides when the list of proposals opens by itself. */
final class ProposalTriggers implements ICompletionListener {
    /** The viewers whose latest list Eclipse opened because a letter was typed. */
    private static final Set<ITextViewer> AUTOMATIC =
            Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

    private final SourceViewer viewer;

    private ProposalTriggers(SourceViewer viewer) {
        this.viewer = viewer;
    }

    static void install(SourceViewer viewer) {
        ProposalTriggers triggers = new ProposalTriggers(viewer);
        viewer.getContentAssistantFacade().addCompletionListener(triggers);
        viewer.getTextWidget().addListener(SWT.KeyDown, event -> triggers.typed(event.character));
    }

    /** Whether the word that asked for the list is over. After a semicolon, Enter would then insert a proposal. */
    static boolean isLate(ITextViewer viewer, int offset) {
        try {
            return AUTOMATIC.contains(viewer)
                    && !Character.isJavaIdentifierPart(viewer.getDocument().getChar(offset - 1));
        } catch (BadLocationException changed) {
            return true;
        }
    }

    /** Eclipse's own activation passes over a character that closes the list for the word before it. */
    private void typed(char key) {
        OpenFile file = LiveFiles.INSTANCE.find(viewer.getDocument()).orElse(null);
        int offset = viewer.getSelectedRange().x;
        if (file == null || !isTrigger(key, file.document().get(), offset) || !isWanted()) {
            return;
        }
        StyledText widget = viewer.getTextWidget();
        Display display = widget.getDisplay();
        file.ask(models -> Completion.at(models, file.uri(), offset))
                .thenAccept(answer -> display.asyncExec(() -> {
                    if (!answer.orElse(List.of()).isEmpty()
                            && !widget.isDisposed()
                            && widget.isFocusControl()
                            && viewer.getSelectedRange().x == offset) {
                        viewer.doOperation(ISourceViewer.CONTENTASSIST_PROPOSALS);
                    }
                }));
    }

    private static boolean isTrigger(char key, String text, int offset) {
        return "[!?".indexOf(key) >= 0
                || key == ' ' && (text.startsWith("! ", offset - 2) || text.startsWith("? ", offset - 2));
    }

    private static boolean isWanted() {
        return Platform.getPreferencesService()
                .getBoolean("org.eclipse.ui.genericeditor", "contentAssistant.autoActivation", true, null);
    }

    @Override
    public void assistSessionStarted(ContentAssistEvent event) {
        if (event.isAutoActivated) {
            AUTOMATIC.add(viewer);
        } else {
            AUTOMATIC.remove(viewer);
        }
    }

    @Override
    public void assistSessionEnded(ContentAssistEvent event) {
        // The next start says what kind it is.
    }

    @Override
    public void selectionChanged(ICompletionProposal proposal, boolean smartToggle) {
        // Nothing is previewed.
    }
}
