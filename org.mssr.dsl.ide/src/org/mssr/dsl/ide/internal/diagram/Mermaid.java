package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes diagrams as Mermaid text. Users' names are only ever labels, never identifiers. */
final class Mermaid {
    private final List<String> lanes;
    private final StringBuilder out = new StringBuilder("sequenceDiagram\n");

    private Mermaid(List<String> lanes) {
        this.lanes = lanes;
    }

    static String of(Sequence sequence) {
        Mermaid writer = new Mermaid(sequence.lanes());
        for (String lane : sequence.lanes()) {
            Optional<List<String>> group = sequence.groups().stream()
                    .filter(thread -> thread.contains(lane))
                    .findFirst();
            group.filter(thread -> thread.get(0).equals(lane)).ifPresent(thread -> writer.line(1, "box thread"));
            writer.line(1, "participant " + writer.id(lane) + " as " + escape(lane));
            group.filter(thread -> Iterables.getLast(thread).equals(lane)).ifPresent(thread -> writer.line(1, "end"));
        }
        writer.write(sequence.items(), 1);
        return writer.out.toString();
    }

    private void write(List<Sequence.Item> items, int depth) {
        if (items.isEmpty() && depth > 1) {
            write(List.of(new Sequence.Note("nothing", null)), depth);
        }
        for (Sequence.Item item : items) {
            if (item instanceof Sequence.Arrow arrow) {
                line(
                        depth,
                        id(arrow.from()) + (arrow.accent().isDashed() ? "--x" : "->>") + id(arrow.to()) + ": "
                                + escape(arrow.text()));
            } else if (item instanceof Sequence.Note note) {
                line(
                        depth,
                        "Note over p0" + (lanes.size() > 1 ? ",p" + (lanes.size() - 1) : "") + ": "
                                + escape(note.text()));
            } else {
                write((Sequence.Frame) item, depth);
            }
        }
    }

    private void write(Sequence.Frame frame, int depth) {
        boolean isTinted = frame.accent() != Sequence.Accent.NONE;
        if (isTinted) {
            line(depth, frame.accent() == Sequence.Accent.RACE ? "rect rgb(255, 241, 219)" : "rect rgb(255, 235, 233)");
        }
        String opening = frame.title().startsWith("loop ")
                ? "loop " + escape(frame.title().substring("loop ".length()))
                : "alt " + escape(frame.title());
        for (int section = 0; section < frame.sections().size(); section++) {
            line(depth, section == 0 ? opening : "else " + frame.divider());
            write(frame.sections().get(section), depth + 1);
        }
        IntStream.range(0, isTinted ? 2 : 1).forEach(closing -> line(depth, "end"));
    }

    private String id(String lane) {
        return "p" + lanes.indexOf(lane);
    }

    private void line(int depth, String text) {
        out.append("  ".repeat(depth)).append(text).append('\n');
    }

    static String of(StateMachine machine) {
        StringBuilder out =
                new StringBuilder("stateDiagram-v2\n  classDef race fill:#fff1db,stroke:#b35900\n  [*] --> s0\n");
        for (int number = 0; number < machine.nodes().size(); number++) {
            StateMachine.Node node = machine.nodes().get(number);
            out.append(
                    "  state \"" + (node.name().isEmpty() ? "#160;" : escape(node.name())) + "\" as s" + number + "\n");
            out.append(node.isRace() ? "  class s" + number + " race\n" : "")
                    .append(node.mayStop() ? "  s" + number + " --> [*]\n" : "");
        }
        if (!machine.caption().isEmpty()) {
            out.append("  note left of s0: " + escape(machine.caption()) + "\n");
        }
        machine.links()
                .forEach(link -> out.append("  s" + link.from() + " --> s" + link.to() + ": "
                        + link.lines().stream().map(Mermaid::escape).collect(Collectors.joining("<br>")) + "\n"));
        return out.toString();
    }

    private static String escape(String text) {
        return Pattern.compile("[^\\p{L}\\p{N} _.,()\\[\\]!?+=-]")
                .matcher(text)
                .replaceAll(found -> "#" + found.group().codePointAt(0) + ";");
    }
}
