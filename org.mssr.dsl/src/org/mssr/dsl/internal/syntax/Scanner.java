package org.mssr.dsl.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.Token;
import org.mssr.dsl.parser.antlr.internal.InternalMssrLexer;

/** Cuts text into tokens without parsing it, which is quick enough for a UI thread and works on any text. */
public final class Scanner {
    private static final Set<String> DECLARING =
            Set.of("import", "const", "type", "protocol", "local", "process", "service", "system");

    /** What sort of token a piece is. */
    public enum Kind {
        NAME,
        KEYWORD,
        NUMBER,
        STRING,
        COMMENT,
        SYMBOL
    }

    /** One token. */
    public record Piece(Kind kind, String text, int start) {
        public int end() {
            return start + text.length();
        }

        public boolean is(String... any) {
            return List.of(any).contains(text);
        }

        public boolean isWord() {
            return kind == Kind.NAME || kind == Kind.KEYWORD;
        }
    }

    private Scanner() {}

    /** Without white space. */
    public static List<Piece> scan(String text) {
        List<Piece> pieces = new ArrayList<>();
        for (CommonToken token : tokens(text)) {
            String written = text.substring(token.getStartIndex(), Math.min(text.length(), token.getStopIndex() + 1));
            if (token.getType() != InternalMssrLexer.RULE_WS && !written.isEmpty()) {
                pieces.add(new Piece(kindOf(token.getType(), written), written, token.getStartIndex()));
            }
        }
        return pieces;
    }

    public static List<Piece> code(String text) {
        return code(scan(text));
    }

    public static List<Piece> code(List<Piece> pieces) {
        return pieces.stream().filter(piece -> piece.kind != Kind.COMMENT).toList();
    }

    /** Whether the word starts a declaration when a name follows it. */
    public static boolean isDeclaring(String word) {
        return DECLARING.contains(word);
    }

    /** Whether the keyword is not reserved. */
    public static boolean canBeAName(String keyword) {
        return isDeclaring(keyword)
                || Set.of("package", "roles", "state", "unreliable", "buffer", "select", "timeout")
                        .contains(keyword);
    }

    static List<CommonToken> tokens(String text) {
        InternalMssrLexer lexer = new InternalMssrLexer(new ANTLRStringStream(text));
        List<CommonToken> tokens = new ArrayList<>();
        for (Token token = lexer.nextToken(); token != Token.EOF_TOKEN; token = lexer.nextToken()) {
            tokens.add((CommonToken) token);
        }
        return tokens;
    }

    private static Kind kindOf(int type, String text) {
        char first = text.charAt(0);
        if (type == InternalMssrLexer.RULE_ID) {
            return Kind.NAME;
        } else if (text.startsWith("//") || text.startsWith("/*")) {
            return Kind.COMMENT;
        } else if (first == '"') {
            return Kind.STRING;
        }
        return first >= '0' && first <= '9' ? Kind.NUMBER : first >= 'a' && first <= 'z' ? Kind.KEYWORD : Kind.SYMBOL;
    }
}
