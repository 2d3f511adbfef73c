package org.mssr.dsl.tests.theory;

/** Rewrites the statements and states of a protocol, in which Hub has a part in each message, as Hub's own. */
final class HubText {
    private HubText() {}

    static String localType(String body) {
        return "local Part {\n  " + actions(body, "$1") + "}\n";
    }

    /** The first is {@code Lead}. Each jump has to be the last statement on its path. */
    static String processes(String body, Dice dice) {
        String keyword = dice.slips(10) ? "process" : "service";
        String calls = actions(body, "c[$1]").replaceAll("continue (\\w+<[^;]*>);", "$1(c);");
        int states = calls.indexOf("\n  state ");
        return keyword + " Lead(c) { " + calls.substring(0, states) + " }"
                + calls.substring(states).replaceAll("  state (\\w+<[^>]*>)", keyword + " $1(c)");
    }

    private static String actions(String body, String peer) {
        return body.replaceAll("(M\\[[^]]*]|Clock) -> Hub:", peer + " ?")
                .replaceAll("Hub -> (M\\[[^]]*]):", peer + " !");
    }
}
