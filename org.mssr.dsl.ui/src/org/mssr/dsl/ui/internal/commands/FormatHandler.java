package org.mssr.dsl.ui.internal.commands;

import com.google.common.base.Strings;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

/** Formats the file, and leaves the caret at the same token. */
public final class FormatHandler extends EditorHandler {
    @Override
    void run(ITextEditor editor, OpenFile file, int caret) throws BadLocationException {
        String old = file.document().get();
        String formatted = file.await(
                        models -> Formatter.format(models.file(file.uri())).orElse(null))
                .orElse(null);
        if (formatted == null) {
            complain(editor, "A file with syntax errors cannot be formatted.");
        } else if (!formatted.equals(old) && isWritable(editor)) {
            int start = Strings.commonPrefix(old, formatted).length();
            int kept = Strings.commonSuffix(old.substring(start), formatted.substring(start))
                    .length();
            file.document()
                    .replace(start, old.length() - kept - start, formatted.substring(start, formatted.length() - kept));
            long tokensBefore = Scanner.code(old).stream()
                    .filter(piece -> piece.end() <= caret)
                    .count();
            editor.selectAndReveal(
                    Scanner.code(formatted).stream()
                            .skip(tokensBefore)
                            .mapToInt(Scanner.Piece::start)
                            .findFirst()
                            .orElse(formatted.length()),
                    0);
        }
    }
}
