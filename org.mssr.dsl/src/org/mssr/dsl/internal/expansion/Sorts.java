package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.Values;
import org.mssr.dsl.mssr.BasicSortName;
import org.mssr.dsl.mssr.BoolLiteral;
import org.mssr.dsl.mssr.Call;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.DeclaredSortName;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.JavaType;
import org.mssr.dsl.mssr.LocalType;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.New;
import org.mssr.dsl.mssr.NumberLiteral;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Reference;
import org.mssr.dsl.mssr.SharedSortName;
import org.mssr.dsl.mssr.SortArgument;
import org.mssr.dsl.mssr.SortName;
import org.mssr.dsl.mssr.SortParameter;
import org.mssr.dsl.mssr.StringLiteral;
import org.mssr.dsl.mssr.TypeDeclaration;
import org.mssr.dsl.mssr.Variable;

/** Says what the name of a sort stands for, and finds the sorts of a template's parameters. A mistake is thrown as a {@link Failure}. */
final class Sorts {
    /** An instance that asks for one with a larger sort would do so for ever. */
    private static final int LONGEST_ARGUMENT = 1000;

    private final Expander expander;
    private final Set<Declaration> inProgress = new HashSet<>();

    Sorts(Expander expander) {
        this.expander = expander;
    }

    Sort of(SortName name, Env env) {
        if (name instanceof BasicSortName basic) {
            return Sort.Basic.valueOf(basic.getKeyword().toUpperCase(Locale.ROOT));
        } else if (name instanceof SharedSortName shared) {
            return new Sort.Shared(protocol(shared.getReference(), env));
        }
        DeclaredSortName declared = (DeclaredSortName) name;
        TypeDeclaration target = Expander.resolved(declared.getReference().getTarget());
        if (target instanceof Protocol != (declared.getRole() != null)) {
            throw Failure.known();
        } else if (target instanceof SortParameter) {
            return (Sort) env.get(target);
        } else if (target instanceof JavaType java) {
            return new Sort.Opaque(
                    Structure.packageOf(java),
                    java.getName(),
                    Literals.string(java.getJavaName()).strip());
        } else if (target instanceof LocalType local) {
            return new Sort.Channel(expander.type(local), RoleId.SELF);
        }
        TypeInstance protocol = protocol(declared.getReference(), env);
        return new Sort.Channel(protocol, protocol.member(declared.getRole(), env));
    }

    TypeInstance protocol(Reference reference, Env env) {
        if (!(Expander.resolved(reference.getTarget()) instanceof Protocol protocol)
                || Capacities.openArgumentOf(reference).isPresent()) {
            throw Failure.known();
        }
        List<Object> statics = expander.expressions.arguments(reference.getArguments(), protocol.getStatics(), env);
        Span use = Locations.of(reference);
        return expander.type(protocol, complete(protocol, statics, given(reference.getSorts(), env), env.at(use)), use);
    }

    /** What an instance declaration stands for. */
    TypeInstance templateOf(Protocol instance) {
        return once(instance, () -> protocol(instance.getTemplate(), Env.EMPTY));
    }

    /** For a declaration that is named without arguments. */
    Arguments defaults(Declaration declaration) {
        if (Structure.isTemplate(declaration)) {
            throw Failure.known();
        }
        return of(declaration, List.of(), List.of());
    }

    /** The sort parameters beyond {@code sorts} get their defaults. */
    Arguments of(Declaration template, List<Object> statics, List<Sort> sorts) {
        Map<SortParameter, Sort> known = new HashMap<>();
        sorts.forEach(sort -> known.put(Structure.sortsOf(template).get(known.size()), sort));
        return complete(template, statics, known, Origin.of(Locations.nameOf(template)));
    }

    /** A sort that a call leaves out is read from its arguments. A protocol's sorts come first, since an int fits a real too. */
    Arguments of(Call call, Env env) {
        ProcessDefinition callee = call.getCallee();
        List<Object> statics = expander.expressions.arguments(call.getStatics(), callee.getStatics(), env);
        Map<SortParameter, Sort> known = given(call.getSorts(), env);
        Map<SortParameter, Sort> direct = new HashMap<>();
        for (int i = 0; i < call.getArguments().size() && !callee.getSorts().isEmpty(); i++) {
            SortName wanted = callee.getParameters().get(i).getSort();
            match(
                    wanted,
                    declaredSortOf(call.getArguments().get(i), env),
                    parameterIn(wanted) == null ? known : direct);
        }
        direct.forEach(known::putIfAbsent);
        return complete(callee, statics, known, env.at(call));
    }

