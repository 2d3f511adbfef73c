package org.mssr.dsl.tests.theory;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes a role of a random program with families unreliable, and writes most of the branches that this calls for. */
final class Mortality {
    private static final String INDEX = "(?:\\[([^]]*)])?";
    private static final String LABEL = "(\\w+)(?:\\(([^)]*)\\))?;";

    private Mortality() {}

    static String add(String program, Dice dice) {
        String role = dice.oneIn(8) ? "Hub" : program.contains(", W[") && dice.oneIn(3) ? "W" : "M";
        // A count of members would drift without end once they can leave unnoticed.
        String text = unreliable(role, program.replace("gone", "left").replaceAll("k [+-] \\d>", "k>"));
        if (text.contains("protocol Private") && !dice.oneIn(4)) {
            text = unreliable(dice.pick("Asker", "Teller"), text);
        }
        if ("M".equals(role) && dice.oneIn(2)) {
            String statics = dice.pick("<A, B, k>", "<A - {i}, B - {i}, k>");
            String race = "exists { for (i in " + dice.pick("1..N", "1..N", "A") + ") { ";
            text = text.replaceAll(
                            "exists \\{ (?=\n.*-> Hub)", race + "M[i] -> Hub: gone { continue Run" + statics + "; } } ")
                    .replaceAll("exists \\{ (?=\n.*c\\[M)", race + "c[M[i]] ? gone { Run" + statics + "(c); } } ");
        }
        return text;
    }

    private static String unreliable(String role, String program) {
        String text = program.replaceFirst("(roles [^;]*?)\\b(" + role + "[\\[,;])", "$1unreliable $2");
        text = withGone(text, "(" + role + INDEX + " -> \\w+(?:\\[[^]]*])?:) " + LABEL, false);
        return withGone(text, "(\\b(?:[ctp]|p\\[Asker])\\[" + role + INDEX + "] \\?) " + LABEL, true);
    }

    private static String withGone(String text, String message, boolean isProcess) {
        return Pattern.compile(message)
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(choiceOf(found, isProcess)));
    }

    /** The groups are the message up to its label, the sender's index, the label and the payload. */
    private static String choiceOf(MatchResult message, boolean isProcess) {
        String gone = " " + message.group(1) + " gone;";
        if (message.group(3).matches("l\\d+(yes|no)")) {
            return message.group() + (message.group(3).endsWith("yes") ? gone : "");
        }
        String index = message.group(2);
        String choice = "choice { " + message.group() + gone + " }";
        boolean mayBeEmpty = index != null && !index.matches("i\\d*|j|o|me|each|1\\.\\.[NKZ]");
        return (mayBeEmpty ? "if (" + index + " != {}) { " + choice + " }" : choice)
                + (isProcess && message.group(4) != null
                        ? " let " + message.group(4) + (index == null ? " = 0;" : " = [0];")
                        : "");
    }
}
