package org.mssr.dsl.ui.internal.commands;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.IRewriteTarget;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.text.edits.DeleteEdit;
import org.eclipse.text.edits.InsertEdit;
import org.eclipse.text.edits.MultiTextEdit;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Turns the selected lines into comments, or back if all of them are. */
public final class ToggleCommentHandler extends EditorHandler {
    private static final Pattern COMMENTED = Pattern.compile("\\s*(// ?)");

    @Override
    void run(ITextEditor editor, OpenFile file, int caret) throws BadLocationException {
        if (!isWritable(editor)) {
            return;
        }
        ITextSelection selection =
                (ITextSelection) editor.getSelectionProvider().getSelection();
        IDocument document = file.document();
        Map<Integer, String> lines = new LinkedHashMap<>();
        for (int number = selection.getStartLine(); number <= selection.getEndLine(); number++) {
            IRegion line = document.getLineInformation(number);
            lines.put(line.getOffset(), document.get(line.getOffset(), line.getLength()));
        }
        lines.values().removeIf(String::isBlank);
        boolean uncomments =
                lines.values().stream().allMatch(line -> COMMENTED.matcher(line).lookingAt());
        int margin = lines.values().stream()
                .mapToInt(line -> line.length() - line.stripLeading().length())
                .min()
                .orElse(0);
        MultiTextEdit edits = new MultiTextEdit();
        lines.forEach((start, line) -> {
            Matcher slashes = COMMENTED.matcher(line);
            edits.addChild(
                    uncomments && slashes.lookingAt()
                            ? new DeleteEdit(
                                    start + slashes.start(1), slashes.group(1).length())
                            : new InsertEdit(start + margin, "// "));
        });
        // With redrawing off, the viewer carries its selection along.
        IRewriteTarget target = editor.getAdapter(IRewriteTarget.class);
        target.setRedraw(false);
        target.beginCompoundChange();
        try {
            edits.apply(document);
        } finally {
            target.endCompoundChange();
            target.setRedraw(true);
        }
    }
}
