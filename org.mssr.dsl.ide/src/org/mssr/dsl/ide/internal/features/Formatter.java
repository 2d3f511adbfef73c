package org.mssr.dsl.ide.internal.features;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.xtext.GrammarUtil;
import org.eclipse.xtext.Keyword;
import org.eclipse.xtext.nodemodel.ILeafNode;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.Unary;

/**
 * Sets spaces, indentation and one statement a line. It keeps comments, single blank lines, breaks inside a statement,
 * and a block that is written on one line and fits there.
 */
public final class Formatter {
    private static final int WIDTH = 120;
    private static final String INDENT = "  ";
    private static final Set<String> WITH_BLOCKS = Set.of("Block", "Protocol", "LocalType");

    /** A token or a comment, with the grammar rule that it belongs to and the line breaks before it. */
    private record Leaf(String text, String rule, int breaks, boolean isComment) {
        boolean is(String... any) {
            return !isComment && List.of(any).contains(text);
        }

        boolean isBrace(String brace) {
            return is(brace) && WITH_BLOCKS.contains(rule);
        }
    }

    private final List<Leaf> leaves;
    private final StringBuilder out = new StringBuilder();
    private int depth;
    private boolean isBetweenStatements = true;

    private Formatter(List<Leaf> leaves) {
        this.leaves = leaves;
    }

    /** Empty if the file has syntax errors, since its structure is then a guess. */
    public static Optional<String> format(MssrResource file) {
        if (!file.syntax().diagnostics().isEmpty()) {
            return Optional.empty();
        }
        Formatter formatter = new Formatter(leavesOf(file));
        for (int next = 0; next < formatter.leaves.size(); ) {
            next = formatter.write(next);
        }
        Matcher lineEnd = Pattern.compile("\r\n?|\n").matcher(file.source().text());
        String text = formatter.out.length() == 0 ? "" : formatter.out + "\n";
        return Optional.of(text.replace("\n", lineEnd.find() ? lineEnd.group() : "\n"));
    }

    private static List<Leaf> leavesOf(MssrResource file) {
        List<Leaf> leaves = new ArrayList<>();
        int line = 1;
        for (ILeafNode node : file.getParseResult().getRootNode().getLeafNodes()) {
            if (!node.isHidden() || node.getText().startsWith("/")) {
                String rule = node.getGrammarElement() instanceof Keyword keyword
                        ? GrammarUtil.containingRule(keyword).getName()
                        : "";
                // A capacity spells out the sign that other expressions get from that rule.
                rule = node.getText().equals("-") && node.getSemanticElement() instanceof Unary ? "Prefixed" : rule;
                leaves.add(new Leaf(
                        node.getText().stripTrailing(),
                        rule,
                        file.source().line(node.getTotalOffset()) - line,
                        node.isHidden()));
                line = file.source().line(node.getTotalEndOffset());
            }
        }
        return leaves;
    }

    /** Writes a leaf, or a whole block on one line, and returns the position after it. */
    private int write(int position) {
        Leaf leaf = leaves.get(position);
        depth -= leaf.isBrace("}") ? 1 : 0;
        if (position > 0) {
            separate(leaves.get(position - 1), leaf);
        }
        int end = leaf.isBrace("{") ? writeOnOneLine(position) : position;
        if (end == position) {
            out.append(leaf.isComment ? comment(leaf.text) : leaf.text);
            depth += leaf.isBrace("{") ? 1 : 0;
        }
        if (!leaf.isComment) {
            isBetweenStatements = leaf.is(";") || leaf.isBrace("{") || leaf.isBrace("}");
        }
        return end + 1;
    }

    private void separate(Leaf before, Leaf leaf) {
        boolean keepsItsPlace = leaf.isComment
                || leaf.is("else", "or") && leaf.rule.matches("If|Either")
                || before.isComment && !leaf.isBrace("}");
        boolean joinsItsHead = !isBetweenStatements && (leaf.isBrace("{") || leaf.is(";")) && !before.isComment;
        if (joinsItsHead || leaf.breaks == 0 && (keepsItsPlace || !isBetweenStatements)) {
            out.append(isSpaced(before, leaf) ? " " : "");
            return;
        }
        boolean hasBlankLine = leaf.breaks > 1 && isBetweenStatements && !before.isBrace("{") && !leaf.isBrace("}");
        out.append(hasBlankLine ? "\n\n" : "\n")
                .append(INDENT.repeat(depth + (isBetweenStatements || leaf.isBrace("{") ? 0 : 2)));
    }

    /** Returns the position of the closing brace, or {@code open} if the block does not stay on one line. */
    private int writeOnOneLine(int open) {
        StringBuilder line = new StringBuilder("{");
        int room = WIDTH - (out.length() - out.lastIndexOf("\n") - 1);
        int inner = 1;
        int position = open;
        while (inner > 0) {
            Leaf leaf = leaves.get(++position);
            line.append(isSpaced(leaves.get(position - 1), leaf) ? " " : "").append(leaf.text);
            if (leaf.breaks > 0 || leaf.text.lines().count() > 1 || line.length() > room) {
                return open;
            }
            inner += leaf.isBrace("{") ? 1 : leaf.isBrace("}") ? -1 : 0;
        }
        out.append(line);
        return position;
    }

    private static boolean isSpaced(Leaf before, Leaf leaf) {
        if (before.isComment || leaf.isComment) {
            return true;
        }
        boolean bindsRight = before.is("(", "[", ".", "..")
                || before.rule.equals("Prefixed")
                || before.is("<") && !before.rule.equals("Comparison")
                || before.is("{") && (before.rule.equals("Primary") || leaf.is("}"));
        boolean startsOperand = leaf.rule.equals("Primary") && !isName(before);
        boolean bindsLeft = leaf.is(",", ";", ":", ")", "]", ".", ".*", "..")
                || leaf.is("}") && leaf.rule.equals("Primary")
                || leaf.is(">") && !leaf.rule.equals("Comparison")
                || leaf.is("<") && !leaf.rule.matches("Comparison|SortName")
                || leaf.is("(", "[") && !startsOperand && !leaf.rule.matches("For|If|Capacity");
        return !bindsRight && !bindsLeft;
    }

    private static boolean isName(Leaf leaf) {
        return leaf.rule.matches("|Name|Word");
    }

    /** Lines that start with a star follow the comment's indentation. Any others are the user's own layout. */
    private String comment(String text) {
        return text.lines()
                .map(line -> line.stripLeading().startsWith("*")
                        ? INDENT.repeat(depth) + " " + line.strip()
                        : line.stripTrailing())
                .collect(Collectors.joining("\n"));
    }
}
