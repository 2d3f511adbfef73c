package org.mssr.dsl.tests.theory;

/** A hub that takes one or two families through a script, in which every member has a part. */
final class RandomRounds {
    /** A stretch of the protocol, and what the hub, each M and each W do in it. A member calls itself {@code me}. */
    private record Part(String global, String hub, String m, String w) {
        static final Part NONE = new Part("", "", "", "");

        Part then(Part next) {
            return new Part(global + next.global, hub + next.hub, m + next.m, w + next.w);
        }

        Part replace(String mark, String text) {
            return new Part(
                    global.replace(mark, text), hub.replace(mark, text), m.replace(mark, text), w.replace(mark, text));
        }
    }

    private final Dice dice;

    /** The indices of W, or null if there is no such family. */
    private final String others;

    private int labels;

    private RandomRounds(Dice dice) {
        this.dice = dice;
        others = dice.oneIn(4) ? dice.pick("1..N", "1..K") : null;
    }

    static String any(Dice dice) {
        return new RandomRounds(dice).program();
    }

    private String program() {
        Part script = script(dice.between(1, others == null ? 3 : 2), 1);
        if (dice.oneIn(3)) {
            Part again = new Part("continue Again; ", "continue Again; ", "continue Again; ", "continue Again; ");
            Part round = script.then(dice.oneIn(4) ? step(0).then(again) : decision(again, Part.NONE));
            script = new Part(loop(round.global), loop(round.hub), loop(round.m), loop(round.w));
        } else if (dice.oneIn(5)) {
            script = script.then(appointment());
        }
        String protocol = "protocol P {\n  roles Hub, M[1..N]" + (others == null ? "" : ", W[" + others + "]")
                + PlantedFaults.IN_ROLES + ";\n  "
                + (dice.careless() ? "" : "for (i in 1..N) { " + PlantedFaults.IN_PROTOCOL + "} ")
                + script.global + "\n}\n";
        return dice.oneIn(4) ? protocol : protocol + processes(script);
    }

    private static String loop(String body) {
        return "rec Again { " + body + "} ";
    }

    private Part script(int length, int depth) {
        return length == 0 ? Part.NONE : step(depth).then(script(length - 1, depth));
    }

    private Part step(int depth) {
        if (depth > 0 && dice.oneIn(5)) {
            return decision(script(dice.between(0, 1), depth - 1), script(dice.between(0, 1), depth - 1));
        }
        Part part = others != null && dice.oneIn(3) ? across() : within();
        return part.replace("#", "l" + labels++);
    }

    /** A step of one family. It is written for M, and turned round for W. */
    private Part within() {
        Part part = switch (dice.between(0, 9)) {
            case 0, 1 -> broadcast();
            case 2, 3 -> gather();
            case 4, 5 -> inTurn();
            case 6, 7 -> election();
            case 8 -> allToAll();
            default -> nobody();
        };
        if (others == null || dice.oneIn(2)) {
            return part;
        }
        return new Part(part.global, part.hub, "", part.m).replace("M[", "W[").replace("1..N", others);
    }

    private Part broadcast() {
        String loop = "for (i in 1..N) { Hub -> M[i]: #(int); } ";
        String hub = dice.pick("c[M[1..N]] ! #(7); ", "c[M[1..N]] ! #(7); ", "for (i in 1..N) { c[M[i]] ! #(i); } ");
        return new Part(
                dice.oneIn(4) ? loop : "Hub -> M[1..N]: #(int); ",
                dice.slips(15) ? "for (i in 1..N) { c[M[1..N]] ! #(i); } " : hub,
                "c[Hub] ? #(x#); " + dice.maybe(5, "if (x# == me) { print(me); } "),
                "");
    }