    private Map<SortParameter, Sort> given(List<SortArgument> arguments, Env env) {
        Map<SortParameter, Sort> sorts = new HashMap<>();
        arguments.forEach(
                argument -> sorts.put(Expander.resolved(argument.getParameter()), of(argument.getSort(), env)));
        return sorts;
    }

    /** Null unless the text says it. */
    private Sort declaredSortOf(Expression argument, Env env) {
        if (argument instanceof NameUse use
                && use.getTarget() instanceof Variable variable
                && !Structure.isStatic(variable)) {
            if (variable.eContainer() instanceof New open && open.getProtocol() != null && use.getRole() != null) {
                return new Sort.Channel(
                        protocol(open.getProtocol(), env),
                        expander.expressions.role(
                                use.getRole().getRole(), use.getRole().getIndex(), env));
            }
            return variable.getSort() == null ? null : of(variable.getSort(), env);
        }
        boolean isLiteral = argument instanceof NumberLiteral
                || argument instanceof StringLiteral
                || argument instanceof BoolLiteral;
        return isLiteral ? Values.sortOf(expander.expressions.evaluate(argument, env)) : null;
    }

    private static SortParameter parameterIn(SortName name) {
        return name instanceof DeclaredSortName declared
                        && declared.getReference().getTarget() instanceof SortParameter parameter
                ? parameter
                : null;
    }

    private static void match(SortName wanted, Sort actual, Map<SortParameter, Sort> found) {
        Reference pattern = wanted instanceof DeclaredSortName declared
                ? declared.getReference()
                : wanted instanceof SharedSortName shared ? shared.getReference() : null;
        if (actual != null && parameterIn(wanted) != null) {
            found.putIfAbsent(parameterIn(wanted), actual);
        } else if (pattern != null
                && typeIn(actual) != null
                && typeIn(actual).resolved() instanceof TypeInstance type
                && type.declaration() == pattern.getTarget()) {
            pattern.getSorts()
                    .forEach(argument ->
                            match(argument.getSort(), (Sort) type.statics().get(argument.getParameter()), found));
        }
    }

    /** Null if the sort names no protocol or local type. */
    static TypeInstance typeIn(Sort sort) {
        return (TypeInstance)
                (sort instanceof Sort.Channel channel
                        ? channel.type()
                        : sort instanceof Sort.Shared shared ? shared.protocol() : null);
    }

    private Arguments complete(Declaration template, List<Object> statics, Map<SortParameter, Sort> known, Origin use) {
        List<Sort> sorts = new ArrayList<>();
        List<String> written = new ArrayList<>();
        for (SortParameter parameter : Structure.sortsOf(template)) {
            Env before = new Arguments(statics, sorts, written).bind(template);
            Sort fallback =
                    parameter.getFallback() == null ? null : once(parameter, () -> of(parameter.getFallback(), before));
            Sort sort = known.getOrDefault(parameter, fallback);
            if (sort == null) {
                throw new Failure(Diagnostic.error(
                                Code.PAYLOAD_TYPE,
                                use,
                                "`" + template.getName() + "` needs a sort for `" + parameter.getName() + "`")
                        .also(Locations.nameOf(parameter), "declared here, without a default")
                        .withHint("name it between the angle brackets, as in `" + parameter.getName() + " = int`."));
            } else if (sort instanceof Sort.Channel channel && channel.role().size() != null) {
                throw Unproved.asymmetry(channel.role().size(), use.span(), "this sort differs from member to member");
            } else if (sort.toString().length() > LONGEST_ARGUMENT) {
                throw new Failure(Diagnostic.error(
                                Code.UNGUARDED_RECURSION,
                                use.span(),
                                "the sort for `" + parameter.getName() + "` grows with each instance")
                        .withHint("pass the sort on as it is."));
            } else if (!sort.equals(fallback)) {
                written.add(parameter.getName() + " = " + sort);
            }
            sorts.add(sort);
        }
        return new Arguments(statics, sorts, written);
    }

    /** The same sort, with the types of this expansion. */
    Sort adopted(Sort sort) {
        TypeInstance type = typeIn(sort);
        return type == null
                ? sort
                : sort instanceof Sort.Channel channel
                        ? new Sort.Channel(type.in(expander), channel.role())
                        : new Sort.Shared(type.in(expander));
    }

    private <T> T once(Declaration declaration, Supplier<T> work) {
        if (!inProgress.add(declaration)) {
            throw new Failure(Diagnostic.error(
                    Code.UNGUARDED_RECURSION,
                    Locations.nameOf(declaration),
                    "`" + declaration.getName() + "` is defined by itself"));
        }
        try {
            return work.get();
        } finally {
            inProgress.remove(declaration);
        }
    }
}
