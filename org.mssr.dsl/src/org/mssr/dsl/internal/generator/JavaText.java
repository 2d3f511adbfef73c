package org.mssr.dsl.internal.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps users' text from acting as code, and keeps the output ASCII so that it compiles under any encoding. */
final class JavaText {
    private static final int WIDTH = 100;

    private JavaText() {}

    /** Text for a documentation comment. What stands in backticks is set as code. */
    static String doc(String text) {
        StringBuilder out = new StringBuilder();
        text.codePoints().forEach(character -> {
            if (character == '\n' || character >= ' ' && character < 127 && "<>&@\\/*{}".indexOf(character) < 0) {
                out.append((char) character);
            } else if (Character.isISOControl(character) || !Character.isDefined(character)) {
                out.append(' ');
            } else {
                int named = "<>&".indexOf(character);
                out.append(named >= 0 ? List.of("&lt;", "&gt;", "&amp;").get(named) : "&#" + character + ";");
            }
        });
        return out.toString().replaceAll("`([\\w .,:()\\[\\]]+)`", "{@code $1}");
    }

    /** A documentation comment from paragraphs that are safe already. Empty ones are left out. */
    static String comment(List<String> paragraphs) {
        List<String> lines = new ArrayList<>();
        for (String paragraph : paragraphs.stream()
                .flatMap(text -> Stream.of(text.split("\n\n+")))
                .toList()) {
            if (paragraph.isBlank()) {
                continue;
            }
            boolean isVerbatim = paragraph.startsWith("<pre>");
            String text = lines.isEmpty() || isVerbatim ? paragraph : "<p>" + paragraph;
            if (!lines.isEmpty()) {
                lines.add("");
            }
            text.lines().forEach(line -> lines.addAll(isVerbatim ? List.of(line) : wrap(line)));
        }
        return lines.size() == 1
                ? "/** " + lines.get(0) + " */"
                : lines.stream()
                        .map(line -> (" * " + line).stripTrailing())
                        .collect(Collectors.joining("\n", "/**\n", "\n */"));
    }

    private static List<String> wrap(String line) {
        List<String> lines = new ArrayList<>(List.of(""));
        for (String word : line.split(" ")) {
            String last = lines.get(lines.size() - 1);
            if (last.length() + word.length() >= WIDTH && !last.isEmpty()) {
                lines.add(word);
            } else {
                lines.set(lines.size() - 1, last.isEmpty() ? word : last + " " + word);
            }
        }
        return lines;
    }

    /** A list in parentheses: on one line if it is short, and otherwise one item a line. */
    static String parenthesised(List<String> items) {
        String line = String.join(", ", items);
        return line.length() <= WIDTH * 2 / 3
                ? "(" + line + ")"
                : "(\n        " + String.join(",\n        ", items) + ")";
    }

    static String literal(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }

    /** The finished text of a file. */
    static String file(CharSequence code) {
        StringBuilder out = new StringBuilder();
        code.toString().lines().forEach(line -> {
            for (char character : line.stripTrailing().toCharArray()) {
                out.append(character < 127 ? String.valueOf(character) : String.format("\\u%04x", (int) character));
            }
            out.append('\n');
        });
        return out.toString();
    }
}
