package org.mssr.dsl.internal.expansion;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.JavaTypeSyntax;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.Evaluator;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Buffer;
import org.mssr.dsl.mssr.Call;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Continue;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.DeclaredSortName;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.FunctionCall;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.JavaType;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.NamedValue;
import org.mssr.dsl.mssr.New;
import org.mssr.dsl.mssr.Par;
import org.mssr.dsl.mssr.PeerName;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Reference;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.Select;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.Timeout;
import org.mssr.dsl.mssr.TypeDeclaration;
import org.mssr.dsl.mssr.Variable;

/** The rules that hold whatever values the statics have, so that a template with no instance is checked too. */
public final class ShapeCheck {
    private final Consumer<Diagnostic> problems;

    private ShapeCheck(Consumer<Diagnostic> problems) {
        this.problems = problems;
    }

    public static void check(Declaration declaration, Consumer<Diagnostic> problems) {
        ShapeCheck check = new ShapeCheck(problems);
        check.element(declaration);
        declaration.eAllContents().forEachRemaining(check::element);
    }

    private void element(EObject element) {
        if (element instanceof Block block
                && Structure.listOwner(block) != null
                && !(Structure.listOwner(block) instanceof Par)) {
            block.getStatements().forEach(branch -> branch(branch, Structure.listOwner(block) instanceof Select));
        } else if (element instanceof Timeout timeout
                && !(Structure.listOwner(timeout.eContainer()) instanceof Select)) {
            problems.accept(Diagnostic.error(
                            Code.MALFORMED_CHOICE, Locations.headOf(timeout), "only a `select` has a `timeout` branch")
                    .withHint("write `select { c[Peer] ? label; timeout; }`."));
        } else if (element instanceof Buffer buffer) {
            Capacities.check(buffer, problems);
        } else if (element instanceof Reference reference
                && !reference.getTarget().eIsProxy()) {
            reference(reference);
            Capacities.openArgumentOf(reference).ifPresent(problems);
        } else if (element instanceof Continue jump) {
            count(
                    jump,
                    jump.getTarget(),
                    "static",
                    jump.getArguments(),
                    jump.getTarget() instanceof State state ? state.getStatics() : List.of());
        } else if (element instanceof Call call) {
            count(
                    call,
                    call.getCallee(),
                    "static",
                    call.getStatics(),
                    call.getCallee().getStatics());
            count(
                    call,
                    call.getCallee(),
                    "argument",
                    call.getArguments(),
                    call.getCallee().getParameters());
        } else if (element instanceof NameUse use) {
            endpoint(use.getTarget(), use.getRole());
            count(use, use.getTarget(), "static", List.of(), Structure.staticsOf(use.getTarget()));
            if (use.getTarget() instanceof Protocol protocol
                    && protocol.getStatics().isEmpty()
                    && Structure.isTemplate(protocol)) {
                problems.accept(Diagnostic.error(
                                Code.PAYLOAD_TYPE,
                                Locations.of(use),
                                "`" + protocol.getName() + "` needs sorts, so it is no value")
                        .withHint("declare an instance with `protocol Name = " + protocol.getName()
                                + "<...>;`, and use that."));
            }
        } else if (element instanceof ChannelAction action && action.getRoles().size() == 2) {
            endpoint(action.getSubject(), action.getRoles().get(0));
        } else if (element instanceof FunctionCall call && !Evaluator.FUNCTIONS.contains(call.getFunction())) {
            Span name = Locations.of(call, MssrPackage.Literals.FUNCTION_CALL__FUNCTION);
            problems.accept(Diagnostic.error(Code.UNKNOWN_NAME, name, "unknown function `" + call.getFunction() + "`")
                    .withHint("the functions are " + Words.and(Evaluator.FUNCTIONS) + ".")
                    .suggesting(name, Evaluator.FUNCTIONS));
        } else if (element instanceof JavaType type && !JavaTypeSyntax.isType(Literals.string(type.getJavaName()))) {
            problems.accept(Diagnostic.error(
                            Code.SYNTAX,
                            Locations.of(type, MssrPackage.Literals.JAVA_TYPE__JAVA_NAME),
                            "this is no Java type")
                    .withHint("write its full name, like \"com.acme.Order\" or \"java.util.List<String>\"."));
        }
    }

