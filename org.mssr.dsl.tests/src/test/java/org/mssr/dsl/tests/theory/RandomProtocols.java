package org.mssr.dsl.tests.theory;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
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
    private final Set<Integer> unreliable = new HashSet<>();
    private int loops;

    private RandomProtocols(Random random, int roles, boolean hasRaces, boolean hasLoops) {
        this.random = random;
        this.roles = roles;
        this.hasRaces = hasRaces;
        this.hasLoops = hasLoops;
    }

    private static String any(
            Random random, String name, int roles, boolean hasRaces, boolean hasLoops, boolean hasFailures) {
        RandomProtocols writer = new RandomProtocols(random, roles, hasRaces, hasLoops);
        if (hasFailures) {
            random.ints(1 + random.nextInt(2), 0, roles).forEach(writer.unreliable::add);
        }
        String names = IntStream.range(0, roles)
                .mapToObj(role -> (writer.unreliable.contains(role) ? "unreliable R" : "R") + role)
                .collect(Collectors.joining(", "));
        return "protocol " + name + " { roles " + names + "; " + writer.sequence(2, List.of(), true) + "}\n";
    }

    static String accepted(
            Random random, String name, int roles, boolean hasRaces, boolean hasLoops, boolean hasFailures) {
        String text;
        do {
            text = any(random, name, roles, hasRaces, hasLoops, hasFailures);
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
            text.append(depth > 0 && random.nextBoolean() ? branches(depth - 1, outer) : single(random.nextInt(roles)));
        }
        return text
                + (!outer.isEmpty() && random.nextInt(needsMessage ? 4 : 2) > 0
                        ? "continue " + outer.get(random.nextInt(outer.size())) + "; "
                        : "");
    }

    private String single(int sender) {
        int receiver = other(sender);
        String message = message(sender, receiver, label()) + "; ";
        if (!unreliable.contains(sender)) {
            return message;
        }
        String gone = message(sender, receiver, "gone") + "; ";
        return random.nextInt(8) == 0 ? gone : "choice { " + message + gone + "} ";
    }

    private String branches(int depth, List<String> outer) {
        boolean isRace = hasRaces && random.nextBoolean();
        int fixed = random.nextInt(roles);
        int usual = other(fixed);
        Map<String, String> branches = new LinkedHashMap<>();
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            int sender = isRace ? other(fixed) : fixed;
            int receiver = isRace ? fixed : random.nextInt(4) > 0 ? usual : other(sender);
            boolean hasGone = unreliable.contains(sender) && (!isRace || random.nextBoolean());
            String head = message(sender, receiver, label());
            String body = " { " + sequence(depth, outer, false) + "} ";
            if (!hasGone || !isRace || random.nextInt(3) > 0) {
                branches.put(head, head + body);
            }
            if (hasGone) {
                String gone = message(sender, receiver, "gone");
                branches.put(gone, gone + (random.nextBoolean() ? body : " { " + sequence(depth, outer, false) + "} "));
            }
        }
        return (isRace ? "exists { " : "choice { ") + String.join("", branches.values()) + "} ";
    }

    private String message(int sender, int receiver, String label) {
        return "R" + sender + " -> R" + receiver + ": " + label;
    }

    private int other(int role) {
        return (role + 1 + random.nextInt(roles - 1)) % roles;
    }

    private String label() {
        return List.of("a", "b", "c(int)").get(random.nextInt(3));
    }
}
