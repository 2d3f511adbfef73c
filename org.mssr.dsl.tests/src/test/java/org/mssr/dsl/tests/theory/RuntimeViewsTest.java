package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.JavaCode;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Sizes;

/** The runtime, with the one table that is generated for every size, follows the plain views of each size. */
class RuntimeViewsTest {
    private static final int PROGRAMS = Integer.getInteger("mssr.programs", 60);
    private static final int COMPILED = Integer.getInteger("mssr.compiled", 15);
    private static final Map<String, String> LIMITS =
            Map.of("mssr.limit.counting", "100000", "mssr.limit.expansion", "10000", "mssr.limit.projection", "300000");
    private static final Pattern LITERAL = Pattern.compile("(?m)^ +(?:\\+ )?\"(.*)\"(?:,|\\);)?$");

    private final Random random = new Random(Long.parseLong(Seeds.FIXED));

    /** The few programs that take long to check are left out. */
    @BeforeEach
    void countBriefly() {
        LIMITS.forEach(System::setProperty);
    }

    @AfterEach
    void countAsUsual() {
        LIMITS.keySet().forEach(System::clearProperty);
    }

    @Test
    void portsFollowThePlainViewsAndTheCodeCompiles(@TempDir Path folder) throws IOException {
        JavaCode code = new JavaCode(folder, "");
        int tables = 0;
        for (int number = 0; number < PROGRAMS; number++) {
            RandomFamilies.Program program = RandomFamilies.symmetric(random);
            FileAnalysis open = Programs.typeCheck("package p" + number + ";\n" + protocolsOf(program.open()));
            for (TypeName type : open.types()) {
                if (!type.needsCounting() || type.counted().isEmpty()) {
                    continue;
                }
                List<Diagnostic> problems = new ArrayList<>();
                Map<String, String> files = Endpoints.generator(problems::add).generate(open.types());
                assertThat(problems).as(program.open()).isEmpty();
                if (tables++ < COMPILED) {
                    for (Map.Entry<String, String> file : files.entrySet()) {
                        Path path = code.sources().resolve(file.getKey());
                        Cli.write(
                                Files.createDirectories(path.getParent()),
                                path.getFileName().toString(),
                                file.getValue());
                    }
                }
                compare(tableIn(files, type), type.name(), program);
            }
        }
        assertThat(tables).isGreaterThan(PROGRAMS / 4);
        assertThat(code.compile()).isEmpty();
    }

    /** The system comes last, and checking it would take most of the time. */
    private static String protocolsOf(String program) {
        return program.replaceFirst("(?s)\\bsystem \\w+ \\{.*", "");
    }

    static ProtocolTable tableIn(Map<String, String> files, TypeName type) {
        String session = files.entrySet().stream()
                .filter(file -> file.getKey().endsWith("/" + type.name() + "Session.java"))
                .findFirst()
                .orElseThrow()
                .getValue();
        return ProtocolTable.parse(LITERAL.matcher(session)
                .results()
                .map(literal -> literal.group(1).replace("\\n", "\n"))
                .collect(Collectors.joining()));
    }

    private void compare(ProtocolTable table, String protocol, RandomFamilies.Program program) {
        for (int size = program.least(); size <= 4; size++) {
            Map<String, Integer> values = new HashMap<>();
            for (ProtocolTable.Size open : table.sizes()) {
                if (open.isOpen()) {
                    values.put(open.name(), size);
                }
            }
            Sizes sizes = new Sizes(table, values);
            String text = protocolsOf(program.at(size));
            Programs.typeCheck(text).types().stream()
                    .filter(type -> type.name().equals(protocol))
                    .flatMap(type -> type.projection().stream())
                    .flatMap(projection -> projection.views().entrySet().stream())
                    .forEach(plain -> {
                        Role role = roleOf(table, plain.getKey());
                        for (int walk = 0; walk < 5; walk++) {
                            walk(new Port(null, role, plain.getKey().index(), sizes), plain.getValue(), sizes, text);
                        }
                    });
        }
    }

    private static Role roleOf(ProtocolTable table, RoleId role) {
        return table.role(table.role(role.name()) == null ? role.toString() : role.name());
    }

    private void walk(Port port, View view, Sizes sizes, String text) {
        View.Position plain = view.state(0);
        Set<String> givenUp = new HashSet<>();
        Map<String, Edge> received = new HashMap<>();
        for (int step = 0; step < 40; step++) {
            while (port.state.emptySet() != null) {
                port.advance(port.state.emptySet(), 0, null);
            }
            Map<String, Edge> possible = possible(port, sizes);
            List<View.Transition> moves = List.copyOf(plain.transitions());
            List<String> expected = moves.stream().map(RuntimeViewsTest::key).toList();
            assertThat(port.state.mayStop()).as("%s in%n%s", port, text).isEqualTo(plain.mayStop());
            if (plain.kind() == View.Kind.RECEIVE) {
                assertThat(possible.keySet()).as("%s in%n%s", port, text).containsAll(expected);
                assertThat(expected).as("%s in%n%s", port, text).noneMatch(givenUp::contains);
                received.putAll(possible);
            } else {
                assertThat(possible.keySet()).as("%s in%n%s", port, text).containsExactlyInAnyOrderElementsOf(expected);
            }
            if (moves.isEmpty()) {
                return;
            }
            View.Transition move = moves.get(random.nextInt(moves.size()));
            port.advance(possible.get(key(move)), move.peer().index(), null);
            plain = view.state(move.target());
            received.forEach((key, edge) -> {
                if (!edge.route().isGone && !port.canTake(edge.route(), Integer.parseInt(key.split(" ")[1]))) {
                    givenUp.add(key);
                }
            });
        }
    }

    private static String key(View.Transition move) {
        return move.peer().name() + " " + move.peer().index() + " " + move.label();
    }

    private static Map<String, Edge> possible(Port port, Sizes sizes) {
        Map<String, Edge> possible = new HashMap<>();
        for (Edge edge : port.state.edges) {
            Role peer = edge.peer();
            (peer.size() == null ? IntStream.of(peer.index) : IntStream.rangeClosed(1, sizes.of(peer.size())))
                    .filter(index -> port.pick(List.of(edge), index) != null)
                    .forEach(index -> possible.put(peer.family + " " + index + " " + edge.route().label, edge));
        }
        return possible;
    }
}
