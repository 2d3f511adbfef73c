package org.mssr.dsl.internal.syntax;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.nodemodel.ILeafNode;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.util.ITextRegion;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.Statement;

/** Finds the text of model elements. Expansion asks for the same ones many times, so they are kept. */
public final class Locations {
    private final Source source;
    private final Map<EObject, Span> wholes = new IdentityHashMap<>();
    private final Map<EObject, Span> heads = new IdentityHashMap<>();
    private final Map<EObject, String> comments = new IdentityHashMap<>();

    Locations(Source source) {
        this.source = source;
    }

    public static Span of(EObject element) {
        Locations file = MssrResource.of(element).locations();
        return file.wholes.computeIfAbsent(element, key -> file.span(NodeModelUtils.findActualNodeFor(element)));
    }

    /** The whole element if the feature is not set. */
    public static Span of(EObject element, EStructuralFeature feature) {
        List<INode> nodes = NodeModelUtils.findNodesForFeature(element, feature);
        return nodes.isEmpty()
                ? of(element)
                : MssrResource.of(element).locations().span(nodes.get(0));
    }

    public static Span nameOf(Named named) {
        return of(named, MssrPackage.Literals.NAMED__NAME);
    }

    /** A statement up to its semicolon or its block. */
    public static Span headOf(Statement statement) {
        Locations file = MssrResource.of(statement).locations();
        return file.heads.computeIfAbsent(statement, file::head);
    }

    /** The text of the documentation comment before an element, or the empty string. */
    public static String documentationOf(EObject element) {
        return MssrResource.of(element).locations().comments.computeIfAbsent(element, Locations::documentation);
    }

    /** The name that a cross-reference is written with. */
    public static String nameAt(EObject element, EReference reference) {
        List<INode> nodes = NodeModelUtils.findNodesForFeature(element, reference);
        return nodes.isEmpty() ? "" : MssrValueConverters.normalise(NodeModelUtils.getTokenText(nodes.get(0)));
    }

    private Span span(INode node) {
        ITextRegion region = node.getTextRegion();
        return new Span(source, region.getOffset(), region.getOffset() + region.getLength());
    }

    private Span head(EObject statement) {
        int start = -1;
        int end = -1;
        for (ILeafNode leaf : NodeModelUtils.getNode(statement).getLeafNodes()) {
            if (leaf.isHidden()) {
                continue;
            }
            boolean opensBlock = leaf.getText().equals("{") && leaf.getSemanticElement() instanceof Block;
            if (start >= 0 && (opensBlock || leaf.getText().equals(";"))) {
                break;
            }
            start = start < 0 ? leaf.getTotalOffset() : start;
            end = leaf.getTotalEndOffset();
            if (opensBlock) {
                break;
            }
        }
        return new Span(source, start, end);
    }

    private static String documentation(EObject element) {
        String comment = "";
        for (ILeafNode leaf : NodeModelUtils.findActualNodeFor(element).getLeafNodes()) {
            if (!leaf.isHidden()) {
                break;
            }
            String text = leaf.getText();
            if (text.startsWith("/**") && text.endsWith("*/") && text.length() > "/**/".length()) {
                comment = text.substring("/**".length(), text.length() - "*/".length());
            }
        }
        return comment.replace('\u00A0', ' ')
                .lines()
                .map(line -> line.replaceFirst("^\\s*\\* ?", "").strip())
                .collect(Collectors.joining("\n"))
                .strip();
    }
}
