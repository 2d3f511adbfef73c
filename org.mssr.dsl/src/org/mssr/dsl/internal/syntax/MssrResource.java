package org.mssr.dsl.internal.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.xtext.linking.lazy.LazyLinkingResource;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.util.LazyStringInputStream;
import org.eclipse.xtext.util.Triple;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.mssr.Model;

/** One {@code .mssr} file: its model, its text, and where in the text each part of the model stands. */
public class MssrResource extends LazyLinkingResource {

    private SyntaxReport syntax;
    private Locations locations;

    public static MssrResource of(EObject object) {
        return (MssrResource) object.eResource();
    }

    /** Adds a file to a resource set. The factory goes by the extension, and a file that the user names may have any. */
    public static MssrResource create(ResourceSet resources, URI uri, String text) {
        Resource file = resources.createResource(URI.createURI("unnamed.mssr"));
        file.setURI(uri);
        try {
            file.load(new LazyStringInputStream(text, "UTF-8"), null);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return (MssrResource) file;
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
        read(
                input instanceof LazyStringInputStream text
                        ? text.getString()
                        : TextDecoding.read(input).text());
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
