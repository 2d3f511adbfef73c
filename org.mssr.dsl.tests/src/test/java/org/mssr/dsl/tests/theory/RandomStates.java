package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.List;

/** Protocols drawn straight from the grammar, with no plan behind them. Many are wrong, each in its own way. */
final class RandomStates {
    private final Dice dice;

    /** Whether a process can play Hub by following the text: it is in each message, and never chooses. */
    private final boolean isPlayable;

    private final boolean hasOthers;

    private RandomStates(Dice dice) {
        this.dice = dice;
        isPlayable = dice.oneIn(3);
        hasOthers = !isPlayable && dice.oneIn(3);
    }

    static String any(Dice dice) {
        return new RandomStates(dice).program();
    }

    private String program() {
        String body = "continue Run<" + dice.pick("{}", "1..N") + ", 0>;\n  state Run<S, k> { "
                + branching(List.of(), 1) + "}\n  state Own<S, k, o> { " + branching(List.of("o"), 0) + "}\n";
        if (isPlayable) {
            return dice.oneIn(4) ? HubText.localType(body) : HubText.processes(body, dice) + system();
        }
        String roles = "roles Hub, M[1..N]" + (hasOthers ? ", Log, W[1..N]" : "") + ";\n  ";
        return dice.oneIn(4)
                ? "protocol T<Z> {\n  " + (roles + body).replace("1..N", "1..Z") + "}\nprotocol P = T<N>;\n"
                : "protocol P {\n  " + roles + body + "}\n";
    }

    private String system() {
        String asks =
                dice.repeat(1, 2, () -> "c[Hub] ! " + label() + "; " + dice.maybe(3, "c[Hub] ? " + label() + "; "));
        return "service Play(c) { " + dice.pick(asks, asks + "Play(c); ", "either { " + asks + "Play(c); } or { } ")
                + "}\nsystem Main { new s; par { Lead(s[Hub]); for (i in 1..N) { Play(s[M[i]]); } } }\n";
    }

    private String label() {
        return dice.pick("a", "b");
    }

    private String set(List<String> indices) {
        String set = dice.pick("S", "S", "(1..N)", "(1..N)", "((1..N) - S)");
        if (indices.isEmpty() || dice.oneIn(2)) {
            return set;
        }
        String index = "{" + dice.pick(indices) + "}";
        return dice.pick("(" + set + " - " + index + ")", "(" + set + " + " + index + ")", index);
    }

    private String condition(List<String> indices) {
        if (indices.isEmpty() || dice.oneIn(2)) {
            return dice.pick(
                    "k == " + dice.between(0, 3), set(indices) + dice.pick(" == ", " != ") + dice.pick("{}", "S"));
        }
        return dice.pick(indices) + dice.pick(" in " + set(indices), " == " + indices.get(0), " != " + indices.get(0));
    }

    private String branching(List<String> indices, int depth) {
        boolean isRace = isPlayable || !dice.oneIn(3);
        String set = set(indices);
        String branches = branch(isRace, set, "a", indices, depth)
                + (dice.oneIn(2) ? branch(isRace, dice.oneIn(2) ? set : set(indices), "b", indices, depth) : "");
        String text = (isRace ? "exists { " : "choice { ") + branches + "} ";
        return "(1..N)".equals(set) || dice.slips(15)
                ? text
                : "if (" + set + " != {}) { " + text + "} else { "
                        + (dice.oneIn(2)
                                ? "end; "
                                : "Hub -> M[1..N]: reset; continue Run<" + dice.pick("1..N", "{}") + ", k>; ")
                        + "} ";
    }

    private String branch(boolean isRace, String set, String label, List<String> indices, int depth) {
        if (dice.oneIn(isRace ? 12 : 2)) {
            return (isRace ? "M[" + set + "] -> Hub: " : "Hub -> M[" + set + "]: ") + label + " { "
                    + rest(indices, depth) + "} ";
        }
        String index = "i" + indices.size();
        List<String> inner = new ArrayList<>(indices);
        inner.add(index);
        return "for (" + index + " in " + set + ") { "
                + (isRace ? "M[" + index + "] -> Hub: " : "Hub -> M[" + index + "]: ") + label + " { "
                + rest(inner, depth) + "} } ";
    }

    private String rest(List<String> indices, int depth) {
        String messages = dice.oneIn(2) ? "" : dice.repeat(1, 2, () -> message(indices));
        return messages
                + switch (dice.between(0, depth == 0 ? 3 : 5)) {
                    case 4 -> branching(indices, depth - 1);
                    case 5 ->
                        "if (" + condition(indices) + ") { " + rest(indices, 0) + "} else { " + rest(indices, 0) + "} ";
                    default -> jump(indices);
                };
    }

    private String message(List<String> indices) {
        String index = indices.isEmpty() || dice.oneIn(3) ? set(indices) : dice.pick(indices);
        String member = (hasOthers && dice.oneIn(3) ? "W[" : "M[") + index + "]";
        String peer = hasOthers && dice.oneIn(3) ? "Log" : "Hub";
        if (!isPlayable && !indices.isEmpty() && dice.oneIn(6)) {
            String speaker = dice.pick(indices);
            return "M[" + speaker + "] -> M[" + set(indices) + " - {" + speaker + "}]: " + label() + "; ";
        } else if (dice.oneIn(8)) {
            return "for (each in " + set(indices) + ") { Hub -> M[each]: c; M[each] -> Hub: d; } ";
        }
        return (dice.oneIn(3) ? member + " -> " + peer : peer + " -> " + member) + ": " + label() + "; ";
    }

    private String jump(List<String> indices) {
        String statics = set(indices) + ", " + dice.pick("k", "k", "0", "(k + 1) % " + dice.between(2, 4));
        return dice.oneIn(12)
                ? "end; "
                : indices.isEmpty() || !dice.oneIn(4)
                        ? "continue Run<" + statics + ">; "
                        : "continue Own<" + statics + ", " + dice.pick(indices) + ">; ";
    }
}
