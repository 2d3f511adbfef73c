package org.mssr.dsl.ui.internal.typing;

import org.eclipse.jface.text.DocumentCommand;
import org.eclipse.jface.text.IAutoEditStrategy;
import org.eclipse.jface.text.IDocument;

/** Gives each keystroke to {@link Brackets}, and to {@link Indentation} if that leaves it as it is. */
public final class Typing implements IAutoEditStrategy {
    @Override
    public void customizeDocumentCommand(IDocument document, DocumentCommand command) {
        if (command.text != null && !Brackets.customize(document, command)) {
            Indentation.customize(document, command);
        }
    }
}
