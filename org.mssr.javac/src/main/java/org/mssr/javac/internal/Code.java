package org.mssr.javac.internal;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;

/** What javac knows about the trees of one top-level class. Others of its file may have been rewritten already. */
final class Code {
    /** The values that a variable can be known to have, beside constants. */
    enum Reference {
        NULL,
        NOT_NULL
    }

    private final Trees trees;
    private final Types types;
    private final CompilationUnitTree unit;
    private final TreePath root;

    Code(JavacTask task, TreePath root) {
        this.trees = Trees.instance(task);
        this.types = task.getTypes();
        this.unit = root.getCompilationUnit();
        this.root = root;
    }

    /** For a tree that has its types, javac reads only the last step of the path. */
    Element element(Tree tree) {
        return trees.getElement(new TreePath(root, tree));
    }

    TypeMirror type(Tree tree) {
        return trees.getTypeMirror(new TreePath(root, tree));
    }

    TreePath path(Tree tree) {
        return TreePath.getPath(root, tree);
    }

    void print(Diagnostic.Kind kind, String message, Tree at) {
        trees.printMessage(kind, CheckPlugin.PREFIX + message, at, unit);
    }

    /** For a call in a chain, the line of its name where javac has kept that. */
    long line(Tree tree) {
        long end = tree instanceof MethodInvocationTree call
                ? trees.getSourcePositions().getEndPosition(unit, call.getMethodSelect())
                : Diagnostic.NOPOS;
        return unit.getLineMap()
                .getLineNumber(end > 0 ? end - 1 : trees.getSourcePositions().getStartPosition(unit, tree));
    }

    boolean isSubtype(TypeMirror type, TypeMirror of) {
        return types.isSubtype(types.erasure(type), types.erasure(of));
    }

    /** Null for a type that is no class or interface. */
    static TypeElement classOf(TypeMirror type) {
        return type != null && type.getKind() == TypeKind.DECLARED
                ? (TypeElement) ((DeclaredType) type).asElement()
                : null;
    }

    static String nameOf(TypeMirror type) {
        return classOf(type) == null ? "" : classOf(type).getQualifiedName().toString();
    }

    static String ownerOf(Element member) {
        return nameOf(member.getEnclosingElement().asType());
    }

    static boolean isNamed(Element element, String name) {
        return element.getSimpleName().contentEquals(name);
    }

    static boolean declares(ExecutableElement method, String exception) {
        for (TypeMirror thrown : method.getThrownTypes()) {
            if (nameOf(thrown).equals("java.lang." + exception)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a result of this type can tell the caller that a state was left unused. */
    static boolean canDecline(TypeMirror result) {
        return result.getKind() == TypeKind.BOOLEAN
                || nameOf(result).equals("java.lang.Boolean")
                || nameOf(result).startsWith("java.util.Optional");
    }

    /** Empty unless it is an enum. */
    static List<Element> constantsOf(TypeMirror type) {
        List<Element> constants = new ArrayList<>();
        if (classOf(type) != null && classOf(type).getKind() == ElementKind.ENUM) {
            constants.addAll(classOf(type).getEnclosedElements());
            constants.removeIf(member -> member.getKind() != ElementKind.ENUM_CONSTANT);
        }
        return constants;
    }

    static boolean isCounting(UnaryTree tree) {
        return tree.getKind().name().endsWith("CREMENT");
    }

    static ExpressionTree bare(ExpressionTree tree) {
        return tree instanceof ParenthesizedTree inner ? bare(inner.getExpression()) : tree;
    }

    /** Null for a call without one. */
    static ExpressionTree receiverOf(MethodInvocationTree call) {
        return call.getMethodSelect() instanceof MemberSelectTree select ? select.getExpression() : null;
    }

    /** A literal's or constant's value, an enum's constant or {@link Reference#NULL}. Null for anything else. */
    Object constant(ExpressionTree expression) {
        ExpressionTree tree = bare(expression);
        Object value = null;
        if (tree instanceof LiteralTree literal) {
            value = literal.getValue() == null ? Reference.NULL : literal.getValue();
        } else if ((tree instanceof IdentifierTree || tree instanceof MemberSelectTree)
                && element(tree) instanceof VariableElement variable) {
            value = variable.getKind() == ElementKind.ENUM_CONSTANT ? variable : variable.getConstantValue();
        }
        if (value instanceof Character letter) {
            return Double.valueOf(letter);
        }
        return value instanceof Number number ? Double.valueOf(number.doubleValue()) : value;
    }

    /** The variables and fields that a tree mentions but does not declare. */
    Set<Object> variablesIn(Tree tree) {
        Set<Object> variables = new LinkedHashSet<>();
        Set<Object> declared = new HashSet<>();
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree part, Void none) {
                if (part instanceof VariableTree) {
                    declared.add(element(part));
                } else if ((part instanceof IdentifierTree || part instanceof MemberSelectTree)
                        && element(part) instanceof VariableElement variable
                        && !isNamed(variable, "this")
                        && constant((ExpressionTree) part) == null) {
                    variables.add(variable);
                }
                return super.scan(part, none);
            }
        }.scan(tree, null);
        variables.removeAll(declared);
        return variables;
    }

    /** Whether the lambda stands for a method without a result. */
    boolean isVoid(LambdaExpressionTree lambda) {
        return isVoid(classOf(type(lambda)));
    }

    private static boolean isVoid(TypeElement functional) {
        if (functional == null) {
            return false;
        }
        for (ExecutableElement method : ElementFilter.methodsIn(functional.getEnclosedElements())) {
            if (method.getModifiers().contains(Modifier.ABSTRACT)) {
                return method.getReturnType().getKind() == TypeKind.VOID;
            }
        }
        return !functional.getInterfaces().isEmpty()
                && isVoid(classOf(functional.getInterfaces().get(0)));
    }
}
