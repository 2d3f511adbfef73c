package org.mssr.dsl.internal.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.xtext.linking.lazy.LazyLinkingResource;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.util.LazyStringInputStream;
import org.eclipse.xtext.util.Triple;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.mssr.Model;

/** One {@code .mssr} file: its model, its text, and where in the text each part of the model stands. */
public class MssrResource extends LazyLinkingResource {
    /** No encoding needs more bytes for a character. */
    private static final int WIDEST_CHARACTER = 4;

    private SyntaxReport syntax;
    private Locations locations;

    public static MssrResource of(EObject object) {
        return (MssrResource) object.eResource();
    }

    public Model model() {
        return (Model) getParseResult().getRootASTElement();
    }

    public Source source() {
        return syntax.source();
    }

    public SyntaxReport syntax() {
        return syntax;
    }

    Locations locations() {
        return locations;
    }

    @Override
    protected void doLoad(InputStream input, Map<?, ?> options) throws IOException {
        setEncodingFromOptions(options);
        if (input instanceof LazyStringInputStream text) {
            read(text.getString());
        } else {
            long enough = (Math.min(Limit.FILE_SIZE.configured(), Integer.MAX_VALUE / 8) + 2) * WIDEST_CHARACTER;
            read(TextDecoding.decode(input.readNBytes((int) enough)).text());
        }
    }

    /** Parses the whole text again, because a repair may reach far from the edit. */
    @Override
    public void update(int offset, int replacedLength, String newText) {
        isUpdating = true;
        try {
            read(new StringBuilder(source().text())
                    .replace(offset, offset + replacedLength, newText)
                    .toString());
        } finally {
            isUpdating = false;
        }
    }

    private void read(String text) {
        RepairingParser.Outcome outcome =
                ((RepairingParser) getParser()).parse(new Source(String.valueOf(getURI()), text));
        syntax = outcome.report();
        locations = new Locations(syntax.source());
        updateInternalState(getParseResult(), outcome.result());
    }

    @Override
    protected void addSyntaxErrors() {
        // The validator reports them, with their hints and fixes.
    }

    @Override
    protected void createAndAddDiagnostic(Triple<EObject, EReference, INode> unresolved) {
        // NameCheck reports it, with a suggestion.
    }

    @Override
    protected void removeDiagnostic(Triple<EObject, EReference, INode> resolved) {
        // None was added.
    }
}
