package org.mssr.dsl.ide.internal.features;

import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Continue;
import org.mssr.dsl.mssr.DeclaredSortName;
import org.mssr.dsl.mssr.End;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Rec;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.SortName;
import org.mssr.dsl.mssr.SortParameter;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;

/**
 * Writes processes for a role by following its protocol's text, which keeps sets and open sizes as they are written.
 * Not every view has the shape of the text, so the result has to be type checked.
 */
final class SourceSkeleton {
    private static final Map<String, String> LITERALS =
            Map.of("int", "0", "real", "0.0", "bool", "false", "string", "\"\"");

    private final Role role;
    private final Set<String> takenNames;
    private final Map<Named, String> names = new HashMap<>();

    private SourceSkeleton(Role role, Set<String> takenNames) {
        this.role = role;
        this.takenNames = new HashSet<>(takenNames);
    }

    static String of(Role role, Set<String> takenNames) {
        SourceSkeleton writer = new SourceSkeleton(role, takenNames);
        Protocol protocol = (Protocol) role.eContainer();
        String first = writer.nameOf(role) + "(c: " + protocol.getName() + "[" + role.getName() + "])";
        StringBuilder text = new StringBuilder(block("\nprocess " + first, writer.sequence(protocol.getStatements())));
        for (State state : protocol.getStates()) {
            String statics = list("<", state.getStatics().stream().map(Named::getName), ">");
            text.append(block("\nprocess " + writer.nameOf(state) + statics + "(c)", writer.of(state.getBody())));
        }
        return text.toString();
    }

    private String nameOf(Named start) {
        return names.computeIfAbsent(start, key -> {
            String wanted = "Play" + role.getName() + (start == role ? "" : start.getName());
            String free = wanted;
            for (int attempt = 2; !takenNames.add(free); attempt++) {
                free = wanted + attempt;
            }
            return free;
        });
    }

    /** Nothing may follow a recursive call, so what follows an {@code if} that jumps becomes its {@code else}. */
    private String sequence(List<Statement> statements) {
        StringBuilder text = new StringBuilder();
        for (int next = 0; next < statements.size(); next++) {
            text.append(of(statements.get(next)));
            if (statements.get(next) instanceof If test
                    && test.getOtherwise() == null
                    && Structure.listOwner(test.getThen()) == null
                    && Iterables.getLast(test.getThen().getStatements(), null) instanceof Continue) {
                return block(
                        text.toString().strip() + " else", sequence(statements.subList(next + 1, statements.size())));
            }
        }
        return text.toString();
    }

    private String of(Statement statement) {
        if (statement instanceof Block block) {
            return sequence(block.getStatements());
        } else if (statement instanceof Interaction message) {
            return message(message);
        } else if (statement instanceof Choice choice) {
            return choice(choice);
        } else if (statement instanceof Rec rec) {
            return block("rec " + rec.getName(), of(rec.getBody()));
        } else if (statement instanceof For loop) {
            String head = "for (" + loop.getVariable().getName() + " in " + Written.text(loop.getValues()) + ")";
            return block(head, of(loop.getBody()));
        } else if (statement instanceof If test) {
            String then = block("if (" + Written.text(test.getCondition()) + ")", of(test.getThen()));
            return test.getOtherwise() == null ? then : block(then.strip() + " else", of(test.getOtherwise()));
        } else if (statement instanceof Continue jump) {
            return jump.getTarget() instanceof State state
                    ? nameOf(state) + list("<", jump.getArguments().stream().map(Written::text), ">") + "(c);\n"
                    : "continue " + jump.getTarget().getName() + ";\n";
        }
        return statement instanceof End ? "end;\n" : "";
    }

    private String message(Interaction message) {
        String rest = of(message.getBody());
        if (message.getSender().getRole() == role) {
            Stream<String> values = message.getPayloads().stream().map(payload -> literalOf(payload.getSort()));
            return "c[" + Written.text(message.getReceiver()) + "] ! " + message.getLabel() + list("(", values, ")")
                    + ";\n" + rest;
        } else if (message.getReceiver().getRole() != role) {
            return rest;
        }
        int count = message.getPayloads().size();
        Stream<String> variables = Stream.iterate(1, number -> number + 1)
                .limit(count)
                .map(number -> "value" + (count == 1 ? "" : number));
        String head =
                "c[" + Written.text(message.getSender()) + "] ? " + message.getLabel() + list("(", variables, ")");
        return rest.isEmpty() ? head + ";\n" : block(head, rest);
    }

    private static String literalOf(SortName sort) {
        return sort instanceof DeclaredSortName declared
                        && declared.getReference().getTarget() instanceof SortParameter parameter
                        && parameter.getFallback() != null
                ? literalOf(parameter.getFallback())
                : LITERALS.getOrDefault(Written.text(sort), "0");
    }

    private String choice(Choice choice) {
        List<Statement> branches = choice.getBody().getStatements();
        if (EcoreUtil2.eAllOfType(choice, Interaction.class).stream()
                .limit(1)
                .noneMatch(first -> first.getSender().getRole() == role)) {
            return block(choice.isRace() ? "exists" : "choice", sequence(branches));
        }
        return branches.size() == 1
                ? sequence(branches)
                : branches.stream()
                        .map(branch -> of(branch).indent(2))
                        .collect(Collectors.joining("} or {\n", "either {\n", "}\n"));
    }

    private static String block(String head, String body) {
        return head + " {\n" + body.indent(2) + "}\n";
    }

    private static String list(String open, Stream<String> items, String close) {
        String text = items.collect(Collectors.joining(", "));
        return text.isEmpty() ? "" : open + text + close;
    }
}
