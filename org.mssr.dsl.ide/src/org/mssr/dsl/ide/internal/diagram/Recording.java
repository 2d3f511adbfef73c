package org.mssr.dsl.ide.internal.diagram;

import com.google.common.base.Splitter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;

/** What happened in a running session, as a sequence diagram. Of too many events it keeps the first and the last. */
public final class Recording {
    private static final int LONGEST_LABEL = 60;
    private static final int MOST_LINES_OF_A_REASON = 16;
    private static final Pattern ONE_ROW = Pattern.compile("\\S.{0,89}(?=\\s|$)|\\S.{0,89}");

    /** Nothing that XML forbids, or that would break a line. */
    private static final Pattern UNPRINTABLE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\uFFFE\\uFFFF\\u202A-\\u202E]");

    private final String protocol;
    private final Span header;
    private final long mostEvents;
    private final List<Sequence.Item> first = new ArrayList<>();
    private final Deque<Sequence.Item> last = new ArrayDeque<>();
    private long events;
    private boolean hasFailed;

    public Recording(String protocol, Span header, long mostEvents) {
        this.protocol = protocol;
        this.header = header;
        this.mostEvents = mostEvents;
    }

    public void message(String from, String to, String label, List<String> payload) {
        String text = label + (payload.isEmpty() ? "" : "(" + String.join(", ", payload) + ")");
        add(arrow(from, to, text, Sequence.Accent.NONE));
    }

    public void left(String role) {
        add(arrow(role, role, "left", Sequence.Accent.GONE));
    }

    /** {@code role} is null if the whole session failed. */
    public void failed(String role, String reason) {
        hasFailed |= role == null;
        List<Sequence.Item> items = new ArrayList<>();
        if (role != null) {
            items.add(arrow(role, role, "failed", Sequence.Accent.STUCK));
        }
        List<String> rows = Splitter.onPattern("\\R")
                .splitToStream(reason)
                .flatMap(line -> ONE_ROW.matcher(printable(line)).results().map(MatchResult::group))
                .limit(MOST_LINES_OF_A_REASON + 1L)
                .toList();
        for (int row = 0; row < rows.size(); row++) {
            items.add(new Sequence.Note(row < MOST_LINES_OF_A_REASON ? rows.get(row) : "...", null));
        }
        String title = (role == null ? "the session" : shortened(role)) + " failed";
        add(new Sequence.Frame(title, "", Sequence.Accent.STUCK, List.of(items), null));
    }

    private static Sequence.Arrow arrow(String from, String to, String text, Sequence.Accent accent) {
        return new Sequence.Arrow(printable(from), printable(to), shortened(text), accent, null);
    }

    private void add(Sequence.Item item) {
        (++events <= mostEvents / 2 ? first : last).add(item);
        if (events > mostEvents) {
            last.removeFirst();
        }
    }

    /** How many events the diagram does not show. */
    public long leftOut() {
        return events - first.size() - last.size();
    }

    public Diagram diagram(String name) {
        List<Sequence.Item> items = new ArrayList<>(first);
        String gap = Words.count(leftOut(), "event") + " left out";
        if (leftOut() > 0 || events == 0) {
            items.add(new Sequence.Note(events == 0 ? "nothing happened" : "... " + gap + " ...", null));
        }
        items.addAll(last);
        // A DOT graph has no notes.
        String title = "recording of " + shortened(protocol) + (hasFailed ? ", which failed" : "")
                + (leftOut() > 0 ? " (" + gap + ")" : "");
        Sequence sequence = new Sequence(title, lanesOf(items), List.of(), items);
        return new Diagram(
                name, header, () -> SequenceLayout.of(sequence), () -> Mermaid.of(sequence), () -> Dot.of(sequence));
    }

    /** In the order in which they appear. A note needs a lane to stand over. */
    private List<String> lanesOf(List<Sequence.Item> items) {
        Set<String> lanes = new LinkedHashSet<>();
        new Sequence("", List.of(), List.of(), items).everyItem().forEach(item -> {
            if (item instanceof Sequence.Arrow arrow) {
                lanes.addAll(List.of(arrow.from(), arrow.to()));
            }
        });
        return lanes.isEmpty() ? List.of(shortened(protocol)) : List.copyOf(lanes);
    }

    private static String shortened(String text) {
        boolean fits = text.codePointCount(0, text.length()) <= LONGEST_LABEL;
        return printable(fits ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_LABEL - 3)) + "...");
    }

    private static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll(" ");
    }
}
