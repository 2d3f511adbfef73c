package org.mssr.dsl.internal.syntax;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import com.google.inject.Inject;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.CharStream;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.Token;
import org.antlr.runtime.TokenSource;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.parser.IParseResult;
import org.eclipse.xtext.parser.antlr.ITokenDefProvider;
import org.eclipse.xtext.parser.antlr.XtextTokenStream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.parser.antlr.MssrParser;

/**
 * Gives the generated parser only tokens that parse. Its own recovery drops the rest of a file after many mistakes, and
 * its messages name token types.
 */
public class RepairingParser extends MssrParser {
    /** The text together with the tokens to read it as. */
    private static final class Prepared extends ANTLRStringStream implements TokenSource {
        private final Iterator<Token> tokens;

        Prepared(String text, List<Lexeme> visible, List<CommonToken> original, Vocabulary vocabulary) {
            super(text);
            List<Token> all = new ArrayList<>();
            PeekingIterator<CommonToken> hidden = Iterators.peekingIterator(original.iterator());
            int covered = 0;
            for (Lexeme lexeme : visible) {
                fill(covered, lexeme.span().start(), hidden, vocabulary, all);
                Token token = token(
                        lexeme.type(), lexeme.span().start(), lexeme.span().end());
                token.setText(lexeme.text());
                all.add(token);
                covered = lexeme.span().end();
            }
            fill(covered, text.length(), hidden, vocabulary, all);
            this.tokens = all.iterator();
        }

        /** Comments stay what they are, and whatever else the parser is not to see becomes white space. */
        private void fill(
                int from, int to, PeekingIterator<CommonToken> original, Vocabulary vocabulary, List<Token> all) {
            int covered = from;
            while (original.hasNext() && original.peek().getStopIndex() < to) {
                CommonToken token = original.next();
                if (token.getStartIndex() == covered && vocabulary.isHidden(token.getType())) {
                    covered = token.getStopIndex() + 1;
                    all.add(token(token.getType(), token.getStartIndex(), covered));
                }
            }
            if (covered < to) {
                all.add(token(vocabulary.terminal("WS"), covered, to));
            }
        }

        private Token token(int type, int start, int end) {
            return new CommonToken(this, type, Token.DEFAULT_CHANNEL, start, end - 1);
        }

        @Override
        public Token nextToken() {
            return tokens.hasNext() ? tokens.next() : Token.EOF_TOKEN;
        }

        @Override
        public String toString() {
            return new String(data, 0, n);
        }
    }

    /** A parse with what was wrong with the text. */
    record Outcome(IParseResult result, SyntaxReport report) {}

    private Vocabulary vocabulary;

    @Inject
    public void learnTokens(ITokenDefProvider tokens) {
        vocabulary = new Vocabulary(tokens.getTokenDefMap());
    }

    /** What can follow the text, which has to start with a declaration. Nothing can if it has an error. */
    public Expectation expectationAfter(String text) {
        List<Lexeme> visible =
                LexicalCheck.visible(Scanner.tokens(text), vocabulary, new SyntaxReport(new Source("", text)));
        return Expectation.after(visible, new Recognizer(getGrammarAccess().getModelRule(), vocabulary), vocabulary);
    }

    Outcome parse(Source source) {
        SyntaxReport report = new SyntaxReport(source);
        long largest = Limit.FILE_SIZE.configured();
        if (source.text().length() > largest) {
            return refuse(report, Limit.FILE_SIZE.exceeded(new Span(source, 0, 0), "this file", largest));
        }
        List<CommonToken> tokens = Scanner.tokens(source.text());
        List<Lexeme> visible = LexicalCheck.visible(tokens, vocabulary, report);
        long deepest = Limit.NESTING.configured();
        Optional<Lexeme> tooDeep = Nesting.firstTooDeep(visible, deepest);
        if (tooDeep.isPresent()) {
            return refuse(report, Limit.NESTING.exceeded(tooDeep.get().span(), "this", deepest));
        }
        IParseResult result = parseAs(source, visible, tokens);
        if (result.hasSyntaxErrors()) {
            Recognizer recognizer = new Recognizer(getGrammarAccess().getModelRule(), vocabulary);
            result = parseAs(source, Repairer.repair(visible, recognizer, vocabulary, report), tokens);
        }
        // The recognizer should accept just what the parser does. If not, the user must still hear of the error.
        for (INode error : result.getSyntaxErrors()) {
            Span span = new Span(source, error.getOffset(), error.getEndOffset());
            report.damage(Diagnostic.error(Code.SYNTAX, span, "this cannot stand here"));
        }
        return new Outcome(result, report);
    }

    private Outcome refuse(SyntaxReport report, Diagnostic reason) {
        report.add(reason);
        return new Outcome(parseAs(report.source(), List.of(), List.of()), report);
    }

    private IParseResult parseAs(Source source, List<Lexeme> visible, List<CommonToken> original) {
        return parse(getDefaultRuleName(), new Prepared(source.text(), visible, original, vocabulary));
    }

    /** The node model takes its text from the stream, which would otherwise put it together from the tokens. */
    @Override
    protected XtextTokenStream createTokenStream(TokenSource tokens) {
        return new XtextTokenStream(tokens, getTokenDefProvider()) {
            @Override
            public String toString() {
                return tokenSource instanceof Prepared prepared ? prepared.toString() : super.toString();
            }
        };
    }

    @Override
    protected TokenSource createLexer(CharStream stream) {
        return stream instanceof Prepared prepared ? prepared : super.createLexer(stream);
    }
}