    private void branch(Statement branch, boolean isOfSelect) {
        Span head = Locations.headOf(branch);
        if (branch instanceof If test) {
            Structure.firstDynamic(test.getCondition())
                    .ifPresent(use -> problems.accept(Diagnostic.error(
                                    Code.MALFORMED_CHOICE,
                                    Locations.of(use),
                                    "the branches cannot depend on a value that only a run knows")
                            .withHint("move the `if` outside, or make `"
                                    + use.getTarget().getName() + "` a static.")));
            if (test.getOtherwise() instanceof If chained) {
                branch(chained, isOfSelect);
            }
        } else if (branch instanceof ChannelAction action && !action.isReceive() && !isOfSelect) {
            problems.accept(
                    Diagnostic.error(Code.MALFORMED_CHOICE, head, "in a process, each branch is a receive")
                            .withHint(
                                    "to pick what to send, use `if` or `either { } or { }`. To wait for a send as well, use `select`."));
        } else if (!(branch instanceof Message || branch instanceof For || branch instanceof Timeout)) {
            problems.accept(Diagnostic.error(Code.MALFORMED_CHOICE, head, "a branch has to start with a message")
                    .withHint("write the message first, and what follows it in braces after it."
                            + (isOfSelect ? " Or write `timeout`, without a duration." : "")));
        }
    }

    private void reference(Reference reference) {
        TypeDeclaration target = reference.getTarget();
        String name = target.getName();
        Span span = Locations.of(reference);
        count(reference, target, "static", reference.getArguments(), Structure.staticsOf(target));
        boolean needsProtocol = !(reference.eContainer() instanceof DeclaredSortName sort) || sort.getRole() != null;
        if (needsProtocol && !(target instanceof Protocol)) {
            problems.accept(Diagnostic.error(
                    Code.UNKNOWN_NAME, span, "`" + name + "` is a " + Structure.kindOf(target) + ", not a protocol"));
        } else if (!needsProtocol && target instanceof Protocol) {
            problems.accept(Diagnostic.error(Code.UNKNOWN_NAME, span, "`" + name + "` is a protocol, not a sort")
                    .withHint("write `" + name + "[Role]` for an endpoint, or `<" + name
                            + ">` for the protocol's name."));
        } else if (reference.eContainer() instanceof Protocol instance && leadsBackTo(instance)) {
            problems.accept(Diagnostic.error(
                    Code.UNGUARDED_RECURSION, span, "`" + instance.getName() + "` is defined by itself"));
        }
    }

    private static boolean leadsBackTo(Protocol start) {
        Set<Protocol> seen = new HashSet<>();
        Protocol next = start;
        while (seen.add(next)
                && next.getTemplate() != null
                && next.getTemplate().getTarget() instanceof Protocol target) {
            if (target == start) {
                return true;
            }
            next = target;
        }
        return false;
    }

    private void endpoint(NamedValue session, PeerName role) {
        Protocol protocol = role != null && session.eContainer() instanceof New open && open.getProtocol() != null
                ? Structure.templateOf(open.getProtocol().getTarget())
                : null;
        if (protocol == null || Structure.isDamaged(protocol)) {
            return;
        }
        List<String> roles = protocol.getRoles().stream().map(Role::getName).toList();
        if (!roles.contains(role.getRole())) {
            Span span = Locations.of(role, MssrPackage.Literals.PEER_NAME__ROLE);
            problems.accept(Diagnostic.error(Code.UNKNOWN_NAME, span, "unknown role `" + role.getRole() + "`")
                    .withHint("the roles of " + protocol.getName() + " are " + Words.and(roles) + ".")
                    .suggesting(span, roles));
        }
    }

    private void count(EObject use, Named target, String noun, List<Expression> given, List<Variable> declared) {
        if (given.size() != declared.size()
                && !target.eIsProxy()
                && !(target instanceof Declaration whole && Structure.isDamaged(whole))) {
            String message = "`" + target.getName() + "` takes " + Words.count(declared.size(), noun) + ", but gets "
                    + given.size();
            String hint = Structure.sortsOf(target).stream()
                    .findFirst()
                    .filter(sort -> noun.equals("static") && given.size() > declared.size())
                    .map(sort -> "a sort is given by name, as in `" + sort.getName() + " = int`.")
                    .orElse("");
            problems.accept(Diagnostic.error(Code.PAYLOAD_TYPE, Env.EMPTY.at(use), message)
                    .also(Locations.nameOf(target), "declared here")
                    .withHint(hint));
        }
    }
}
