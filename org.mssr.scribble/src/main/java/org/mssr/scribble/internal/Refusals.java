package org.mssr.scribble.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.names.DuplicateCheck;

/** Refuses, by name, what MSSR has no counterpart for. A refusal is thrown as a {@link Failure}. */
final class Refusals {
    private Refusals() {}

    static Failure unsupported(Span span, String what) {
        return new Failure(Diagnostic.error(Code.UNSUPPORTED, span, "MSSR has no counterpart for " + what));
    }

    static void checkHeader(Module module, ScribbleParser.ProtocolContext protocol) {
        for (Token modifier : protocol.modifiers) {
            if (modifier.getText().equals("explicit")) {
                // Its first `connect` says more than the modifier does.
                protocol.block().statement().forEach(statement -> checkStatement(module, statement));
                throw unsupported(module.spanOf(modifier), "`explicit` protocols, whose roles `connect`");
            } else if (modifier.getText().matches("local|nested")) {
                throw unsupported(module.spanOf(modifier), "`" + modifier.getText() + "` protocols");
            }
        }
        if (protocol.fresh != null) {
            throw unsupported(module.spanOf(protocol.fresh), "the `new` roles of nested protocols");
        }
        requireDistinct(
                module,
                protocol.role().stream().map(ScribbleParser.RoleContext::name).toList());
        requireDistinct(
                module,
                protocol.parameter().stream()
                        .map(ScribbleParser.ParameterContext::name)
                        .toList());
    }

    static void requireDistinct(Module module, List<ScribbleParser.NameContext> names) {
        Map<String, ScribbleParser.NameContext> seen = new HashMap<>();
        for (ScribbleParser.NameContext name : names) {
            ScribbleParser.NameContext first = seen.putIfAbsent(name.getText(), name);
            if (first != null) {
                throw new Failure(DuplicateCheck.twice(name.getText(), module.spanOf(first), module.spanOf(name)));
            }
        }
    }

    static void checkStatement(Module module, ScribbleParser.StatementContext statement) {
        if (statement instanceof ScribbleParser.UnsupportedContext other) {
            String keyword = other.keyword.getText();
            throw unsupported(
                    module.spanOf(other.keyword),
                    "`" + keyword + "`" + (keyword.equals("calls") ? " and nested protocols" : ""));
        } else if (statement instanceof ScribbleParser.NestedContext) {
            throw unsupported(module.spanOf(statement.start), "nested protocols");
        }
        refuse(
                module,
                statement.getRuleContext(ScribbleParser.VariablesContext.class, 0),
                "the recursion variables of refinements");
        refuse(
                module,
                statement.getRuleContext(ScribbleParser.AnnotationContext.class, 0),
                "refinements and other annotations");
    }

    static void checkPayload(Module module, ScribbleParser.PayloadContext payload) {
        refuse(module, payload.skipped(), "refinements");
    }

    private static void refuse(Module module, ParserRuleContext part, String what) {
        if (part != null) {
            throw unsupported(module.spanOf(part), what);
        }
    }
}
