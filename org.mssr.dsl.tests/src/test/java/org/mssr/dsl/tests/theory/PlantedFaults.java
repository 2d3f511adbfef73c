package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.List;

/** Makes a symmetric program wrong from one size on, at a place that its generator has marked. */
final class PlantedFaults {
    /** A place in a protocol of Hub and M that is reached for each {@code i} in {@code 1..N}. */
    static final String IN_PROTOCOL = "«protocol»";

    /** The end of that protocol's roles. */
    static final String IN_ROLES = "«roles»";

    /** The start of a thread that runs for each {@code i} in {@code 1..N}. */
    static final String IN_MEMBER = "«member»";

    /** The start of the system, and a place among the threads of its {@code par}. */
    static final String IN_SYSTEM = "«system»";

    static final String IN_PAR = "«par»";

    private static final String HANG = "new lost; lost[A][B] ? never; ";

    private PlantedFaults() {}

    static String none(String text) {
        return text.replaceAll("«\\w+»", "");
    }

    static String plant(String text, int size, Dice dice) {
        List<String> planted = new ArrayList<>();
        if (text.contains(IN_PROTOCOL)) {
            planted.add(inProtocol(text, size, dice));
        }
        if (text.contains(IN_MEMBER)) {
            planted.add(text.replace(IN_MEMBER, inMember(size, dice)));
        }
        if (text.contains(IN_PAR)) {
            planted.add(text.replace(IN_SYSTEM, "new aside; ").replace(IN_PAR, threads(size, dice)));
        }
        return none(dice.pick(planted));
    }

    /** Holds for some {@code i} at that size, and for none below. */
    private static String condition(int size, Dice dice) {
        return dice.pick(
                        "i == #",
                        "i == #",
                        "# == i",
                        "i >= #",
                        "!(i < #)",
                        "i + 1 > #",
                        "i - # == 0",
                        "i % # == 0",
                        "-i == -#",
                        "i * i == # * #",
                        "i in {#}",
                        "{i} == {#}",
                        "i in #..20",
                        "N > # - 1",
                        "N == #",
                        "N / # == 1",
                        "N - i == # - 1",
                        "# in 1..N",
                        "i + # - 1 in 1..N",
                        "1..N == 1..#",
                        "1..i == 1..#",
                        "#..N != {}",
                        "(1..N) - {#} != 1..N",
                        "(1..N) + {#} == 1..N",
                        "(1..N) - (1..# - 1) != {}")
                .replace("#", Integer.toString(size));
    }

    private static String inProtocol(String text, int size, Dice dice) {
        String untold = "choice { Hub -> M[i]: left { Spy -> Hub: saw; } Hub -> M[i]: right { Spy -> Hub: missed; } }";
        String fault = dice.pick(untold, untold, "exists { }", "M[i] -> M[i]: itself;", "Hub -> M[N + 1]: beyond;");
        String statement = switch (dice.between(0, 7)) {
            case 0 -> "for (late in " + size + "..N) { " + fault + " } ";
            case 1 -> "if (1 / (" + size + " - i) == 7) { end; } ";
            case 2 -> "for (far in 1..N) { if (far - i == " + (size - 1) + ") { " + fault + " } } ";
            case 3 -> "for (late in (1..N) - (1.." + (size - 1) + ")) { M[late] -> M[" + size + "]: itself; } ";
            default -> "if (" + condition(size, dice) + ") { " + fault + " } ";
        };
        return text.replace(IN_PROTOCOL, statement).replace(IN_ROLES, statement.contains("Spy") ? ", Spy" : "");
    }

    private static String inMember(int size, Dice dice) {
        String fault = dice.pick(HANG, HANG, "print(1 + true); ");
        return switch (dice.between(0, 5)) {
            case 0 -> "let mine = " + dice.pick("i", "N", "head([i])") + "; if (mine == " + size + ") { " + HANG + "} ";
            case 1 -> "for (late in " + size + "..N) { " + fault + "} ";
            case 2 -> "either { } or { if (" + condition(size, dice) + ") { " + fault + "} } ";
            default -> "if (" + condition(size, dice) + ") { " + fault + "} ";
        };
    }

    /** Threads of their own, on a session without a protocol. */
    private static String threads(int size, Dice dice) {
        String report = "for (i in 1..N) { aside[Part[i]][Judge] ! index(i); } ";
        String inTurn = "{ " + report + "} ";
        String tails = "tail(".repeat(size - 1) + "all" + ")".repeat(size - 1);
        String threads = dice.pick(
                inTurn + "{ for (i in 1..N) { aside[Judge][Part[i]] ? index(x); if (x == #) { " + HANG + "} } } ",
                inTurn + "{ for (i in (1..N) - {#}) { aside[Judge][Part[i]] ? index(x); } } ",
                inTurn + "{ for (i in 1..N) { aside[Judge][Part[(i - 1) % (# - 1) + 1]] ? index(x); } } ",
                inTurn + "{ aside[Judge][Part[(1..N) - {#}]] ? index; } ",
                inTurn + "{ aside[Judge][Part[1..N]] ? index(all); if (all == [" + upTo(size) + "]) { " + HANG + "} } ",
                inTurn + "{ aside[Judge][Part[1..N]] ? index(all); let rest = "
                        + tails.replace("all", "all + [" + "0, ".repeat(size - 1) + "0]") + "; if (head(rest) != 0) { "
                        + HANG + "} } ");
        String first = report + "{ aside[Judge][Part[1]] ? index(x); } ";
        return size == 2 && dice.oneIn(2) ? first : threads.replace("#", Integer.toString(size));
    }

    private static String upTo(int size) {
        return size == 1 ? "1" : upTo(size - 1) + ", " + size;
    }
}
