package org.mssr.dsl.tests.theory;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.tests.support.Programs;

/** Writes random protocols. A few labels and roles make branches look alike, which is where projection is hard. */
final class RandomProtocols {
    private final Random random;
    private final int roles;
    private final boolean hasRaces;
    private final boolean hasLoops;
    private int loops;

    private RandomProtocols(Random random, int roles, boolean hasRaces, boolean hasLoops) {
        this.random = random;
        this.roles = roles;
        this.hasRaces = hasRaces;
        this.hasLoops = hasLoops;
    }

    static String any(Random random, String name, int roles, boolean hasRaces, boolean hasLoops) {
        RandomProtocols writer = new RandomProtocols(random, roles, hasRaces, hasLoops);
        String names = IntStream.range(0, roles).mapToObj(role -> "R" + role).collect(Collectors.joining(", "));
        return "protocol " + name + " { roles " + names + "; " + writer.sequence(2, List.of(), true) + "}\n";
    }

    static String accepted(Random random, String name, int roles, boolean hasRaces, boolean hasLoops) {
        String text;
        do {
            text = any(random, name, roles, hasRaces, hasLoops);
        } while (Programs.typeCheck(text).hasErrors());
        return text;
    }

    static Projection projection(String text) {
        return Programs.typeCheck(text).types().get(0).projection().orElseThrow();
    }

    private String sequence(int depth, List<String> outer, boolean needsMessage) {
        if (hasLoops && random.nextInt(needsMessage && outer.isEmpty() ? 2 : 8) == 0) {
            String name = "X" + loops++;
            List<String> inner = Stream.concat(outer.stream(), Stream.of(name)).toList();
            return "rec " + name + " { " + statements(depth, inner, true) + "} ";
        }
        return statements(depth, outer, needsMessage);
    }

    private String statements(int depth, List<String> outer, boolean needsMessage) {
        StringBuilder text = new StringBuilder();
        for (int count = random.nextInt(3) + (needsMessage ? 1 : 0); count > 0; count--) {
            text.append(
                    depth > 0 && random.nextBoolean()
                            ? branches(depth - 1, outer)
                            : message(random.nextInt(roles), -1, label()) + "; ");
        }
        return text
                + (!outer.isEmpty() && random.nextInt(needsMessage ? 4 : 2) > 0
                        ? "continue " + outer.get(random.nextInt(outer.size())) + "; "
                        : "");
    }

    private String branches(int depth, List<String> outer) {
        boolean isRace = hasRaces && random.nextBoolean();
        int fixed = random.nextInt(roles);
        int usual = other(fixed);
        Map<String, String> branches = new LinkedHashMap<>();
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            String head = isRace
                    ? message(other(fixed), fixed, label())
                    : message(fixed, random.nextInt(4) > 0 ? usual : -1, label());
            branches.put(head, head + " { " + sequence(depth, outer, false) + "} ");
        }
        return (isRace ? "exists { " : "choice { ") + String.join("", branches.values()) + "} ";
    }

    private String message(int sender, int receiver, String label) {
        return "R" + sender + " -> R" + (receiver < 0 ? other(sender) : receiver) + ": " + label;
    }

    private int other(int role) {
        return (role + 1 + random.nextInt(roles - 1)) % roles;
    }

    private String label() {
        return List.of("a", "b", "c(int)").get(random.nextInt(3));
    }
}
