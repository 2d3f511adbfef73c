package org.mssr.javac.internal;

import java.util.function.Supplier;

/** One pass through the body of a method or a lambda: where it has got to, and the parts that take it on. */
final class Walk {
    private static final int MOST_STEPS = 200_000;

    final ClassCheck check;
    final Api api;
    final Code code;
    final Ledger ledger;
    final Jumps jumps;
    final Statements statements;
    final Tries tries;
    final Switches switches;
    final Expressions expressions;
    final Conditions conditions;
    final Patterns patterns;
    final Calls calls;
    final UserCalls userCalls;
    final Claims claims;
    final Handlers handlers;
    final Lambdas lambdas;

    /** The holder that a {@code return} gives its value to. */
    Object result;

    /** How many branching statements are open. */
    int branches;

    /** How many loops are open, with the handlers and lambdas that repeat. */
    int loops;

    private int steps;

    Walk(ClassCheck check) {
        this.check = check;
        api = check.api;
        code = check.code;
        ledger = new Ledger(check.findings);
        jumps = new Jumps(ledger);
        statements = new Statements(this);
        tries = new Tries(this);
        switches = new Switches(this);
        expressions = new Expressions(this);
        conditions = new Conditions(this);
        patterns = new Patterns(this);
        calls = new Calls(this);
        userCalls = new UserCalls(this);
        claims = new Claims(this);
        handlers = new Handlers(this);
        lambdas = new Lambdas(this);
    }

    /** Whether there is any path to go on with. Nested loops multiply the work, so it is bounded. */
    boolean proceeds() {
        if (++steps > MOST_STEPS) {
            throw new TooHard();
        }
        return ledger.facts.isReached();
    }

    /** Repeats a round until it brings nothing new. The round returns the facts with which the loop is left. */
    void repeat(Supplier<Facts> round) {
        int mark = jumps.mark();
        Facts head = ledger.facts;
        while (true) {
            loops++;
            Facts leaving = round.get();
            loops--;
            Facts next = head.or(claims.forNextRound(ledger.facts));
            if (next.equals(head)) {
                ledger.facts = leaving;
                return;
            }
            head = next;
            ledger.facts = next;
            jumps.take(mark);
        }
    }
}
