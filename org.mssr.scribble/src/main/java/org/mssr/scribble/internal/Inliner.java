package org.mssr.scribble.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.scribble.internal.Modules.Found;
import org.mssr.scribble.internal.ScrParser.ProtocolContext;

/** Turns one protocol into {@link Term}s. A call is replaced by what it calls, and a recursive call by a jump. */
final class Inliner {
    /** A protocol that is called last stays a part of its own, as a state, if it has more messages than this. */
    private static final int LONGEST_COPY = 4;

    /** What the importer gives to all its inliners. {@code mention} names a protocol that the result has to declare. */
    record Context(
            Modules modules,
            Naming naming,
            Budget budget,
            Refinements refinements,
            Set<ProtocolContext> called,
            Function<Found<ProtocolContext>, String> mention) {}

    /** A message or a payload type, as MSSR writes it. The label is null for a type. */
    private record Argument(String label, String text) {}

    private record Instance(
            Found<ProtocolContext> protocol, Map<String, String> roles, Map<String, Argument> arguments) {}

    private final Context context;
    private final Families families;
    private final Set<Instance> asStates;
    private final Map<Instance, Term.Target> states = new LinkedHashMap<>();
    private final Map<Instance, Term.Target> active = new HashMap<>();
    private final Set<Instance> copied = new HashSet<>();
    private boolean hasNewStates;
    private int depth;

    private Inliner(Context context, Families families, Set<Instance> asStates) {
        this.families = families;
        this.context = context;
        this.asStates = asStates;
    }

    /** Parameters stand for themselves, which serves to check a protocol that nothing calls. */
    static List<Term> inline(Found<ProtocolContext> protocol, Context context, Families families) {
        Map<String, String> roles = context.naming.rolesOf(protocol.declaration());
        Map<String, Argument> arguments = new HashMap<>();
        for (ScrParser.ParameterContext parameter : protocol.declaration().parameter()) {
            String name = parameter.name().getText();
            arguments.put(name, new Argument(parameter.kind.getText().equals("sig") ? name : null, name));
        }
        Set<Instance> asStates = new HashSet<>();
        while (true) {
            Inliner inliner = new Inliner(context, families, asStates);
            List<Term> body = inliner.call(
                    new Instance(protocol, roles, arguments),
                    protocol.module().spanOf(protocol.declaration().name(0)),
                    "",
                    true,
                    true);
            if (!inliner.hasNewStates) {
                return body;
            }
        }
    }

    private List<Term> call(Instance callee, Span span, String comments, boolean isLast, boolean isFirst) {
        Term.Target known = active.containsKey(callee) ? active.get(callee) : isLast ? states.get(callee) : null;
        if (known != null) {
            known.isUsed = true;
            return List.of(new Term.Jump(known, true, span, comments));
        }
        Refusals.checkHeader(callee.protocol.module(), callee.protocol.declaration());
        context.refinements.check(callee.protocol.module(), callee.protocol.declaration());
        for (ScrParser.RoleContext role : callee.protocol.declaration().role()) {
            if (!role.bracketed().isEmpty()) {
                families.party(role(role.name(), callee), role.bracketed(), callee.protocol.module(), span);
            }
        }
        Term.Target target = new Term.Target(
                Naming.legal(callee.protocol.declaration().name(0).getText()));
        if (isLast && asStates.contains(callee)) {
            states.put(callee, target);
            Map<Instance, Term.Target> outer = new HashMap<>(active);
            // A state stands outside every `rec`, so whatever it calls back into has to be a state too.
            active.clear();
            target.stateBody = block(callee.protocol.declaration().block(), callee, Map.of(), true);
            active.putAll(outer);
            return List.of(new Term.Jump(target, true, span, comments));
        }
        active.put(callee, target);
        List<Term> body = block(callee.protocol.declaration().block(), callee, Map.of(), isLast);
        active.remove(callee);
        Term.Loop loop = new Term.Loop(target, body, span, comments);
        // A branch cannot start with a jump to a state, and a state cannot jump back into a `rec`.
        boolean standsAlone = !isFirst && loop.exits().allMatch(jump -> jump.target().stateBody != null);
        if (isLast
                && (!copied.add(callee) || standsAlone)
                && loop.tree().filter(Term.Transfer.class::isInstance).count() > LONGEST_COPY) {
            hasNewStates |= asStates.add(callee);
        }
        return target.isUsed ? List.of(loop) : commented(body, comments);
    }

    private static List<Term> commented(List<Term> body, String comments) {
        return body.isEmpty() ? body : Term.concat(List.of(body.get(0).after(comments)), body.subList(1, body.size()));
    }

