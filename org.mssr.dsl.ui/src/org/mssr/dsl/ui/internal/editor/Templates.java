package org.mssr.dsl.ui.internal.editor;

import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IInformationControlCreator;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.text.TextUtilities;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.templates.DocumentTemplateContext;
import org.eclipse.jface.text.templates.GlobalTemplateVariables;
import org.eclipse.jface.text.templates.Template;
import org.eclipse.jface.text.templates.TemplateContext;
import org.eclipse.jface.text.templates.TemplateContextType;
import org.eclipse.jface.text.templates.TemplateProposal;
import org.eclipse.swt.graphics.Image;
import org.mssr.dsl.ide.internal.features.Snippets;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.ui.internal.Icons;
import org.mssr.dsl.ui.internal.typing.Indentation;

/** Offers the {@link Snippets} as templates, with a field for each part to fill in. */
final class Templates {
    private static final Pattern FIELD = Pattern.compile("\\$\\{(\\d+):([^}]*)}");
    private static final TemplateContextType TYPE = new TemplateContextType("org.mssr.dsl.ui.templates");

    static {
        TYPE.addResolver(new GlobalTemplateVariables.Cursor());
    }

    private Templates() {}

    static List<ICompletionProposal> at(IDocument document, Source source, int offset) {
        int start = Snippets.startAt(source.text(), offset);
        String typed = source.text().substring(start, offset);
        String indent = source.lineText(source.line(start)).replaceFirst("(?s)[^ \t].*", "");
        return Snippets.at(source.text(), offset).stream()
                .filter(snippet -> snippet.name().startsWith(typed))
                .map(snippet -> proposal(snippet, document, new Region(start, offset - start), indent))
                .toList();
    }

    private static ICompletionProposal proposal(
            Snippets.Snippet snippet, IDocument document, IRegion word, String indent) {
        TemplateContext context = new DocumentTemplateContext(TYPE, document, word.getOffset(), word.getLength());
        String level = Indentation.deeper(indent).substring(indent.length());
        String pattern = FIELD.matcher(snippet.body())
                .replaceAll(field -> {
                    context.setVariable("field" + field.group(1), field.group(2));
                    return "\\${field$1}";
                })
                .replace("$0", "${cursor}")
                .replace("\t", level)
                .replaceAll("\n(?!\n)", "\n" + indent)
                .replace("\n", TextUtilities.getDefaultLineDelimiter(document));
        Template template = new Template(snippet.name(), snippet.description(), TYPE.getId(), pattern, false);
        return new TemplateProposal(template, context, word, null) {
            @Override
            public Image getImage() {
                return Icons.ofKind("template");
            }

            @Override
            public IInformationControlCreator getInformationControlCreator() {
                return new TextHover().getHoverControlCreator();
            }
        };
    }
}
