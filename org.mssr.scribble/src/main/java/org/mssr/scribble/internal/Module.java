package org.mssr.scribble.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;

/** One parsed {@code .scr} file. */
final class Module {
    final Path file;
    final Source source;
    final ScrParser.ModuleContext tree;
    private final CommonTokenStream tokens;

    /** Throws a {@link Failure} at the first syntax error. */
    Module(Path file, String text) {
        this.file = file;
        this.source = new Source(file.toString(), text);
        if (text.length() > Limit.FILE_SIZE.configured()) {
            throw new Failure(
                    Limit.FILE_SIZE.exceeded(new Span(source, 0, 0), "this file", Limit.FILE_SIZE.configured()));
        }
        this.tokens = new CommonTokenStream(new ScrLexer(CharStreams.fromString(PlainText.of(source))));
        ScrParser parser = new ScrParser(tokens);
        parser.removeErrorListeners();
        parser.addErrorListener(new BaseErrorListener() {
            @Override
            public void syntaxError(
                    Recognizer<?, ?> recognizer,
                    Object found,
                    int line,
                    int column,
                    String message,
                    RecognitionException cause) {
                throw new Failure(syntaxErrorAt((Token) found, cause instanceof NoViableAltException ? null : parser));
            }
        });
        this.tree = parser.module();
    }

    /** {@code parser} is null if it gave up at an earlier token, and so cannot say what would fit at this one. */
    private Diagnostic syntaxErrorAt(Token found, Parser parser) {
        String what = found.getType() == Token.EOF
                ? "the end of the file"
                : Words.code(spanOf(found).text());
        if (parser == null) {
            return Diagnostic.error(Code.SYNTAX, spanOf(found), "did not expect " + what + " here")
                    .withHint("a message is written `label(Type) from A to B;`.");
        }
        List<Integer> types = parser.getExpectedTokens().toList();
        boolean takesName = types.contains(ScrLexer.ID);
        List<String> expected = types.stream()
                .map(type -> type == ScrLexer.ID
                        ? "a name"
                        : type == ScrLexer.STRING
                                ? "a string"
                                : parser.getVocabulary().getLiteralName(type))
                .filter(text -> text != null && !(takesName && text.matches("'\\w+'")))
                .map(text -> text.replace('\'', '`'))
                .toList();
        return Diagnostic.error(Code.SYNTAX, spanOf(found), "expected " + Words.or(expected) + ", but found " + what);
    }

    Span spanOf(Token token) {
        return new Span(source, token.getStartIndex(), Math.max(token.getStartIndex(), token.getStopIndex() + 1));
    }

    Span spanOf(ParserRuleContext rule) {
        return spanOf(rule.start).through(spanOf(rule.stop));
    }

    /** Empty for a file without a {@code module} line, as nuScr's are. */
    String name() {
        return tree.qualified() == null ? "" : tree.qualified().getText();
    }

    /** Scribble itself demands a {@code module} line, and has neither nuScr's file name nor its comments. */
    boolean isNuScr() {
        return name().isEmpty()
                || file.toString().endsWith(".nuscr")
                || tokens.getTokens().stream().anyMatch(token -> source.text().startsWith("(*", token.getStartIndex()));
    }

    /** Whether the label {@code crash} says that its sender has failed. */
    boolean hasCrashes() {
        return source.text().contains("ErrorHandlingCrashBranch")
                || tree.protocol().stream()
                        .flatMap(protocol -> protocol.role().stream())
                        .anyMatch(role -> role.reliable != null);
    }

    Set<String> words() {
        return tokens.getTokens().stream()
                .filter(token -> token.getType() == ScrLexer.ID)
                .map(Token::getText)
                .collect(Collectors.toSet());
    }

    /** The comments before a token, as lines that start with two slashes. */
    String commentsBefore(Token token) {
        return text(hiddenBefore(token.getTokenIndex()).filter(comment -> !endsStatementLine(comment)));
    }

    /** Those before a statement, inside it and at the end of its line, and those at the edges of its block. */
    String commentsOf(ScrParser.StatementContext statement) {
        List<ScrParser.StatementContext> siblings = ((ScrParser.BlockContext) statement.parent).statement();
        ParserRuleContext block = statement.getParent();
        Stream<Token> opening = Stream.empty();
        if (siblings.get(0) == statement) {
            Token before = previous(block.start);
            opening = Stream.concat(
                    before.getText().equals("or") ? hiddenBefore(before.getTokenIndex()) : Stream.empty(),
                    hiddenBefore(block.start.getTokenIndex()));
        }
        boolean isSimple = statement.getRuleContext(ScrParser.BlockContext.class, 0) == null;
        Stream<Token> own = isSimple
                ? tokens.get(statement.start.getTokenIndex(), statement.stop.getTokenIndex()).stream()
                        .filter(Module::isComment)
                : Stream.empty();
        Stream<Token> after = Objects.requireNonNullElse(
                        tokens.getHiddenTokensToRight(statement.stop.getTokenIndex()), List.<Token>of())
                .stream()
                .filter(comment -> siblings.get(siblings.size() - 1) == statement || endsStatementLine(comment));
        return text(opening) + commentsBefore(statement.start) + text(Stream.concat(own, after));
    }

    private static boolean isComment(Token token) {
        return token.getChannel() == Token.HIDDEN_CHANNEL;
    }

    private Stream<Token> hiddenBefore(int index) {
        return Objects.requireNonNullElse(tokens.getHiddenTokensToLeft(index), List.<Token>of()).stream();
    }

    /** The first token stands for the one before it. */
    private Token previous(Token token) {
        int index = Math.max(0, token.getTokenIndex() - 1);
        while (index > 0 && isComment(tokens.get(index))) {
            index--;
        }
        return tokens.get(index);
    }

    private boolean endsStatementLine(Token comment) {
        Token before = previous(comment);
        boolean isInProtocol =
                tree.protocol().stream().anyMatch(protocol -> spanOf(protocol).contains(before.getStartIndex()));
        return isInProtocol
                && before.getText().equals(";")
                && spanOf(before).line() == spanOf(comment).line();
    }

    private String text(Stream<Token> comments) {
        StringBuilder lines = new StringBuilder();
        for (Token comment : comments.toList()) {
            String text = spanOf(comment).text();
            String inner = comment.getType() == ScrLexer.LINE_COMMENT
                    ? text.replaceFirst("^(//|\\(\\*\\))", "")
                    : text.substring(2, text.length() - 2);
            inner.lines()
                    .map(line -> line.replaceFirst("^\\s*\\*+", "").strip())
                    .filter(line -> !line.isEmpty())
                    .forEach(line -> lines.append("// ").append(line).append('\n'));
        }
        return lines.toString();
    }
}
