package org.mssr.dsl.ide.internal.features;

import java.util.ArrayList;
import java.util.List;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.internal.syntax.Scanner.Piece;

/** Colours text by its tokens and their neighbours, so that it is right at once and while a file is half typed. */
public final class Highlighting {
    /** What an editor can tell apart. */
    public enum Style {
        KEYWORD,
        COMMENT,
        DOCUMENTATION,
        STRING,
        NUMBER,
        ROLE,
        LABEL
    }

    /** A run of text with one style. */
    public record Run(Style style, int start, int end) {}

    private static final int LONGEST_INDEX = 60;
    private static final Piece NOTHING = new Piece(Scanner.Kind.SYMBOL, "", 0);

    private final List<Piece> code;
    private final List<Run> runs = new ArrayList<>();
    private boolean isInLocalType;
    private boolean isInRoleList;
    private boolean awaitsLabel;
    private int afterRoleList = -1;

    private Highlighting(List<Piece> code) {
        this.code = code;
    }

    /** In the order of the text. */
    public static List<Run> of(String text) {
        List<Piece> pieces = Scanner.scan(text);
        Highlighting colours = new Highlighting(Scanner.code(pieces));
        int position = 0;
        for (Piece piece : pieces) {
            Style comment = piece.text().startsWith("/**") ? Style.DOCUMENTATION : Style.COMMENT;
            Style style = piece.kind() == Scanner.Kind.COMMENT ? comment : colours.styleAt(position++);
            if (style != null) {
                colours.runs.add(new Run(style, piece.start(), piece.end()));
            }
        }
        return colours.runs;
    }

    private Piece at(int position) {
        return position >= 0 && position < code.size() ? code.get(position) : NOTHING;
    }

    private Style styleAt(int position) {
        Piece piece = at(position);
        Piece before = at(position - 1);
        boolean isLabel = before.is("?")
                || before.is(":") && awaitsLabel
                || before.is("!") && (at(position - 2).is("]") || canBeAName(at(position - 2)));
        awaitsLabel = piece.is("->") || awaitsLabel && !before.is(":") && !piece.is(";");
        afterRoleList = isInRoleList && piece.is(";") ? position + 1 : afterRoleList;
        isInRoleList = before.is("roles") && at(position - 2).is("{") || isInRoleList && !piece.is(";");
        if (Scanner.isDeclaring(piece.text()) && at(position + 1).isWord()) {
            isInLocalType = piece.is("local");
        }
        if (!piece.isWord()) {
            return piece.kind() == Scanner.Kind.NUMBER
                    ? Style.NUMBER
                    : piece.kind() == Scanner.Kind.STRING ? Style.STRING : null;
        } else if (isLabel) {
            return Style.LABEL;
        } else if (isInRoleList && piece.is("unreliable") && at(position + 1).isWord()) {
            return Style.KEYWORD;
        } else if (isRole(position)) {
            return Style.ROLE;
        } else if (piece.is("buffer", "select", "timeout")) {
            return startsItsStatement(position) ? Style.KEYWORD : null;
        }
        boolean isName = Scanner.canBeAName(piece.text()) && !at(position + 1).isWord()
                || at(position + 1).is(":")
                || before.is(".");
        return piece.kind() == Scanner.Kind.KEYWORD && !isName ? Style.KEYWORD : null;
    }

    private static boolean canBeAName(Piece piece) {
        return piece.kind() == Scanner.Kind.NAME || Scanner.canBeAName(piece.text());
    }

    /** As names, these words are followed by other tokens, or stand elsewhere. */
    private boolean startsItsStatement(int position) {
        Piece next = at(position + 1);
        return at(position).is("buffer")
                ? position == afterRoleList && !next.is("[")
                : at(position - 1).is(";", "{", "}")
                        && (next.is("{") || next.is(";") && at(position).is("timeout"));
    }

    private boolean isRole(int position) {
        Piece before = at(position - 1);
        int after = position + 1;
        if (at(after).is("[")) {
            while (after < Math.min(code.size(), position + LONGEST_INDEX)
                    && !at(after).is("]")) {
                after++;
            }
            after++;
        }
        boolean isIndex = before.is("[")
                && runs.size() > 0
                && runs.get(runs.size() - 1).style == Style.ROLE
                && runs.get(runs.size() - 1).end == at(position - 2).end();
        boolean isSubscript = before.is("[")
                && (canBeAName(at(position - 2)) || at(position - 2).is("]", ">"));
        return before.is("->")
                || at(after).is("->")
                || isInRoleList && before.is("roles", ",", "unreliable")
                || isSubscript && !isIndex
                || at(isInLocalType ? after : position + 1).is("!", "?") && before.is(";", "{", "}");
    }
}
