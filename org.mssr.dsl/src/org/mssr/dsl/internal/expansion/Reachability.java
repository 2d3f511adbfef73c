package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Continue;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.End;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Par;
import org.mssr.dsl.mssr.Select;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;

/** Reports statements that no path leads to, whatever values the statics have. */
public final class Reachability {
    private final Consumer<Diagnostic> problems;

    private Reachability(Consumer<Diagnostic> problems) {
        this.problems = problems;
    }

    public static void check(Declaration declaration, Consumer<Diagnostic> problems) {
        Reachability check = new Reachability(problems);
        if (declaration instanceof SessionType type) {
            check.completes(type.getStatements());
            type.getStates().forEach(state -> check.completes(state.getBody()));
            check.reportUnusedStates(type);
        } else {
            Iterables.filter(declaration.eContents(), Block.class).forEach(check::completes);
        }
    }

    private void reportUnusedStates(SessionType type) {
        Numbering<EObject> reached = new Numbering<>();
        type.getStatements().forEach(reached::add);
        for (int next = 0; next < reached.size() && !type.getStates().isEmpty(); next++) {
            for (Continue jump : EcoreUtil2.eAllOfType(reached.get(next), Continue.class)) {
                if (jump.getTarget().eIsProxy()) {
                    return;
                } else if (jump.getTarget() instanceof State state) {
                    reached.add(state);
                }
            }
        }
        for (State state : type.getStates()) {
            if (reached.add(state)) {
                problems.accept(Diagnostic.error(
                                Code.UNREACHABLE,
                                Locations.nameOf(state),
                                "nothing leads to state `" + state.getName() + "`")
                        .withHint("go there with `continue`, or remove it.")
                        .asWarning());
            }
        }
    }

    /** Whether some path gets past the statements. */
    private boolean completes(List<Statement> statements) {
        for (int i = 0; i < statements.size(); i++) {
            Statement statement = statements.get(i);
            if (!completes(statement)) {
                if (i + 1 < statements.size()) {
                    problems.accept(Diagnostic.error(
                                    Code.UNREACHABLE, Locations.headOf(statements.get(i + 1)), "this can never happen")
                            .also(
                                    Locations.headOf(statement),
                                    statement instanceof Par ? "nothing follows a `par`" : "no path gets past this")
                            .withHint(
                                    statement instanceof Par
                                            ? "make it one of the threads."
                                            : "remove it, or leave a way out before it."));
                }
                return false;
            }
        }
        return true;
    }

    private boolean completes(Statement statement) {
        if (statement instanceof Block block) {
            return Structure.listOwner(block) == null
                    ? completes(block.getStatements())
                    : anyCompletes(block.getStatements())
                            || block.getStatements().isEmpty()
                                    && (block.eContainer() instanceof Choice || block.eContainer() instanceof Select);
        }
        List<Statement> parts = Lists.newArrayList(Iterables.filter(statement.eContents(), Statement.class));
        boolean anyPart = anyCompletes(parts);
        if (statement instanceof Continue || statement instanceof End || statement instanceof Par) {
            return false;
        }
        boolean mayBeSkipped = statement instanceof For || statement instanceof If test && test.getOtherwise() == null;
        return anyPart || parts.isEmpty() || mayBeSkipped && Structure.listOwner(parts.get(0)) == null;
    }

    /** Looks at all of them, since each may hold mistakes. */
    private boolean anyCompletes(List<Statement> statements) {
        boolean any = false;
        for (Statement statement : statements) {
            any |= completes(statement);
        }
        return any;
    }
}
