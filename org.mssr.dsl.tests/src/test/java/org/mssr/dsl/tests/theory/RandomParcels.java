package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes sessions of one message each, which may carry the receiving endpoint of another session, or their own. */
final class RandomParcels {
    private static final int NOTHING = -1;

    private RandomParcels() {}

    static String any(Random random) {
        return any(random, Extras.NONE);
    }

    static String any(Random random, Extras extras) {
        int sessions = 1 + random.nextInt(4);
        List<Integer> carried =
                new ArrayList<>(IntStream.range(0, sessions).boxed().toList());
        Collections.shuffle(carried, random);
        carried.replaceAll(session -> random.nextInt(3) == 0 ? NOTHING : session);
        StringBuilder protocols = new StringBuilder();
        StringBuilder opening = new StringBuilder();
        List<String> tasks = new ArrayList<>();
        boolean hasFailures = random.nextInt(3) == 0;
        List<Boolean> sendersMayVanish = carried.stream()
                .map(session -> hasFailures && random.nextBoolean())
                .toList();
        for (int i = 0; i < sessions; i++) {
            int inside = carried.get(i);
            String message = "A -> B: m" + (inside < 0 ? "" : "(P" + inside + "[B])") + "; ";
            protocols.append("protocol P" + i + " { roles " + (sendersMayVanish.get(i) ? "unreliable A, " : "A, ")
                    + (hasFailures && random.nextBoolean() ? "unreliable B; " : "B; ") + extras.buffer(random)
                    + (sendersMayVanish.get(i) ? "choice { " + message + "A -> B: gone; } " : message) + "}\n");
            opening.append("new s" + i + ": P" + i + "; ");
            tasks.add("s" + i + "[A][B] ! m" + (inside < 0 ? "" : "(s" + inside + "[B])") + "; ");
            if (!carried.contains(i)) {
                tasks.add(unpack("s" + i + "[B]", i, carried, sendersMayVanish));
            }
        }
        Collections.shuffle(tasks, random);
        return protocols + "system Main { " + opening
                + tasks.stream()
                        .map(task -> task + (random.nextInt(4) > 0 ? "} { " : ""))
                        .collect(Collectors.joining("", "par { { ", "} } }"));
    }

    private static String unpack(String endpoint, int session, List<Integer> carried, List<Boolean> sendersMayVanish) {
        int inside = carried.get(session);
        String receive = endpoint + "[A] ? m"
                + (inside < 0
                        ? "; "
                        : "(x" + inside + ") { " + unpack("x" + inside, inside, carried, sendersMayVanish) + "} ");
        return sendersMayVanish.get(session) ? "choice { " + receive + endpoint + "[A] ? gone; } " : receive;
    }
}