    private Part gather() {
        String use = dice.pick("", "", "print(x#); ", "print(head(x#)); ", "if (head(x#) == 0) { print(0); } ");
        String send = "c[Hub] ! #(" + dice.pick("me", "0", "1") + "); ";
        return new Part(
                dice.slips(15) ? "for (i in 1..N) { M[i] -> Hub: #(int); } " : "M[1..N] -> Hub: #(int); ",
                dice.slips(10) ? "for (i in 1..N) { c[M[i]] ? #; } " : "c[M[1..N]] ? #(x#); " + use,
                dice.slips(15) ? "either { " + send + "} or { } " : send,
                "");
    }

    private Part inTurn() {
        String test = dice.pick("either { ", "let x# = 1; if (x# > 0) { ");
        String answer =
                test + "c[Hub] ! #yes; } " + (test.startsWith("either") ? "or" : "else") + " { c[Hub] ! #no; } ";
        String leaves = dice.slips(6) ? "{ end; }" : ";";
        return dice.oneIn(3)
                ? new Part(
                        "for (i in 1..N) { M[i] -> Hub: #; Hub -> M[i]: #ok; } ",
                        "for (i in 1..N) { c[M[i]] ? #; c[M[i]] ! #ok; } ",
                        "c[Hub] ! #; c[Hub] ? #ok; ",
                        "")
                : new Part(
                        "for (i in 1..N) { Hub -> M[i]: #; choice { M[i] -> Hub: #yes; M[i] -> Hub: #no" + leaves
                                + " } } ",
                        "for (i in 1..N) { c[M[i]] ! #; choice { c[M[i]] ? #yes; c[M[i]] ? #no" + leaves + " } } ",
                        "c[Hub] ? #; " + answer,
                        "");
    }

    /** The first to bid wins, and may then speak to the others itself. */
    private Part election() {
        String rest = "M[(1..N) - {i}]";
        boolean greets = dice.oneIn(3);
        String fromWinner = "if (1..N != {me}) { exists { for (j in (1..N) - {me}) { c[M[j]] ? #hello; } } } ";
        return new Part(
                "exists { for (i in 1..N) { M[i] -> Hub: # { " + rest + " -> Hub: #; Hub -> M[i]: #won; "
                        + (dice.slips(8) ? "" : "Hub -> " + rest + ": #lost; ")
                        + (greets ? "M[i] -> " + rest + ": #hello; " : "") + "} } } ",
                "exists { for (i in 1..N) { c[M[i]] ? # { c[" + rest + "] ? #; c[M[i]] ! #won; c[" + rest
                        + "] ! #lost; } } } ",
                "c[Hub] ! #; choice { c[Hub] ? #won { " + (greets ? "c[M[(1..N) - {me}]] ! #hello; " : "")
                        + "} if (1..N != {me}) { c[Hub] ? #lost { " + (greets ? fromWinner : "") + "} } } ",
                "");
    }

    private Part allToAll() {
        String send = "c[M[(1..N) - {me}]] ! #; ";
        String receive = "c[M[(1..N) - {me}]] ? #; ";
        boolean gathers = dice.oneIn(2);
        String turns = "for (j in 1..N) { if (j == me) { " + (gathers ? receive : send) + "} else { c[M[j]] "
                + (gathers ? "!" : "?") + " #; } } ";
        return new Part(
                "for (i in 1..N) { " + (gathers ? "M[(1..N) - {i}] -> M[i]" : "M[i] -> M[(1..N) - {i}]") + ": #; } ",
                "",
                dice.slips(5) ? send + receive : turns,
                "");
    }

    private Part nobody() {
        String none = dice.pick("M[{}]", "M[(1..N) - (1..N)]");
        return dice.oneIn(2)
                ? new Part("Hub -> " + none + ": #; ", "c[" + none + "] ! #; ", "", "")
                : new Part(none + " -> Hub: #(int); ", "c[" + none + "] ? #(x#); print(x#); ", "", "");
    }

