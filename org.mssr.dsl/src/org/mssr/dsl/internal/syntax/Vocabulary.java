package org.mssr.dsl.internal.syntax;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The lexer's token types, by the names that the grammar gives them. */
final class Vocabulary {
    private final Map<String, Integer> types = new HashMap<>();
    private final Map<Integer, String> keywords = new HashMap<>();
    private final BitSet hidden = new BitSet();

    Vocabulary(Map<Integer, String> tokenNames) {
        tokenNames.forEach((type, name) -> {
            types.put(name, type);
            if (name.startsWith("'")) {
                keywords.put(type, name.substring(1, name.length() - 1));
            }
        });
        Stream.of("WS", "ML_COMMENT", "SL_COMMENT").forEach(rule -> hidden.set(terminal(rule)));
    }

    int terminal(String rule) {
        return types.get("RULE_" + rule);
    }

    int keyword(String text) {
        return types.get("'" + text + "'");
    }

    /** Null if the type is no keyword. */
    String spelling(int type) {
        return keywords.get(type);
    }

    boolean isHidden(int type) {
        return hidden.get(type);
    }
}
