package org.mssr.scribble.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.mssr.dsl.internal.diagnostics.Budget;

/** Writes the body of one protocol, statement for statement where MSSR allows that. The formatter indents it. */
final class TermPrinter {
    private final Map<Term.Target, String> names = new HashMap<>();
    private final StringBuilder out = new StringBuilder();

    private TermPrinter() {}

    static String body(List<Term> inlined, Budget budget) {
        UnaryOperator<List<Term>> prepare =
                block -> new Choices(budget).normalise(new Sequencing(budget).arrange(block));
        List<List<Term>> blocks = new ArrayList<>(List.of(prepare.apply(inlined)));
        Map<Term.Target, List<Term>> states = new LinkedHashMap<>();
        for (int next = 0; next < blocks.size(); next++) {
            for (Term.Jump jump : blocks.get(next).stream().flatMap(Term::exits).toList()) {
                if (!states.containsKey(jump.target())) {
                    states.put(jump.target(), prepare.apply(jump.target().stateBody));
                    blocks.add(states.get(jump.target()));
                }
            }
        }
        boolean isDirect = blocks.stream()
                .flatMap(List::stream)
                .flatMap(Term::tree)
                .filter(Term.Branching.class::isInstance)
                .allMatch(
                        choice -> choice.blocks().stream().allMatch(branch -> branch.get(0) instanceof Term.Transfer));
        if (!isDirect) {
            return Automaton.print(blocks.get(0), states, budget);
        }
        TermPrinter printer = new TermPrinter();
        states.keySet().forEach(printer::name);
        printer.write(blocks.get(0));
        states.forEach((state, its) -> printer.block("\nstate " + printer.names.get(state), its));
        return printer.out.toString();
    }

    /** Inlining can put two loops of one name inside each other, so each open one gets its own. */
    private String name(Term.Target target) {
        String name = target.name;
        for (int attempt = 2; names.containsValue(name); attempt++) {
            name = target.name + "_" + attempt;
        }
        names.put(target, name);
        return name;
    }

    private void write(List<Term> block) {
        for (Term term : block) {
            out.append(term.comments());
            if (term instanceof Term.Transfer message) {
                out.append(message.text()).append(";\n");
            } else if (term instanceof Term.Jump jump) {
                out.append("continue ").append(names.get(jump.target())).append(";\n");
            } else if (term instanceof Term.Loop loop) {
                block("rec " + name(loop.target()), loop.body());
                names.remove(loop.target());
            } else if (term instanceof Term.Each each) {
                block("for (" + each.variable() + " in " + each.range() + ")", each.body());
            } else {
                out.append("choice {\n");
                term.blocks().forEach(this::branch);
                out.append("}\n");
            }
        }
    }

    private void branch(List<Term> branch) {
        if (branch.size() == 1) {
            write(branch);
        } else {
            block(branch.get(0).comments() + ((Term.Transfer) branch.get(0)).text(), branch.subList(1, branch.size()));
        }
    }

    private void block(String head, List<Term> body) {
        out.append(head).append(" {\n");
        write(body);
        out.append("}\n");
    }
}