    private Part across() {
        if ("1..N".equals(others) && dice.oneIn(2)) {
            return new Part("for (i in 1..N) { M[i] -> W[i]: #; } ", "", "c[W[me]] ! #; ", "c[M[me]] ? #; ");
        }
        String toAll = "c[W[" + others + "]] ! #; ";
        return dice.oneIn(2)
                ? new Part(
                        "for (i in 1..N) { M[i] -> W[" + others + "]: #; } ",
                        "",
                        toAll,
                        "for (j in 1..N) { c[M[j]] ? #; } ")
                : new Part("for (i in " + others + ") { M[1..N] -> W[i]: #; } ", "", toAll, "c[M[1..N]] ? #; ");
    }

    /** The hub decides, and tells everyone. */
    private Part decision(Part yes, Part no) {
        boolean tellsOthers = others != null && !dice.slips(6);
        String tell = tellsOthers ? "Hub -> W[" + others + "]: %s; " : "";
        String send = "c[M[1..N]] ! %1$s; " + (tellsOthers ? "c[W[" + others + "]] ! %1$s; " : "");
        String hear = "choice { c[Hub] ? #yes { %s} c[Hub] ? #no { %s} } ";
        boolean onData = dice.oneIn(3);
        return new Part(
                        "choice { Hub -> M[1..N]: #yes { " + tell.formatted("#yes") + yes.global
                                + "} Hub -> M[1..N]: #no { " + tell.formatted("#no") + no.global + "} } ",
                        (onData ? "let x# = " + dice.between(0, 1) + "; if (x# == 0) { " : "either { ")
                                + send.formatted("#yes") + yes.hub + (onData ? "} else { " : "} or { ")
                                + send.formatted("#no") + no.hub + "} ",
                        hear.formatted(yes.m, no.m),
                        hear.formatted(yes.w, no.w))
                .replace("#", "l" + labels++);
    }

    /** The hub picks a member. A process has no choice over a set, so it takes the first and stops. */
    private Part appointment() {
        String rest = dice.slips(4) ? "M[{}]" : "M[(1..N) - {i}]";
        return new Part(
                "choice { for (i in 1..N) { Hub -> M[i]: you { Hub -> " + rest
                        + ": another; M[i] -> Hub: thanks; } } } ",
                "for (i in 1..N) { c[M[i]] ! you; c[" + rest + "] ! another; c[M[i]] ? thanks; end; } ",
                "choice { c[Hub] ? you { c[Hub] ! thanks; } if (1..N != {me}) { c[Hub] ? another; } } ",
                "");
    }

    private String processes(Part script) {
        boolean isTyped = !dice.oneIn(4);
        boolean isTwice = others == null && !script.hub.contains("end;") && dice.oneIn(4);
        String text =
                dice.pick("process", "process", "service") + " Lead(c" + (isTyped ? dice.maybe(3, ": P[Hub]") : "")
                        + ") { " + script.hub + "}\nprocess Play<me>(c) { " + script.m + "}\n"
                        + (others == null ? "" : "process Help<me>(c) { " + script.w + "}\n");
        String first = "Play<i>(s[M[i]]); ";
        String second = "Play<i>(t[M[i]]); ";
        String play = !isTwice
                ? first
                : dice.slips(2) ? "either { " + first + second + "} or { " + second + first + "} " : first + second;
        String members = "for (i in 1..N) { { " + PlantedFaults.IN_MEMBER + play + "} } ";
        String hubs = isTwice
                ? dice.pick("Lead(s[Hub]); Lead(t[Hub]); ", "{ Lead(s[Hub]); Lead(t[Hub]); } ")
                : "Lead(s[Hub]); ";
        String sort = isTyped ? ": P; " : "; ";
        return text + "system Main {\n  " + PlantedFaults.IN_SYSTEM + "new s" + sort + (isTwice ? "new t" + sort : "")
                + "\n  par { " + hubs + (dice.slips(7) ? "{ " + members + "} " : members)
                + (others == null ? "" : "for (i in " + others + ") { Help<i>(s[W[i]]); } ") + PlantedFaults.IN_PAR
                + "}\n}\n";
    }
}
