package org.mssr.javac.internal;

import com.sun.source.tree.AssertTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LabeledStatementTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.SynchronizedTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.Name;

/** Follows the statements of a body. */
final class Statements {
    private final Walk walk;
    private final Ledger ledger;
    private final Jumps jumps;

    Statements(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.jumps = walk.jumps;
    }

    void run(List<? extends StatementTree> statements) {
        for (StatementTree statement : statements) {
            run(statement);
        }
    }

    void run(StatementTree tree) {
        if (tree == null || !walk.proceeds()) {
            return;
        }
        switch (tree.getKind()) {
            case BLOCK -> jumps.scope(tree, () -> run(((BlockTree) tree).getStatements()));
            case VARIABLE -> declare((VariableTree) tree);
            case EXPRESSION_STATEMENT -> walk.expressions.discard(((ExpressionStatementTree) tree).getExpression());
            case IF -> branch((IfTree) tree);
            case WHILE_LOOP, DO_WHILE_LOOP, FOR_LOOP, ENHANCED_FOR_LOOP -> loop(tree, null);
            case LABELED_STATEMENT -> labelled((LabeledStatementTree) tree);
            case SWITCH -> walk.switches.run((SwitchTree) tree);
            case TRY -> walk.tries.run((TryTree) tree);
            case SYNCHRONIZED -> {
                walk.expressions.read(((SynchronizedTree) tree).getExpression());
                run(((SynchronizedTree) tree).getBlock());
            }
            case BREAK -> jumps.jump(Tree.Kind.BREAK, tree, ((BreakTree) tree).getLabel());
            case CONTINUE -> jumps.jump(Tree.Kind.CONTINUE, tree, ((ContinueTree) tree).getLabel());
            case YIELD -> walk.switches.give(((YieldTree) tree).getValue(), tree);
            case RETURN -> leave(((ReturnTree) tree).getExpression(), tree);
            case THROW -> {
                ExpressionTree thrown = ((ThrowTree) tree).getExpression();
                walk.expressions.read(thrown);
                jumps.mayThrow(tree, walk.code.type(thrown));
                ledger.facts = Facts.UNREACHED;
            }
            case ASSERT ->
                ledger.facts = walk.conditions
                        .split(((AssertTree) tree).getCondition())
                        .yes();
            default -> walk.lambdas.escapeCaptured(tree);
        }
    }

    /** Returns from the innermost method or lambda. The value may be null. */
    void leave(ExpressionTree value, Tree at) {
        if (value != null) {
            walk.expressions.assign(walk.result, value, at);
        }
        jumps.jump(Tree.Kind.RETURN, at, null);
    }

    private void declare(VariableTree tree) {
        Element variable = walk.code.element(tree);
        ledger.declare(variable);
        ExpressionTree value = tree.getInitializer();
        if (value != null) {
            walk.expressions.assign(variable, value, tree);
            walk.claims.nameLike(variable, value);
            walk.lambdas.name(variable, value);
        }
    }

    private void branch(IfTree tree) {
        Conditions.Split split = walk.conditions.split(tree.getCondition());
        walk.branches++;
        ledger.facts = split.yes();
        run(tree.getThenStatement());
        Facts afterThen = ledger.facts;
        ledger.facts = split.no();
        run(tree.getElseStatement());
        walk.branches--;
        ledger.facts = afterThen.or(ledger.facts);
        if (walk.loops > 0 && walk.conditions.picksRound(tree.getCondition())) {
            // Whether another round follows, as after `if (i == last)`, takes arithmetic to tell.
            Set<Object> touched = walk.code.variablesIn(tree);
            boolean givesUp = Jumps.lastOf(tree.getThenStatement()) instanceof ThrowTree;
            ledger.facts = ledger.facts.map(fact -> !Collections.disjoint(fact.holders(), touched)
                            || givesUp && fact.isExcused() && fact.status() == Fact.Status.OWED
                    ? fact.with(Fact.Status.DOUBTFUL)
                    : fact);
        }
    }

    private void labelled(LabeledStatementTree tree) {
        int mark = jumps.mark();
        switch (tree.getStatement().getKind()) {
            case WHILE_LOOP, DO_WHILE_LOOP, FOR_LOOP, ENHANCED_FOR_LOOP -> loop(tree.getStatement(), tree.getLabel());
            default -> run(tree.getStatement());
        }
        jumps.land(mark, Tree.Kind.BREAK, tree.getLabel());
    }

    private void loop(StatementTree tree, Name label) {
        int mark = jumps.mark();

        if (tree instanceof WhileLoopTree loop) {
            walk.repeat(() -> round(loop.getCondition(), loop.getStatement(), List.of(), label));
        } else if (tree instanceof ForLoopTree loop) {
            run(loop.getInitializer());
            walk.repeat(() -> round(loop.getCondition(), loop.getStatement(), loop.getUpdate(), label));
        } else if (tree instanceof DoWhileLoopTree loop) {
            walk.repeat(() -> {
                body(loop.getStatement(), label);
                return test(loop.getCondition());
            });
        } else {
            EnhancedForLoopTree loop = (EnhancedForLoopTree) tree;
            walk.expressions.read(loop.getExpression());
            walk.repeat(() -> each(loop, label));
        }
        jumps.land(mark, Tree.Kind.BREAK, null);
        // A loop that counts its rounds may know which state of several it has reached.
        ledger.facts = ledger.facts.map(
                fact -> fact.status() == Fact.Status.OWED && fact.debtor(false) == null && fact.debtor(true) != null
                        ? fact.with(Fact.Status.DOUBTFUL)
                        : fact);
    }

    private Facts round(
            ExpressionTree condition, StatementTree body, List<? extends StatementTree> update, Name label) {
        Facts leaving = condition == null ? Facts.UNREACHED : test(condition);
        body(body, label);
        run(update);
        return leaving;
    }

    /** Goes on where the condition holds, and returns the other side. */
    private Facts test(ExpressionTree condition) {
        Conditions.Split split = walk.conditions.splitLoop(condition);
        ledger.facts = split.yes();
        return split.no();
    }

    private Facts each(EnhancedForLoopTree loop, Name label) {
        Facts leaving = ledger.facts;
        jumps.scope(loop.getStatement(), () -> {
            walk.expressions.declareUnknown(loop.getVariable());
            body(loop.getStatement(), label);
        });
        return leaving;
    }

    private void body(StatementTree body, Name label) {
        int mark = jumps.mark();
        run(body);
        jumps.land(mark, Tree.Kind.CONTINUE, null);
        jumps.land(mark, Tree.Kind.CONTINUE, label);
    }
}
