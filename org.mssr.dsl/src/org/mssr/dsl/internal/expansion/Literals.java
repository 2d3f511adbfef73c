package org.mssr.dsl.internal.expansion;

import com.google.common.primitives.Longs;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;

/** Reads number and string tokens. */
final class Literals {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(u[0-9a-fA-F]{4}|.)");

    private Literals() {}

    static Object number(String text, Origin origin) {
        String digits = text.replace(" ", "");
        Number value = digits.matches("-?\\d+") ? (Number) Longs.tryParse(digits) : (Number) Double.valueOf(digits);
        if (value == null || Double.isInfinite(value.doubleValue())) {
            throw new Failure(Diagnostic.error(
                    Code.EVALUATION, origin, "this number does not fit in " + (value == null ? "an int" : "a real")));
        }
        return value;
    }

    static String string(String token) {
        return ESCAPE.matcher(token.substring(1, token.length() - 1)).replaceAll(escape -> {
            String code = escape.group(1);
            int simple = "nrtbf".indexOf(code);
            char character = code.length() > 1
                    ? (char) Integer.parseInt(code.substring(1), 16)
                    : simple >= 0 ? "\n\r\t\b\f".charAt(simple) : code.charAt(0);
            return Matcher.quoteReplacement(String.valueOf(character));
        });
    }
}