    private List<Term> block(
            ScrParser.BlockContext block, Instance in, Map<String, Term.Target> loops, boolean isLast) {
        if (++depth > Limit.NESTING.configured()) {
            throw new Budget.Exhausted(Limit.NESTING, Limit.NESTING.configured());
        }
        List<Term> terms = new ArrayList<>();
        List<ScrParser.StatementContext> statements = block.statement();
        for (int i = 0; i < statements.size(); i++) {
            context.budget.spend(1 + depth / 8);
            terms.addAll(statement(statements.get(i), in, loops, isLast && i == statements.size() - 1));
        }
        depth--;
        return terms;
    }

    private List<Term> statement(
            ScrParser.StatementContext statement, Instance in, Map<String, Term.Target> loops, boolean isLast) {
        Module module = in.protocol.module();
        Refusals.checkStatement(module, statement);
        context.refinements.check(module, statement);
        Span span = module.spanOf(statement);
        String comments = module.commentsOf(statement);
        if (statement instanceof ScrParser.ChoiceContext choice) {
            List<List<Term>> branches = choice.block().stream()
                    .map(branch -> block(branch, in, loops, isLast))
                    .toList();
            return List.of(new Term.Branching(
                    party(choice.party(), in).text(),
                    branches,
                    module.spanOf(choice.start).through(module.spanOf(choice.party())),
                    comments));
        } else if (statement instanceof ScrParser.RecContext rec) {
            Term.Target target = new Term.Target(context.naming.name(rec.name().getText()));
            Map<String, Term.Target> inner = new HashMap<>(loops);
            inner.put(rec.name().getText(), target);
            return List.of(new Term.Loop(
                    target,
                    block(rec.block(), in, inner, isLast),
                    module.spanOf(rec.start).through(module.spanOf(rec.name())),
                    comments));
        } else if (statement instanceof ScrParser.ContinueContext jump) {
            Term.Target target = known(loops, jump.name().getText(), "rec", module.spanOf(jump.name()));
            target.isUsed = true;
            return List.of(new Term.Jump(target, false, span, comments));
        } else if (statement instanceof ScrParser.DoContext call) {
            Instance callee = instance(call, in);
            context.called.add(callee.protocol.declaration());
            boolean isCopied = !active.containsKey(callee) && !(isLast && asStates.contains(callee));
            return call(
                    callee,
                    span,
                    comments
                            + (isCopied
                                    ? "// "
                                            + span.text()
                                                    .replaceAll("\\s+", " ")
                                                    .replace(";", "") + "\n"
                                    : ""),
                    isLast,
                    startsBranch(call));
        } else if (statement instanceof ScrParser.ForeachContext loop) {
            return List.of(families.each(loop, module, comments, () -> block(loop.block(), in, loops, false)));
        }
        return commented(messages((ScrParser.TransferContext) statement, span, in), comments);
    }

    private List<Term> messages(ScrParser.TransferContext transfer, Span span, Instance in) {
        Argument message = argument(transfer.message(), true, in);
        Families.Party sender = party(transfer.party(0), in);
        List<Term> messages = new ArrayList<>();
        for (ScrParser.PartyContext written :
                transfer.party().subList(1, transfer.party().size())) {
            Families.Party receiver = party(written, in);
            // In MSSR one end of a message is a single role.
            String each = sender.indices() != null && receiver.indices() != null ? context.naming.variable() : null;
            Term one = new Term.Transfer(
                    each == null ? sender.text() : sender.family() + "[" + each + "]",
                    receiver.text(),
                    message.label,
                    message.text,
                    span,
                    "");
            messages.add(each == null ? one : new Term.Each(each, sender.indices(), List.of(one), span, ""));
        }
        return messages;
    }

    private static boolean startsBranch(ScrParser.StatementContext statement) {
        return statement.parent.getChild(1) == statement && statement.parent.parent instanceof ScrParser.ChoiceContext;
    }

    private Instance instance(ScrParser.DoContext call, Instance in) {
        Module module = in.protocol.module();
        Found<ProtocolContext> callee = protocol(call.qualified(), module);
        ProtocolContext header = callee.declaration();
        if (header.role().size() != call.party().size()
                || header.parameter().size() != call.message().size()) {
            throw new Failure(Diagnostic.error(
                    Code.PAYLOAD_TYPE,
                    module.spanOf(call),
                    "`" + call.qualified().getText() + "` takes "
                            + Words.count(header.role().size(), "role") + " and "
                            + Words.count(header.parameter().size(), "argument")));
        }
        Map<String, String> roles = new LinkedHashMap<>();
        for (int i = 0; i < header.role().size(); i++) {
            String role = role(whole(call.party(i), module), in);
            if (roles.containsValue(role)) {
                throw new Failure(Diagnostic.error(
                        Code.DUPLICATE_NAME, module.spanOf(call.party(i)), "this role is passed twice"));
            }
            roles.put(header.role(i).name().getText(), role);
        }
        Map<String, Argument> arguments = new HashMap<>();
        for (int i = 0; i < header.parameter().size(); i++) {
            arguments.put(
                    header.parameter(i).name().getText(),
                    argument(call.message(i), header.parameter(i).kind.getText().equals("sig"), in));
        }
        return new Instance(callee, roles, arguments);
    }

