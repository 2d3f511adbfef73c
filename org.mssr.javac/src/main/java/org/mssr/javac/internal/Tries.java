package org.mssr.javac.internal;

import com.sun.source.tree.CatchTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.UnionTypeTree;
import com.sun.source.tree.VariableTree;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.type.TypeMirror;

/** Follows {@code try} statements. A step that throws has not happened, so its state is still usable. */
final class Tries {
    /** Who catches one of these is cleaning up, and cannot be expected to go on with the protocol. */
    private static final Set<String> LAST_RESORTS = Set.of(
            "java.lang.Throwable",
            "java.lang.Exception",
            "java.lang.RuntimeException",
            "java.lang.InterruptedException",
            "java.util.concurrent.ExecutionException");

    private final Walk walk;
    private final Ledger ledger;
    private final Jumps jumps;
    private int finallies;

    Tries(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.jumps = walk.jumps;
    }

    boolean isInFinally() {
        return finallies > 0;
    }

    void run(TryTree tree) {
        int mark = jumps.mark();
        jumps.tries++;
        jumps.mayThrow(tree, null);
        jumps.scope(tree.getBlock(), () -> open(tree, 0));
        handle(tree.getCatches(), mark);
        jumps.tries--;
        if (tree.getFinallyBlock() != null) {
            finallies++;
            onEveryWayOut(mark, () -> walk.statements.run(tree.getFinallyBlock()));
            finallies--;
        }
    }

    private void open(TryTree tree, int position) {
        if (position == tree.getResources().size()) {
            walk.statements.run(tree.getBlock());
            return;
        }
        Tree resource = tree.getResources().get(position);
        Object holder;
        if (resource instanceof VariableTree variable) {
            walk.statements.run(variable);
            holder = walk.code.element(variable);
        } else {
            holder = walk.expressions.value((ExpressionTree) resource);
        }
        int mark = jumps.mark();
        open(tree, position + 1);
        TypeMirror type = resource instanceof VariableTree ? ((Element) holder).asType() : walk.code.type(resource);
        onEveryWayOut(mark, () -> walk.calls.close(holder, type, false, resource));
    }

    private void onEveryWayOut(int mark, Runnable last) {
        Facts normal = ledger.facts;
        Map<Object, Jumps.Jump> ways = new LinkedHashMap<>();
        for (Jumps.Jump jump : jumps.take(mark)) {
            Object way = jump.kind() == Tree.Kind.THROW ? Code.nameOf(jump.thrown()) : jump.tree();
            Jumps.Jump alike = ways.get(way);
            ways.put(way, alike == null ? jump : jump.with(alike.facts().or(jump.facts())));
        }
        for (Jumps.Jump jump : ways.values()) {
            ledger.facts = jump.kind() == Tree.Kind.THROW && isVague(jump) ? blurred(jump.facts()) : jump.facts();
            last.run();
            jumps.add(jump.with(ledger.facts));
        }
        ledger.facts = normal;
        last.run();
    }

    private void handle(List<? extends CatchTree> catches, int mark) {
        Facts after = ledger.facts;
        List<Jumps.Jump> passing = jumps.take(mark);
        for (CatchTree clause : catches) {
            Tree declared = clause.getParameter().getType();
            ledger.facts = Facts.UNREACHED;
            for (Tree type :
                    declared instanceof UnionTypeTree union ? union.getTypeAlternatives() : List.of(declared)) {
                ledger.facts = ledger.facts.or(caught(passing, walk.code.type(type)));
            }
            walk.branches++;
            walk.statements.run(clause.getBlock());
            walk.branches--;
            after = after.or(ledger.facts);
        }
        for (Jumps.Jump jump : passing) {
            jumps.add(jump);
        }
        ledger.facts = after;
    }

    /** The facts with which a clause begins. Removes the jumps that cannot get past it. */
    private Facts caught(List<Jumps.Jump> passing, TypeMirror type) {
        Facts facts = Facts.UNREACHED;
        for (Iterator<Jumps.Jump> all = passing.iterator(); all.hasNext(); ) {
            Jumps.Jump jump = all.next();
            if (jump.thrown() != null && walk.code.isSubtype(jump.thrown(), type)) {
                all.remove();
                facts = facts.or(isVague(jump) ? blurred(jump.facts()) : jump.facts());
            } else if (jump.kind() == Tree.Kind.THROW
                    && (jump.thrown() == null || walk.code.isSubtype(type, jump.thrown()))) {
                facts = facts.or(blurred(jump.facts()));
            }
        }
        return LAST_RESORTS.contains(Code.nameOf(type)) ? facts.map(Fact::waived) : facts;
    }

    /** Whether it could come from nearly anywhere, so that the user need not have this very place in mind. */
    private static boolean isVague(Jumps.Jump jump) {
        return jump.thrown() == null || LAST_RESORTS.contains(Code.nameOf(jump.thrown()));
    }

    private static Facts blurred(Facts facts) {
        return facts.map(fact -> fact.isSpent() ? fact.with(Fact.Status.FREE) : fact.waived());
    }
}
