package org.mssr.javac.internal;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.List;

/** Reads the trees that Java 17's compiler interface lacks. */
final class NewSyntax {
    private NewSyntax() {}

    static boolean is(Tree tree, String kind) {
        return tree.getKind().name().equals(kind);
    }

    /** A case's constants and patterns. Its {@code default} is neither an expression nor a pattern. */
    static List<Tree> labelsOf(CaseTree clause) {
        List<Tree> labels = new ArrayList<>();
        for (Tree label : trees(get(clause, "CaseTree", "getLabels"))) {
            if (is(label, "CONSTANT_CASE_LABEL")) {
                labels.add((Tree) get(label, "ConstantCaseLabelTree", "getConstantExpression"));
            } else {
                labels.add(
                        is(label, "PATTERN_CASE_LABEL")
                                ? (Tree) get(label, "PatternCaseLabelTree", "getPattern")
                                : label);
            }
        }
        return labels;
    }

    /** Null if it has none. */
    static ExpressionTree guardOf(CaseTree clause) {
        return Runtime.version().feature() < 21 ? null : (ExpressionTree) get(clause, "CaseTree", "getGuard");
    }

    static List<Tree> componentsOf(Tree recordPattern) {
        return trees(get(recordPattern, "DeconstructionPatternTree", "getNestedPatterns"));
    }

    private static List<Tree> trees(Object list) {
        List<Tree> trees = new ArrayList<>();
        for (Object tree : (List<?>) list) {
            trees.add((Tree) tree);
        }
        return trees;
    }

    private static Object get(Tree tree, String type, String method) {
        try {
            return Class.forName("com.sun.source.tree." + type, false, Tree.class.getClassLoader())
                    .getMethod(method)
                    .invoke(tree);
        } catch (ReflectiveOperationException unknown) {
            throw new TooHard();
        }
    }
}