    private Found<ProtocolContext> protocol(ScrParser.QualifiedContext name, Module module) {
        return context.modules
                .protocol(module, name)
                .orElseThrow(() -> unknown(
                        "protocol",
                        module.spanOf(name),
                        module.tree.protocol().stream()
                                .map(known -> known.name(0).getText())
                                .toList()));
    }

    private Argument argument(ScrParser.MessageContext message, boolean isSignature, Instance in) {
        if (message.qualified() != null) {
            return named(message.qualified(), isSignature, in);
        } else if (!isSignature) {
            throw new Failure(Diagnostic.error(
                    Code.PAYLOAD_TYPE,
                    in.protocol.module().spanOf(message),
                    "expected a payload type, but this is a message"));
        }
        String label = context.naming.label(
                message.name() == null ? "" : message.name().getText());
        List<String> payloads =
                message.payload().stream().map(payload -> payload(payload, in)).toList();
        return new Argument(label, label + (payloads.isEmpty() ? "" : "(" + String.join(", ", payloads) + ")"));
    }

    private String payload(ScrParser.PayloadContext payload, Instance in) {
        Module module = in.protocol.module();
        context.refinements.check(module, payload);
        String field = payload.field == null ? "" : context.naming.label(payload.field.getText()) + ": ";
        if (payload.owner == null) {
            return field + named(payload.qualified(), false, in).text;
        }
        Found<ProtocolContext> delegated = protocol(payload.qualified(), module);
        Map<String, String> roles = context.naming.rolesOf(delegated.declaration());
        return field + context.mention.apply(delegated) + "["
                + known(roles, whole(payload.owner, module).getText(), "role", module.spanOf(payload.owner)) + "]";
    }

    private Argument named(ScrParser.QualifiedContext name, boolean isSignature, Instance in) {
        Module module = in.protocol.module();
        Argument found = Optional.ofNullable(in.arguments.get(name.getText()))
                .or(() -> context.modules.type(module, name).map(type -> {
                    String text = context.naming.use(type.module(), type.declaration());
                    return new Argument(type.declaration().kind.getText().equals("sig") ? text : null, text);
                }))
                .orElse(null);
        if (found == null && isSignature && name.name().size() == 1 && hasBareLabels(module)) {
            String label = context.naming.label(name.getText());
            return new Argument(label, label);
        } else if (found == null && isSignature) {
            throw new Failure(Diagnostic.error(
                            Code.UNKNOWN_NAME, module.spanOf(name), "unknown signature `" + name.getText() + "`")
                    .withHint("declare it with `sig`, or write `" + name.getText() + "()` for a label."));
        } else if (found != null && isSignature != (found.label != null)) {
            throw new Failure(Diagnostic.error(
                    Code.PAYLOAD_TYPE,
                    module.spanOf(name),
                    "`" + name.getText() + "` is "
                            + (isSignature ? "a payload type, not a message" : "a message, not a payload type")));
        }
        return found != null ? found : new Argument(null, context.naming.undeclared(module, name));
    }

    /** In a Scribble module that declares signatures, an unknown one is more likely a slip. */
    private static boolean hasBareLabels(Module module) {
        return module.isNuScr()
                || module.tree.payloadType().stream()
                        .noneMatch(type -> type.kind.getText().equals("sig"));
    }

    private Families.Party party(ScrParser.PartyContext party, Instance in) {
        Module module = in.protocol.module();
        return families.party(role(party.name(), in), party.bracketed(), module, module.spanOf(party));
    }

    private static ScrParser.NameContext whole(ScrParser.PartyContext party, Module module) {
        if (!party.bracketed().isEmpty()) {
            throw Families.refusal(module.spanOf(party), "passing on a part of a family");
        }
        return party.name();
    }

    private static String role(ScrParser.NameContext name, Instance in) {
        return known(in.roles, name.getText(), "role", in.protocol.module().spanOf(name));
    }

    private static <T> T known(Map<String, T> scope, String name, String kind, Span span) {
        if (!scope.containsKey(name)) {
            throw unknown(kind, span, new TreeSet<>(scope.keySet()));
        }
        return scope.get(name);
    }

    private static Failure unknown(String kind, Span span, Collection<String> known) {
        return new Failure(Diagnostic.error(Code.UNKNOWN_NAME, span, "unknown " + kind + " `" + span.text() + "`")
                .suggesting(span, known));
    }
}
