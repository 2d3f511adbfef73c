package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.List;

/**
 * A hub that keeps sets of members and a count. A member is in phase 0 (in no set), 1 (in A) or 2 (in B), and asks to
 * move on. In phase 2 it may instead have to wait until the hub releases all of B.
 */
final class RandomPhases {
    private static final List<String> MEMBERS = List.of("(1..N) - A - B", "A", "B");

    private final Dice dice;
    private final int phases;
    private final boolean lastWaits;

    /** Whether the count mirrors the sets, by {@link #weightOf} each member. If not, it stays between 0 and {@link #cap}. */
    private final boolean mirrors;

    private final int cap;

    /** Whether a member needs a unit of the count to move on, so that enough of them exhaust it. */
    private final boolean isPooled;

    private final StringBuilder branches = new StringBuilder();
    private final StringBuilder states = new StringBuilder();
    private final List<List<String>> arms = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    private int labels;

    private RandomPhases(Dice dice) {
        this.dice = dice;
        phases = dice.between(2, 3);
        lastWaits = phases == 3 && dice.oneIn(2);
        mirrors = dice.oneIn(2);
        cap = dice.between(2, 5);
        isPooled = dice.slips(2);
    }

    static String any(Dice dice) {
        return new RandomPhases(dice).program();
    }

    private String program() {
        int askers = lastWaits ? 2 : phases;
        for (int phase = 0; phase < askers; phase++) {
            int to = (phase + 1) % phases;
            move(phase, to, isPooled && to > 0 ? "k < " + cap : dice.slips(8) ? condition() : null);
        }
        for (int extra = dice.between(0, isPooled ? 1 : 2); extra > 0; extra--) {
            move(dice.between(0, askers - 1), dice.between(0, phases - 1), dice.slips(4) ? condition() : null);
        }
        // A race needs a branch even where no member may ask.
        boolean hasClock = isPooled || lastWaits && dice.careless() || dice.oneIn(3);
        String race =
                "exists { " + branches + (hasClock ? "Clock -> Hub: tick { continue Run<A, B, k>; } " : "") + "} ";
        if (lastWaits) {
            String release = dice.pick("Hub -> M[B]: go; ", "Hub -> M[B]: go; ", "for (j in B) { Hub -> M[j]: go; } ")
                    + dice.maybe(3, "M[B] -> Hub: gone; ");
            String when = dice.slips(2) ? dice.pick("B == 1..N", "k == 0", "k == " + cap) : "A == {}";
            race = "if (B != {} && " + when + ") { " + release + "continue Run<A, {}, k>; } else { " + race + "} ";
            arms.get(2).add("c[Hub] ? go; " + (release.contains("gone") ? "c[Hub] ! gone; " : "") + "Phase0(c); ");
        }
        String body = "continue Run<{}, {}, 0>;\n  state Run<A, B, k> { " + race + "}\n" + states;
        String protocol = "protocol P {\n  roles Hub, M[1..N]" + (hasClock ? ", Clock" : "") + PlantedFaults.IN_ROLES
                + ";\n  " + (dice.careless() ? "" : "for (i in 1..N) { " + PlantedFaults.IN_PROTOCOL + "} ") + body
                + "}\n";
        return dice.oneIn(5) ? protocol : protocol + HubText.processes(body, dice) + members() + system(hasClock);
    }

