package org.mssr.scribble.internal;

import java.util.function.Consumer;
import org.antlr.v4.runtime.ParserRuleContext;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;

/** Conditions on values, which MSSR's protocols do not have. They are refused, or dropped if the user has said so. */
record Refinements(boolean areDropped, Consumer<Diagnostic> warnings) {
    /** For those that belong to a header, a statement or a payload itself. */
    void check(Module module, ParserRuleContext owner) {
        for (ParserRuleContext part : owner.getRuleContexts(ParserRuleContext.class)) {
            if (part instanceof ScrParser.RefinementContext) {
                check(module, part, "refinements");
            } else if (part instanceof ScrParser.VariablesContext) {
                check(module, part, "the recursion variables of refinements");
            } else if (part instanceof ScrParser.AnnotationContext) {
                check(module, part, "refinements and other annotations");
            }
        }
    }

    private void check(Module module, ParserRuleContext part, String what) {
        if (!areDropped) {
            throw new Failure(Refusals.noCounterpart(module.spanOf(part), what)
                    .withHint("pass --drop-refinements to import the protocol without them."));
        }
        warnings.accept(Diagnostic.error(
                        Code.UNSUPPORTED, module.spanOf(part), "this refinement is dropped, so nothing will enforce it")
                .asWarning());
    }
}
