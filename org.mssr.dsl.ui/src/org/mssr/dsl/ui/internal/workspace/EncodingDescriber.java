package org.mssr.dsl.ui.internal.workspace;

import java.io.IOException;
import java.io.InputStream;
import org.eclipse.core.runtime.QualifiedName;
import org.eclipse.core.runtime.content.IContentDescriber;
import org.eclipse.core.runtime.content.IContentDescription;
import org.mssr.dsl.internal.syntax.TextDecoding;

/** Makes Eclipse decode a file as the command line does, so that saving it damages no character. */
public final class EncodingDescriber implements IContentDescriber {
    @Override
    public int describe(InputStream contents, IContentDescription description) throws IOException {
        if (description != null) {
            TextDecoding.Decoded text = TextDecoding.read(contents);
            String charset = text.charset().name();
            byte[] mark = !text.hasMark()
                    ? null
                    : switch (charset) {
                        case "UTF-8" -> IContentDescription.BOM_UTF_8;
                        case "UTF-16BE" -> IContentDescription.BOM_UTF_16BE;
                        case "UTF-16LE" -> IContentDescription.BOM_UTF_16LE;
                        default -> null;
                    };
            if (mark != null) {
                description.setProperty(IContentDescription.BYTE_ORDER_MARK, mark);
            } else {
                description.setProperty(IContentDescription.CHARSET, charset);
            }
        }
        return INDETERMINATE;
    }

    @Override
    public QualifiedName[] getSupportedOptions() {
        return new QualifiedName[] {IContentDescription.CHARSET, IContentDescription.BYTE_ORDER_MARK};
    }
}
