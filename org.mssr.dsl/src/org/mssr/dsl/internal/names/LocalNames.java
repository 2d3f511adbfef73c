package org.mssr.dsl.internal.names;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Call;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.DeclaredSortName;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.JumpTarget;
import org.mssr.dsl.mssr.Let;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.New;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Rec;
import org.mssr.dsl.mssr.Reference;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.SortArgument;
import org.mssr.dsl.mssr.SortParameter;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.Variable;

/** The names that are declared inside a declaration: variables, statics, sorts, roles and the targets of {@code continue}. */
final class LocalNames {
    /** The variables that a block's statements declare, and how many of them come before each statement. */
    private record Declared(List<Variable> variables, Map<EObject, Integer> before) {}

    private final Map<Block, Declared> blocks = new IdentityHashMap<>();

    /** Innermost first. */
    Iterable<? extends Named> visible(EObject context, EReference reference) {
        if (reference == MssrPackage.Literals.ROLE_REFERENCE__ROLE) {
            Protocol protocol = protocolOf(context);
            return protocol == null ? List.<Role>of() : protocol.getRoles();
        } else if (reference == MssrPackage.Literals.CONTINUE__TARGET) {
            return jumpTargets(context);
        } else if (reference == MssrPackage.Literals.SORT_ARGUMENT__PARAMETER) {
            return Structure.sortsOf(templateOf(context));
        } else if (reference == MssrPackage.Literals.REFERENCE__TARGET) {
            return sorts(context);
        }
        return reference.getEReferenceType().isSuperTypeOf(MssrPackage.Literals.VARIABLE)
                ? variables(context)
                : List.<Variable>of();
    }

    /** The protocol whose role a reference names. Null if there is none. */
    static Protocol protocolOf(EObject roleReference) {
        return roleReference.eContainer() instanceof DeclaredSortName sort
                ? Structure.templateOf(sort.getReference().getTarget())
                : EcoreUtil2.getContainerOfType(roleReference, Protocol.class);
    }

    /** The protocol or the process that a sort argument is for. */
    static EObject templateOf(EObject argument) {
        EObject use = argument instanceof SortArgument ? argument.eContainer() : argument;
        return use instanceof Call call
                ? call.getCallee()
                : use instanceof Reference reference ? reference.getTarget() : null;
    }

    /** A default sees only the sort parameters before its own. */
    private static List<SortParameter> sorts(EObject context) {
        Declaration nearest = EcoreUtil2.getContainerOfType(context, Declaration.class);
        if (nearest instanceof SortParameter own) {
            List<SortParameter> all = Structure.sortsOf(own.eContainer());
            return all.subList(0, all.indexOf(own));
        }
        return Structure.sortsOf(nearest);
    }

    private static Iterable<JumpTarget> jumpTargets(EObject context) {
        List<JumpTarget> recs = new ArrayList<>();
        for (EObject outer = context; outer != null; outer = outer.eContainer()) {
            if (outer instanceof Rec rec) {
                recs.add(rec);
            } else if (outer instanceof SessionType type) {
                return Iterables.concat(recs, type.getStates());
            }
        }
        return recs;
    }

    private Iterable<Variable> variables(EObject context) {
        List<List<Variable>> scopes = new ArrayList<>();
        for (EObject inner = context; inner.eContainer() != null; inner = inner.eContainer()) {
            EObject outer = inner.eContainer();
            if (outer instanceof Block block) {
                Declared declared = declaredIn(block);
                scopes.add(Lists.reverse(declared.variables.subList(0, declared.before.getOrDefault(inner, 0))));
            } else if (outer instanceof For loop && inner == loop.getBody()) {
                scopes.add(List.of(loop.getVariable()));
            } else if (outer instanceof ChannelAction action && inner == action.getBody()) {
                scopes.add(action.getVariables());
            } else if (outer instanceof State state) {
                scopes.add(state.getStatics());
            } else if (outer instanceof Protocol protocol) {
                scopes.add(protocol.getStatics());
            } else if (outer instanceof ProcessDefinition process) {
                scopes.add(inner == process.getBody() ? process.getParameters() : List.of());
                scopes.add(process.getStatics());
            }
        }
        return Iterables.concat(scopes);
    }

    private Declared declaredIn(Block block) {
        Declared declared = blocks.get(block);
        if (declared == null) {
            declared = new Declared(new ArrayList<>(), new IdentityHashMap<>());
            // Branches and threads do not follow each other, so none sees another's variables.
            for (Statement statement :
                    Structure.listOwner(block) == null ? block.getStatements() : List.<Statement>of()) {
                declared.before.put(statement, declared.variables.size());
                if (statement instanceof New || statement instanceof Let || statement instanceof ChannelAction) {
                    Iterables.addAll(declared.variables, Iterables.filter(statement.eContents(), Variable.class));
                }
            }
            blocks.put(block, declared);
        }
        return declared;
    }
}
