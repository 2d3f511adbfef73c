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
        int sessions = 1 + random.nextInt(4);
        List<Integer> carried =
                new ArrayList<>(IntStream.range(0, sessions).boxed().toList());
        Collections.shuffle(carried, random);
        carried.replaceAll(session -> random.nextInt(3) == 0 ? NOTHING : session);
        StringBuilder protocols = new StringBuilder();
        StringBuilder opening = new StringBuilder();
        List<String> tasks = new ArrayList<>();
        for (int i = 0; i < sessions; i++) {
            int inside = carried.get(i);
            protocols.append("protocol P" + i + " { roles A, B; A -> B: m" + (inside < 0 ? "" : "(P" + inside + "[B])")
                    + "; }\n");
            opening.append("new s" + i + ": P" + i + "; ");
            tasks.add("s" + i + "[A][B] ! m" + (inside < 0 ? "" : "(s" + inside + "[B])") + "; ");
            if (!carried.contains(i)) {
                tasks.add(unpack("s" + i + "[B]", i, carried));
            }
        }
        Collections.shuffle(tasks, random);
        return protocols + "system Main { " + opening
                + tasks.stream()
                        .map(task -> task + (random.nextInt(4) > 0 ? "} { " : ""))
                        .collect(Collectors.joining("", "par { { ", "} } }"));
    }

    private static String unpack(String endpoint, int session, List<Integer> carried) {
        int inside = carried.get(session);
        return endpoint + "[A] ? m"
                + (inside < 0 ? "; " : "(x" + inside + "); " + unpack("x" + inside, inside, carried));
    }
}
