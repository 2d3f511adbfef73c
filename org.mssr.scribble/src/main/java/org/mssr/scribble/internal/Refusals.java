package org.mssr.scribble.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        return new Failure(noCounterpart(span, what));
    }

    static Diagnostic noCounterpart(Span span, String what) {
        return Diagnostic.error(Code.UNSUPPORTED, span, "MSSR has no counterpart for " + what);
    }

    static Failure timed(Span span) {
        return unsupported(span, "the clocks of timed protocols, as Timed Scribble and nuScr have them");
    }

    static void checkHeader(Module module, ScrParser.ProtocolContext protocol) {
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
        for (ScrParser.RoleContext role : protocol.role()) {
            if (role.group != null || role.braced() != null) {
                throw Families.refusal(module.spanOf(role), "groups of roles");
            }
        }
        requireDistinct(
                module,
                protocol.role().stream().map(ScrParser.RoleContext::name).toList());
        requireDistinct(
                module,
                protocol.parameter().stream()
                        .map(ScrParser.ParameterContext::name)
                        .toList());
    }

    static void requireDistinct(Module module, List<ScrParser.NameContext> names) {
        Map<String, ScrParser.NameContext> seen = new HashMap<>();
        for (ScrParser.NameContext name : names) {
            ScrParser.NameContext first = seen.putIfAbsent(name.getText(), name);
            if (first != null) {
                throw new Failure(DuplicateCheck.twice(name.getText(), module.spanOf(first), module.spanOf(name)));
            }
        }
    }

    static void checkStatement(Module module, ScrParser.StatementContext statement) {
        if (statement instanceof ScrParser.UnsupportedContext other) {
            String keyword = other.keyword.getText();
            if (keyword.matches("pipe|pair|dot|allreduce|if")) {
                throw Families.refusal(module.spanOf(other.keyword), "`" + keyword + "`");
            }
            throw unsupported(
                    module.spanOf(other.keyword),
                    "`" + keyword + "`" + (keyword.equals("calls") ? " and nested protocols" : ""));
        } else if (statement instanceof ScrParser.NestedContext) {
            throw unsupported(module.spanOf(statement.start), "nested protocols");
        } else if (statement instanceof ScrParser.TimedContext timed) {
            throw timed(timed.keyword != null ? module.spanOf(timed.keyword) : module.spanOf(timed.bracketed(0)));
        } else if (statement instanceof ScrParser.TransferContext transfer
                && transfer.message().getText().matches("crash(\\(\\))?")
                && module.hasCrashes()) {
            throw new Failure(
                    noCounterpart(module.spanOf(transfer.message()), "the crash branches of nuScr and Teatrino")
                            .withHint("by hand, mark the role `unreliable` and call the label `gone`."));
        }
    }
}
