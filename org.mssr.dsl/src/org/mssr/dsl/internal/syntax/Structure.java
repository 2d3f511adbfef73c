package org.mssr.dsl.internal.syntax;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.JavaType;
import org.mssr.dsl.mssr.LocalType;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Par;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Select;
import org.mssr.dsl.mssr.SortParameter;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.SystemDefinition;
import org.mssr.dsl.mssr.Variable;

/** What the shape of the syntax tree says, for scoping and expansion alike. */
public final class Structure {
    private Structure() {}

    /** Whether the expression is made of literals, constants, statics and {@code for} variables alone. */
    public static boolean isStatic(Expression expression) {
        return firstDynamic(expression).isEmpty();
    }

    public static Optional<NameUse> firstDynamic(Expression expression) {
        return EcoreUtil2.eAllOfType(expression, NameUse.class).stream()
                .filter(use ->
                        use.getTarget() instanceof Variable variable && !variable.eIsProxy() && !isStatic(variable))
                .findFirst();
    }

    public static boolean isStatic(Variable variable) {
        EObject owner = variable.eContainer();
        return owner instanceof For
                || owner instanceof State
                || owner instanceof Protocol
                || variable.eContainingFeature() == MssrPackage.Literals.PROCESS_DEFINITION__STATICS;
    }

    /** The {@code choice}, {@code exists}, {@code select} or {@code par} whose branches or threads a block lists, or null. */
    public static Statement listOwner(EObject block) {
        EObject owner = block.eContainer();
        if (owner instanceof Choice || owner instanceof Select || owner instanceof Par) {
            return (Statement) owner;
        }
        if (owner instanceof For || owner instanceof If) {
            EObject parent = owner.eContainer();
            Statement outer =
                    parent instanceof If ? listOwner(owner) : parent instanceof Block ? listOwner(parent) : null;
            return outer instanceof Par && owner instanceof If test && !isStatic(test.getCondition()) ? null : outer;
        }
        return null;
    }

    /** Whether it means something only with arguments: it has a static, or a sort parameter without a default. */
    public static boolean isTemplate(Declaration declaration) {
        return !staticsOf(declaration).isEmpty()
                || sortsOf(declaration).stream().anyMatch(sort -> sort.getFallback() == null);
    }

    public static List<Variable> staticsOf(EObject declaration) {
        return declaration instanceof Protocol protocol
                ? protocol.getStatics()
                : declaration instanceof ProcessDefinition process ? process.getStatics() : List.of();
    }

    public static List<SortParameter> sortsOf(EObject declaration) {
        return declaration instanceof Protocol protocol
                ? protocol.getSorts()
                : declaration instanceof ProcessDefinition process ? process.getSorts() : List.of();
    }

    /** The declaration that has the roles. Null for a local type, and for a broken or circular instance. */
    public static Protocol templateOf(EObject type) {
        Set<EObject> seen = new HashSet<>();
        EObject next = type;
        while (next instanceof Protocol protocol && !next.eIsProxy() && seen.add(next)) {
            if (protocol.getTemplate() == null) {
                return protocol;
            }
            next = protocol.getTemplate().getTarget();
        }
        return null;
    }

    /** Whether this is the {@code gone} of an unreliable role, which nobody sends. */
    public static boolean isGone(EObject message) {
        return message instanceof Interaction interaction
                && "gone".equals(interaction.getLabel())
                && interaction.getSender().getRole().isUnreliable();
    }

    public static boolean isDamaged(Declaration declaration) {
        return MssrResource.of(declaration).syntax().isDamaged(Locations.of(declaration));
    }

    /** Empty if the file has no package. */
    public static String packageOf(EObject element) {
        return Objects.requireNonNullElse(MssrResource.of(element).model().getName(), "");
    }

    /** What to call an element in a message. */
    public static String kindOf(EObject element) {
        if (element instanceof ProcessDefinition process) {
            return process.isService() ? "service" : "process";
        } else if (element instanceof SystemDefinition) {
            return "system";
        } else if (element instanceof JavaType) {
            return "type";
        } else if (element instanceof SortParameter) {
            return "sort parameter";
        }
        return element instanceof LocalType
                ? "local type"
                : element.eClass().getName().toLowerCase(Locale.ROOT);
    }
}
