package org.mssr.javac.internal;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.tools.Diagnostic;

/** Checks one top-level class with all that is nested in it, and remembers what its methods do to their arguments. */
final class ClassCheck {
    final Api api;
    final Code code;
    final Findings findings;

    /** The variables that are counted up or down. */
    final Set<Element> counters = new HashSet<>();

    private final Map<Element, MethodTree> methods = new HashMap<>();
    private final Set<Element> called = new HashSet<>();
    private final Map<Tree, Summary> summaries = new HashMap<>();

    /** The methods and initializers that deal with states, and those in which javac has found an error. */
    private final Set<Tree> relevant = new LinkedHashSet<>();

    private final Set<Tree> broken = new HashSet<>();

    private ClassCheck(Api api, Code code) {
        this.api = api;
        this.code = code;
        this.findings = new Findings(code);
    }

    static void run(JavacTask task, Api api, CompilationUnitTree unit, TypeElement type) {
        for (Tree declaration : unit.getTypeDecls()) {
            Code code = new Code(task, new TreePath(new TreePath(unit), declaration));
            if (declaration instanceof ClassTree && type.equals(code.element(declaration))) {
                ClassCheck check = new ClassCheck(api, code);
                check.safely(declaration, () -> check.check(declaration, type));
            }
        }
    }

    private void check(Tree declaration, TypeElement type) {
        if (!api.isGenerated(type)) {
            new Survey().scan(declaration, null);
            for (Tree member : relevant) {
                safely(member, () -> summaryOf(member));
            }
            findings.print();
        }
    }

    /** A fault of the check must not stop anybody's build, and a warning would under {@code -Werror}. */
    private void safely(Tree part, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError failure) {
            code.print(Diagnostic.Kind.NOTE, "this could not be checked: " + failure, part);
        }
    }

    /** Null unless the method is in this class and could be followed. */
    Summary summaryOf(ExecutableElement method) {
        MethodTree tree = methods.get(method);
        return relevant.contains(tree) ? summaryOf(tree) : null;
    }

    /** Checks a method, an initializer or a lambda once. Null while that is under way, or if it cannot be done. */
    Summary summaryOf(Tree body) {
        if (!summaries.containsKey(body) && !broken.contains(body)) {
            summaries.put(body, null);
            try {
                summaries.put(body, new Body(this, body).check());
            } catch (TooHard unknown) {
                return null;
            }
        }
        return summaries.get(body);
    }

    /** Whether it is a method of this class that can only throw or end the program. */
    boolean neverReturns(ExecutableElement method) {
        Tree last =
                methods.containsKey(method) ? Jumps.lastOf(methods.get(method).getBody()) : null;
        boolean stops = last instanceof ThrowTree
                || last instanceof ExpressionStatementTree statement
                        && UserCalls.stops(code.element(statement.getExpression()));
        return stops
                && summaryOf(methods.get(method)) != null
                && !summaryOf(methods.get(method)).returns();
    }

    boolean isCalled(Element method) {
        return called.contains(method);
    }

    /** The second argument is the member that is being scanned. */
    private final class Survey extends TreeScanner<Void, Tree> {
        @Override
        public Void visitClass(ClassTree tree, Tree outer) {
            for (Tree member : tree.getMembers()) {
                if (member instanceof MethodTree method && method.getBody() != null) {
                    methods.put(code.element(method), method);
                }
                if (!(member instanceof MethodTree method) || method.getBody() != null) {
                    scan(member, member);
                }
            }
            return null;
        }

        @Override
        public Void scan(Tree tree, Tree member) {
            if (tree instanceof MethodInvocationTree || tree instanceof MemberReferenceTree) {
                called.add(code.element(tree));
            } else if (tree instanceof CompoundAssignmentTree assignment) {
                counters.add(code.element(assignment.getVariable()));
            } else if (tree instanceof UnaryTree unary && Code.isCounting(unary)) {
                counters.add(code.element(unary.getExpression()));
            }
            TypeMirror type = tree == null ? null : code.type(tree);
            if (type == null ? tree instanceof MethodInvocationTree : type.getKind() == TypeKind.ERROR) {
                broken.add(member);
            } else if ((tree instanceof MethodInvocationTree || tree instanceof VariableTree) && api.isTracked(type)
                    || tree instanceof VariableTree && Api.isSession(type)
                    || tree instanceof MemberSelectTree select && api.isTracked(code.type(select.getExpression()))) {
                relevant.add(member);
            }
            return super.scan(tree, member);
        }
    }
}
