package org.mssr.dsl.internal.generator;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.protocol.JavaTypeSyntax;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** Writes the views in the form that the runtime's {@code ProtocolTable} documents and reads. */
final class TableWriter {
    /** A string constant holds 65,535 bytes, and a character takes up to three. */
    private static final int LONGEST_CONSTANT = 20_000;

    private static final int LONGEST_LINE = 100;

    private TableWriter() {}

    /** Arguments that join up to the table. */
    static String arguments(Api api) {
        StringBuilder out = new StringBuilder();
        int constant = 0;
        for (String line : lines(api)) {
            for (String piece : Splitter.fixedLength(LONGEST_LINE).split(line + "\n")) {
                constant += piece.length();
                if (constant > LONGEST_CONSTANT) {
                    constant = piece.length();
                    out.append(",\n");
                } else if (out.length() > 0) {
                    out.append("\n        + ");
                }
                out.append(JavaText.literal(piece));
            }
        }
        return out.toString();
    }

    private static List<String> lines(Api api) {
        List<String> lines = new ArrayList<>(List.of("mssr 1 " + word(api.qualifiedName())));
        for (Api.DomainClass domain : api.domains()) {
            lines.add("domain " + domain.name() + " "
                    + Joiner.on(' ').join(domain.domain().members()));
        }
        for (Api.RoleClass role : api.roles()) {
            role.statesOf().forEach((member, classes) -> {
                lines.add("role " + word(member));
                View view = api.projection().views().get(member);
                int[][] targets =
                        view.states().stream().map(View.Position::targets).toArray(int[][]::new);
                int[] components = Digraphs.components(targets.length, state -> targets[state]);
                for (int state = 0; state < targets.length; state++) {
                    lines.add(state(view.state(state), classes.get(state).name(), components[state]));
                }
            });
        }
        return lines;
    }

    private static String state(View.Position state, String name, int component) {
        boolean isOffer = state.kind() == View.Kind.SEND && state.isRace();
        StringBuilder line =
                new StringBuilder((isOffer ? "offer" : Words.id(state.kind())) + " " + name + " " + component);
        for (View.Transition move : state.transitions()) {
            String sorts =
                    move.signal().sorts().stream().map(TableWriter::sort).collect(Collectors.joining(";", "(", ")"));
            line.append(' ')
                    .append(String.join(" ", word(move.peer()), move.label(), sorts, Integer.toString(move.target())));
        }
        return line.toString();
    }

    private static String sort(Sort sort) {
        if (sort instanceof Sort.Opaque opaque) {
            return "java:" + word(JavaTypeSyntax.qualified(opaque.javaName()));
        } else if (sort instanceof Sort.Shared shared) {
            TypeName protocol = shared.protocol();
            return "protocol:"
                    + word((protocol.packageName().isEmpty() ? "" : protocol.packageName() + ".") + protocol);
        }
        return sort instanceof Sort.Channel ? "endpoint" : sort.toString();
    }

    private static String word(Object name) {
        return name.toString().replace(" ", "");
    }
}
