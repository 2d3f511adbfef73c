package org.mssr.javac.internal;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Name;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** The paths that have left their statement and not yet landed. */
final class Jumps {
    /**
     * @param tree the statement that jumps. For a {@code THROW} it is whatever throws.
     * @param label of a {@code break} or {@code continue}, or null
     * @param thrown null unless it is an exception of a known type
     */
    record Jump(Tree.Kind kind, Tree tree, Name label, TypeMirror thrown, Facts facts) {
        Jump with(Facts others) {
            return new Jump(kind, tree, label, thrown, others);
        }
    }

    /** How many {@code try} statements are open. Outside them an exception is the caller's business. */
    int tries;

    private final Ledger ledger;
    private final List<Jump> pending = new ArrayList<>();

    Jumps(Ledger ledger) {
        this.ledger = ledger;
    }

    int mark() {
        return pending.size();
    }

    void add(Jump jump) {
        if (jump.facts.isReached()) {
            pending.add(jump);
        }
    }

    /** Removes those that have been made since the mark. */
    List<Jump> take(int mark) {
        List<Jump> since = pending.subList(mark, pending.size());
        List<Jump> taken = new ArrayList<>(since);
        since.clear();
        return taken;
    }

    void jump(Tree.Kind kind, Tree tree, Name label) {
        add(new Jump(kind, tree, label, null, ledger.facts));
        ledger.facts = Facts.UNREACHED;
    }

    /** Notes that an exception may be thrown here. Its type is null if it is declared nowhere. */
    void mayThrow(Tree at, TypeMirror thrown) {
        if (tries > 0) {
            add(new Jump(Tree.Kind.THROW, at, null, thrown, ledger.facts.map(Fact::excused)));
        }
    }

    void mayThrowAs(ExecutableElement method, Tree at) {
        for (TypeMirror thrown : method.getThrownTypes()) {
            mayThrow(at, thrown.getKind() == TypeKind.DECLARED ? thrown : null);
        }
        mayThrow(at, null);
    }

    /** Lets the jumps of this kind and label since the mark arrive at the present point. */
    void land(int mark, Tree.Kind kind, Name label) {
        for (Jump jump : take(mark)) {
            if (jump.kind == kind && Objects.equals(jump.label, label)) {
                ledger.facts = ledger.facts.or(jump.facts);
            } else {
                pending.add(jump);
            }
        }
    }

    /**
     * Runs what has holders of its own, and ends them on every way out. A jump that loses a state is blamed for it,
     * unless it is the last statement anyway.
     */
    void scope(Tree whole, Runnable inside) {
        int depth = ledger.depth();
        int mark = mark();
        inside.run();
        Set<Object> ended = ledger.leave(depth);
        ledger.facts = ledger.forget(ledger.facts, ended, null, false);
        for (Jump jump : take(mark)) {
            add(jump.with(ledger.forget(jump.facts, ended, blame(jump, whole), false)));
        }
    }

    static Tree blame(Jump jump, Tree whole) {
        return lastOf(whole) == jump.tree || whole == jump.tree || jump.kind == Tree.Kind.THROW ? null : jump.tree;
    }

    static Tree lastOf(Tree tree) {
        return tree instanceof BlockTree block && !block.getStatements().isEmpty()
                ? block.getStatements().get(block.getStatements().size() - 1)
                : tree;
    }
}