    /** {@code guard} is null for a move that is always on offer. */
    private void move(int from, int to, String guard) {
        String label = "l" + labels++;
        String next = "Phase" + to + "(c); ";
        String onward = onward(from, to);
        String hub;
        String member;
        switch (dice.between(0, 5)) {
            case 0 -> {
                hub = "if (" + (dice.oneIn(2) ? "k == " + (cap - 1) : condition())
                        + ") { Hub -> M[i]: no; continue Run<A, B, k>; } else { Hub -> M[i]: yes; " + onward + "} ";
                member = "choice { c[Hub] ? yes { " + next + "} "
                        + (dice.slips(3) ? "" : "c[Hub] ? no { Phase" + from + "(c); } ") + "} ";
            }
            case 1 -> {
                hub = "continue Own" + label + "<A, B, k, i>; ";
                states.append("  state Own" + label + "<A, B, k, i> { Hub -> M[i]: yours; "
                        + dice.pick("M[i] -> Hub: done; " + onward, "exists { M[i] -> Hub: done { " + onward + "} } ")
                        + "}\n");
                member = "c[Hub] ? yours; c[Hub] ! done; " + next;
            }
            case 2 -> {
                String answer = "Hub -> M[i]: ok; ";
                hub = (dice.slips(3) ? "if (k != " + (cap - 1) + ") { " + answer + "} " : answer) + onward;
                member = "c[Hub] ? ok; " + next;
            }
            default -> {
                hub = onward;
                member = next;
            }
        }
        String branch = "M[i] -> Hub: " + label + " { " + hub + "} ";
        branch = guard != null ? "if (" + guard + ") { " + branch + "} " : branch;
        String test = List.of("!(i in A + B)", "i in A", "i in B").get(from);
        branches.append(
                dice.oneIn(4)
                        ? "\n    for (i in 1..N) { if (" + test + ") { " + branch + "} } "
                        : "\n    for (i in " + MEMBERS.get(from) + ") { " + branch + "} ");
        arms.get(from).add("c[Hub] ! " + label + "; " + member);
    }

    private String onward(int from, int to) {
        String jump =
                "continue Run<" + moved("A", from == 1, to == 1) + ", " + moved("B", from == 2, to == 2) + ", k%s>; ";
        int step = weightOf(to) - weightOf(from);
        String counted = jump.formatted(step == 0 ? "" : step > 0 ? " + " + step : " - " + -step);
        return mirrors || step == 0
                ? counted
                : "if (" + (step > 0 ? "k + " + step + " <= " + cap : "k >= " + -step) + ") { " + counted + "} else { "
                        + jump.formatted("") + "} ";
    }

    private int weightOf(int phase) {
        return phase == 2 && lastWaits ? 0 : phase;
    }

    private static String moved(String set, boolean leaves, boolean enters) {
        return leaves == enters ? set : set + (enters ? " + {i}" : " - {i}");
    }

    private String condition() {
        return dice.pick(
                "k < " + cap,
                "k < " + cap,
                "k == " + cap,
                "k != " + cap,
                "A == {}",
                "B == {}",
                "A - {i} == {}",
                "A + B + {i} != 1..N",
                "B == {} || k < " + cap);
    }

    private String members() {
        boolean staysForGood = dice.oneIn(4);
        boolean goesOnce = !staysForGood && dice.oneIn(3);
        StringBuilder text = new StringBuilder();
        for (int phase = 0; phase < phases; phase++) {
            List<String> own = new ArrayList<>(arms.get(phase));
            if (phase == 0 ? !staysForGood && !goesOnce : dice.slips(8)) {
                own.add("");
            }
            String body = own.size() == 1 ? own.get(0) : "either { " + String.join("} or { ", own) + "} ";
            text.append(
                    "process Phase" + phase + "(c) { " + (goesOnce ? body.replace("Phase0(c); ", "") : body) + "}\n");
        }
        return text.toString();
    }

    private String system(boolean hasClock) {
        boolean ticks = hasClock && dice.slips(3);
        return (ticks ? "process Tick(c) { c[Hub] ! tick; Tick(c); }\n" : "") + "system Main {\n  "
                + PlantedFaults.IN_SYSTEM + (dice.oneIn(4) ? "new s;" : "new s: P;")
                + "\n  par { Lead(s[Hub]); for (i in 1..N) { { " + PlantedFaults.IN_MEMBER + "Phase0(s[M[i]]); } } "
                + (ticks ? "Tick(s[Clock]); " : "") + PlantedFaults.IN_PAR + "}\n}\n";
    }
}
