package org.mssr.dsl.ide.internal.diagram;

import java.util.List;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Span;

/** A sequence diagram before layout. {@code groups} are runs of neighbouring lanes that belong to one thread. */
record Sequence(String title, List<String> lanes, List<List<String>> groups, List<Item> items) {
    /** How something stands out. */
    enum Accent {
        NONE,
        RACE,
        STUCK,
        /** An arrow for the news that an unreliable role has left. */
        GONE;

        /** Whether an arrow stands for no message. */
        boolean isDashed() {
            return this == STUCK || this == GONE;
        }
    }

    /** What takes up a stretch of the time axis. */
    sealed interface Item {}

    /** A message, or a wait. */
    record Arrow(String from, String to, String text, Accent accent, Span span) implements Item {}

    /** A remark across the lanes. {@code span} is null if it is about no statement. */
    record Note(String text, Span span) implements Item {}

    /** A box around items. Several sections are alternatives, parted by {@code divider}. */
    record Frame(String title, String divider, Accent accent, List<List<Item>> sections, Span span) implements Item {}

    Stream<Item> everyItem() {
        return within(items);
    }

    private static Stream<Item> within(List<Item> items) {
        return items.stream()
                .flatMap(item -> Stream.concat(
                        Stream.of(item),
                        item instanceof Frame frame
                                ? frame.sections.stream().flatMap(Sequence::within)
                                : Stream.empty()));
    }
}
