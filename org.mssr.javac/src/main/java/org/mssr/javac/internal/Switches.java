package org.mssr.javac.internal;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.PatternTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.type.TypeMirror;

/** Follows {@code switch} statements and expressions. */
final class Switches {
    private final Walk walk;
    private final Ledger ledger;

    /** The innermost expression, which holds what is yielded. */
    private Tree yielding;

    Switches(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
    }

    void run(SwitchTree tree) {
        int mark = walk.jumps.mark();
        walk.jumps.scope(tree, () -> cases(tree.getExpression(), tree.getCases(), false));
        walk.jumps.land(mark, Tree.Kind.BREAK, null);
    }

    Object value(SwitchExpressionTree tree) {
        Tree outer = yielding;
        yielding = tree;
        ledger.declare(tree);
        int mark = walk.jumps.mark();
        walk.jumps.scope(tree, () -> cases(tree.getExpression(), tree.getCases(), true));
        walk.jumps.land(mark, Tree.Kind.YIELD, null);
        yielding = outer;
        return tree;
    }

    void give(ExpressionTree value, Tree at) {
        walk.expressions.assign(yielding, value, at);
        walk.jumps.jump(Tree.Kind.YIELD, at, null);
    }

    private void cases(ExpressionTree selector, List<? extends CaseTree> cases, boolean isExpression) {
        Object holder = walk.expressions.value(selector);
        Term term = walk.conditions.termOf(selector, holder);
        List<Facts> entries = new ArrayList<>();
        Set<Object> constants = new HashSet<>();
        boolean isTotal = isExpression;
        int fallback = -1;
        for (CaseTree clause : cases) {
            Facts entry = Facts.UNREACHED;
            for (Tree label : NewSyntax.labelsOf(clause)) {
                Conditions.Split split = new Conditions.Split(Facts.UNREACHED, ledger.facts);
                if (label instanceof PatternTree) {
                    split = guarded(walk.patterns.match(holder, label), NewSyntax.guardOf(clause));
                    isTotal = true;
                } else if (label instanceof ExpressionTree constant) {
                    constants.add(walk.code.constant(constant));
                    split = walk.conditions.compare(holder, term, walk.code.constant(constant));
                } else {
                    fallback = entries.size();
                }
                entry = entry.or(split.yes());
                ledger.facts = split.no();
            }
            entries.add(entry);
        }
        Facts unmatched = ledger.facts;
        if (fallback >= 0) {
            entries.set(fallback, entries.get(fallback).or(unmatched));
        }
        ledger.facts = Facts.UNREACHED;
        walk.branches++;
        for (int position = 0; position < cases.size(); position++) {
            ledger.facts = ledger.facts.or(entries.get(position));
            body(cases.get(position), isExpression);
        }
        walk.branches--;
        if (fallback < 0 && !isTotal && !coversEnum(walk.code.type(selector), constants)) {
            ledger.facts = ledger.facts.or(unmatched);
        }
    }

    private Conditions.Split guarded(Conditions.Split matched, ExpressionTree guard) {
        if (guard == null) {
            return matched;
        }
        ledger.facts = matched.yes();
        Conditions.Split passed = walk.conditions.split(guard);
        return new Conditions.Split(passed.yes(), matched.no().or(passed.no()));
    }

    private void body(CaseTree clause, boolean isExpression) {
        if (clause.getCaseKind() == CaseTree.CaseKind.STATEMENT) {
            walk.statements.run(clause.getStatements());
        } else if (clause.getBody() instanceof StatementTree statement) {
            walk.statements.run(statement);
            ledger.facts = isExpression ? Facts.UNREACHED : ledger.facts;
            walk.jumps.jump(Tree.Kind.BREAK, clause, null);
        } else if (isExpression) {
            give((ExpressionTree) clause.getBody(), clause);
        } else {
            walk.expressions.discard((ExpressionTree) clause.getBody());
            walk.jumps.jump(Tree.Kind.BREAK, clause, null);
        }
    }

    private static boolean coversEnum(TypeMirror type, Set<Object> constants) {
        return !Code.constantsOf(type).isEmpty() && constants.containsAll(Code.constantsOf(type));
    }
}
