package org.mssr.javac.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/**
 * Recognises generated classes, in source or in class files. The generator gives some a constant {@code $MARK}: a state
 * has {@code must-act}, {@code may-stop} or {@code ended} and then its role, and a domain has {@code domain} and then
 * the names of its methods that add a member. The rest is told by its shape.
 */
final class Api {
    static final String HANDLER = "org.mssr.runtime.Handler";
    static final String OPTIONAL = "java.util.Optional";

    private final Map<TypeElement, List<Option>> known = new HashMap<>();

    /** What a value of this type can be. Empty unless it is a state, a message or an {@code Optional} of one. */
    List<Option> options(TypeMirror type) {
        TypeElement its = Code.classOf(type);
        if (its == null) {
            return List.of();
        } else if (its.getQualifiedName().contentEquals(OPTIONAL)) {
            List<Option> options = new ArrayList<>();
            for (TypeMirror argument : ((DeclaredType) type).getTypeArguments()) {
                options.addAll(options(argument));
            }
            if (!options.isEmpty()) {
                options.add(Option.ABSENT);
            }
            return options;
        }
        if (!known.containsKey(its)) {
            known.put(its, List.of());
            known.put(its, its.getNestingKind() == NestingKind.MEMBER ? read(its) : List.of());
        }
        return known.get(its);
    }

    boolean isTracked(TypeMirror type) {
        return !options(type).isEmpty();
    }

    /** Whether it is a state's class or the sealed type of several. */
    boolean isState(TypeMirror type) {
        List<Option> options = options(type);
        return !options.isEmpty() && options.get(0).message == null && !options.contains(Option.ABSENT);
    }

    private List<Option> read(TypeElement type) {
        List<Option> options = new ArrayList<>();
        if (Code.nameOf(type.getSuperclass()).equals("org.mssr.runtime.Endpoint")) {
            List<String> mark = markOf(type);
            if (mark.size() > 1) {
                Option.Duty duty = switch (mark.get(0)) {
                    case "must-act" -> Option.Duty.MUST_ACT;
                    case "may-stop" -> Option.Duty.MAY_STOP;
                    default -> Option.Duty.ENDED;
                };
                options.add(new Option(null, type, mark.get(1), duty));
            }
        } else if (type.getKind() == ElementKind.RECORD) {
            for (RecordComponentElement component : type.getRecordComponents()) {
                if (Code.isNamed(component, "next") && isState(component.asType()) && isWithinMarked(type)) {
                    for (Option next : options(component.asType())) {
                        options.add(new Option(type, next.state, next.role, next.duty));
                    }
                }
            }
        } else if (type.getKind() == ElementKind.INTERFACE) {
            Set<Option> all = new LinkedHashSet<>();
            for (TypeMirror permitted : type.getPermittedSubclasses()) {
                if (!isTracked(permitted)) {
                    return List.of();
                }
                all.addAll(options(permitted));
            }
            options.addAll(all);
        }
        return options;
    }

    private static boolean isWithinMarked(Element nested) {
        return nested.getEnclosingElement() instanceof TypeElement outer
                && (!markOf(outer).isEmpty() || isWithinMarked(outer));
    }

    private static List<String> markOf(TypeElement type) {
        for (Element member : type.getEnclosedElements()) {
            if (Code.isNamed(member, "$MARK")
                    && member instanceof VariableElement field
                    && field.getConstantValue() instanceof String words) {
                return List.of(words.split(" "));
            }
        }
        return List.of();
    }

    /** For a method of a state. */
    static boolean usesUp(ExecutableElement method) {
        return Code.declares(method, "InterruptedException") && !Code.isNamed(method, "flush");
    }

    /** For a top-level class. */
    boolean isGenerated(TypeElement type) {
        for (TypeElement nested : ElementFilter.typesIn(type.getEnclosedElements())) {
            if (nested.getKind() == ElementKind.CLASS && isState(nested.asType())) {
                return true;
            }
        }
        return isSession(type.asType()) || isDomain(type.asType());
    }

    static boolean isSession(TypeMirror type) {
        return Code.classOf(type) != null
                && Code.nameOf(Code.classOf(type).getSuperclass()).equals("org.mssr.runtime.Session");
    }

    static boolean isDomain(TypeMirror type) {
        TypeElement its = Code.classOf(type);
        return its != null
                && its.getNestingKind() == NestingKind.TOP_LEVEL
                && its.getInterfaces().size() == 1
                && Code.nameOf(its.getInterfaces().get(0)).equals("java.lang.AutoCloseable")
                && !markOf(its).isEmpty();
    }

    /** Whether the method of a session or a domain gives a new member each time. */
    static boolean isJoin(Element method) {
        return markOf((TypeElement) method.getEnclosingElement())
                        .lastIndexOf(method.getSimpleName().toString())
                > 0;
    }

    /** The accessors of the endpoints that a message brings as payloads. */
    List<ExecutableElement> endpointsIn(TypeMirror message) {
        List<ExecutableElement> accessors = new ArrayList<>();
        if (isTracked(message)) {
            for (RecordComponentElement component : Code.classOf(message).getRecordComponents()) {
                if (!Code.isNamed(component, "next") && isState(component.asType())) {
                    accessors.add(component.getAccessor());
                }
            }
        }
        return accessors;
    }
}
