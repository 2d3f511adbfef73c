package org.mssr.dsl.internal.names;

import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Call;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.Model;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.Payload;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Reference;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.SortArgument;
import org.mssr.dsl.mssr.SortParameter;
import org.mssr.dsl.mssr.State;

/** Reports names that are declared twice where one would hide the other for good. */
public final class DuplicateCheck {
    private DuplicateCheck() {}

    public static void checkFile(Names names, Model file, Consumer<Diagnostic> problems) {
        List<Declaration> sound = file.getDeclarations().stream()
                .filter(one -> !Structure.isDamaged(one))
                .toList();
        for (Namespace namespace : Namespace.values()) {
            distinct(
                    sound.stream()
                            .filter(one -> Namespace.of(one.eClass()) == namespace)
                            .toList(),
                    problems);
        }
        if (file.getName() == null
                || StandardLibrary.contains(file.eResource().getURI())
                || Dependencies.contains(file.eResource().getURI())) {
            return;
        }
        for (Declaration declaration : sound) {
            QualifiedName name = MssrQualifiedNames.parse(file.getName()).append(declaration.getName());
            Namespace namespace = Namespace.of(declaration.eClass());
            // Nothing can refer to a system, so each file of a package may have its own `Main`.
            for (IEObjectDescription other : namespace == Namespace.SYSTEMS
                    ? List.<IEObjectDescription>of()
                    : names.inFileOf(file).packages().find(name, false)) {
                boolean isEarlier = other.getEObjectURI()
                                .toString()
                                .compareTo(file.eResource().getURI().toString())
                        < 0;
                if (isEarlier
                        && Namespace.of(other.getEClass()) == namespace
                        && EcoreUtil.resolve(other.getEObjectOrProxy(), file) instanceof Declaration first
                        && !first.eIsProxy()) {
                    problems.accept(twice(first, declaration));
                }
            }
        }
    }

    public static void checkInside(Declaration declaration, Consumer<Diagnostic> problems) {
        for (EObject element : EcoreUtil2.eAllContentsAsList(declaration)) {
            checkLists(element, problems);
        }
        checkLists(declaration, problems);
    }

    private static void checkLists(EObject element, Consumer<Diagnostic> problems) {
        if (element instanceof SessionType type) {
            distinct(type.getStates(), problems);
        }
        if (element instanceof Protocol protocol) {
            distinct(protocol.getRoles(), problems);
            distinct(Iterables.concat(protocol.getStatics(), protocol.getSorts()), problems);
        } else if (element instanceof State state) {
            distinct(state.getStatics(), problems);
        } else if (element instanceof ProcessDefinition process) {
            distinct(Iterables.concat(process.getStatics(), process.getSorts(), process.getParameters()), problems);
        } else if (element instanceof ChannelAction action) {
            distinct(
                    Iterables.filter(
                            action.getVariables(),
                            variable -> !variable.getName().equals("_")),
                    problems);
        } else if (element instanceof Reference || element instanceof Call) {
            Map<SortParameter, SortArgument> given = new HashMap<>();
            for (SortArgument argument : Iterables.filter(element.eContents(), SortArgument.class)) {
                SortArgument first = given.putIfAbsent(argument.getParameter(), argument);
                if (first != null && !first.getParameter().eIsProxy()) {
                    problems.accept(twice(first.getParameter().getName(), Locations.of(first), Locations.of(argument)));
                }
            }
        } else if (element instanceof Message message) {
            Map<String, Payload> named = new HashMap<>();
            for (Payload payload : Iterables.filter(message.eContents(), Payload.class)) {
                Payload first = payload.getName() == null ? null : named.putIfAbsent(payload.getName(), payload);
                if (first != null) {
                    problems.accept(twice(payload.getName(), Locations.of(first), Locations.of(payload)));
                }
            }
        }
    }

    private static void distinct(Iterable<? extends Named> declared, Consumer<Diagnostic> problems) {
        Map<String, Named> seen = new HashMap<>();
        for (Named named : declared) {
            Named first = seen.putIfAbsent(named.getName(), named);
            if (first != null) {
                problems.accept(twice(first, named));
            }
        }
    }

    private static Diagnostic twice(Named first, Named second) {
        return twice(second.getName(), Locations.nameOf(first), Locations.nameOf(second));
    }

    public static Diagnostic twice(String name, Span first, Span second) {
        return Diagnostic.error(Code.DUPLICATE_NAME, second, "`" + name + "` is declared twice")
                .also(first, "first declared here")
                .withHint("rename or remove one of them.");
    }
}
