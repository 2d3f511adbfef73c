package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.ide.internal.diagram.Picture.Ink;
import org.mssr.dsl.internal.diagnostics.Span;

/** Lays out a sequence diagram. Each text has a row to itself, so no two can overlap. */
final class SequenceLayout {
    private static final double MARGIN = 12;
    private static final double INSET = 9;
    private static final double GAP = 14;
    private static final double ROW = Picture.LINE_HEIGHT + 6;

    private final Sequence sequence;
    private final Map<String, Integer> laneNumbers = new HashMap<>();
    private final double[] centres;
    private final List<Picture.Shape> back = new ArrayList<>();
    private final List<Picture.Shape> front = new ArrayList<>();
    private final List<Picture.Link> links = new ArrayList<>();
    private double width;
    private double y = MARGIN;

    private SequenceLayout(Sequence sequence) {
        this.sequence = sequence;
        sequence.lanes().forEach(lane -> laneNumbers.put(lane, laneNumbers.size()));
        this.centres = new double[sequence.lanes().size()];
    }

    static Picture of(Sequence sequence) {
        SequenceLayout layout = new SequenceLayout(sequence);
        layout.placeLanes();
        double top = layout.drawHeads();
        layout.draw(sequence.items(), 0, Ink.PAPER);
        for (double centre : layout.centres) {
            layout.back.add(new Picture.Path(List.of(centre, top, centre, layout.y + GAP), Ink.FAINT, false, false));
        }
        layout.back.addAll(layout.front);
        return new Picture(sequence.title(), layout.width, layout.y + GAP + MARGIN, layout.back, layout.links);
    }

    private void placeLanes() {
        double edge = MARGIN + INSET * depthOf(sequence.items()) + GAP;
        ListMultimap<Integer, Sequence.Arrow> byRightEnd = ArrayListMultimap.create();
        Iterables.filter(sequence.everyItem().toList(), Sequence.Arrow.class).forEach(arrow -> {
            int from = laneNumbers.get(arrow.from());
            int to = laneNumbers.get(arrow.to());
            byRightEnd.put(from == to ? from + 1 : Math.max(from, to), arrow);
        });
        double right = edge - GAP;
        for (int lane = 0; lane <= centres.length; lane++) {
            double half = lane < centres.length ? headWidth(lane) / 2 : 0;
            double centre = right + GAP + half;
            for (Sequence.Arrow arrow : byRightEnd.get(lane)) {
                centre = Math.max(
                        centre,
                        centres[Math.min(laneNumbers.get(arrow.from()), laneNumbers.get(arrow.to()))]
                                + Picture.widthOf(arrow.text())
                                + 2 * GAP);
            }
            if (lane < centres.length) {
                centres[lane] = centre;
            }
            right = centre + half;
        }
        double widestText = sequence.everyItem()
                .mapToDouble(item -> Picture.widthOf(
                        item instanceof Sequence.Frame frame
                                ? frame.title()
                                : item instanceof Sequence.Note note ? note.text() : ""))
                .max()
                .orElse(0);
        width = Math.max(right - GAP, edge + Math.max(widestText, Picture.widthOf(sequence.title()))) + edge;
    }

    private double headWidth(int lane) {
        return Math.max(
                        Picture.widthOf(sequence.lanes().get(lane)),
                        sequence.groups().isEmpty() ? 0 : Picture.widthOf("thread"))
                + GAP;
    }

    private static int depthOf(List<Sequence.Item> items) {
        return items.stream()
                .mapToInt(item -> item instanceof Sequence.Frame frame
                        ? 1
                                + frame.sections().stream()
                                        .mapToInt(SequenceLayout::depthOf)
                                        .max()
                                        .orElse(0)
                        : 0)
                .max()
                .orElse(0);
    }

    /** Returns where the lifelines start. */
    private double drawHeads() {
        front.add(new Picture.Text(MARGIN, y, sequence.title(), Ink.LINE));
        y += ROW + 4;
        for (List<String> group : sequence.groups()) {
            int first = laneNumbers.get(group.get(0));
            int last = laneNumbers.get(group.get(group.size() - 1));
            double left = centres[first] - headWidth(first) / 2 - 4;
            back.add(new Picture.Box(
                    left, y, centres[last] + headWidth(last) / 2 + 4 - left, 2 * ROW + 4, 4, null, Ink.FAINT));
            front.add(new Picture.Text(left + 5, y + 3, "thread", Ink.FAINT));
        }
        y += sequence.groups().isEmpty() ? 0 : ROW;
        for (int lane = 0; lane < centres.length; lane++) {
            String name = sequence.lanes().get(lane);
            front.add(new Picture.Box(
                    centres[lane] - headWidth(lane) / 2, y, headWidth(lane), ROW, 4, Ink.BOX, Ink.LINE));
            front.add(new Picture.Text(centres[lane] - Picture.widthOf(name) / 2, y + 3, name, Ink.LINE));
        }
        y += ROW + GAP;
        return y - GAP;
    }

    private void draw(List<Sequence.Item> items, int depth, Ink ground) {
        double left = MARGIN + INSET * depth;
        for (Sequence.Item item : items) {
            if (item instanceof Sequence.Arrow arrow) {
                drawArrow(arrow, ground);
            } else if (item instanceof Sequence.Note note) {
                link(left + INSET, Picture.widthOf(note.text()), Picture.LINE_HEIGHT, note.span());
                label(left + INSET, note.text(), Ink.LINE, Ink.BOX);
                y += ROW;
            } else {
                drawFrame((Sequence.Frame) item, depth, ground);
            }
        }
    }

    private void drawArrow(Sequence.Arrow arrow, Ink ground) {
        double from = centres[laneNumbers.get(arrow.from())];
        double to = centres[laneNumbers.get(arrow.to())];
        Ink ink = inkOf(arrow.accent(), Ink.LINE);
        label(to < from ? from - GAP - Picture.widthOf(arrow.text()) : from + GAP, arrow.text(), ink, ground);
        link(
                Math.min(from, to),
                Math.max(Math.abs(to - from), Picture.widthOf(arrow.text()) + GAP),
                ROW + 3,
                arrow.span());
        double line = y + Picture.LINE_HEIGHT + 2;
        List<Double> points = from == to
                ? List.of(from, line, from + 2 * GAP, line, from + 2 * GAP, line + GAP, to, line + GAP)
                : List.of(from, line, to, line);
        front.addAll(Picture.arrow(
                new Picture.Path(points, ink, arrow.accent().isDashed(), arrow.accent() != Sequence.Accent.NONE)));
        y = points.get(points.size() - 1) + 9;
    }

    private void drawFrame(Sequence.Frame frame, int depth, Ink outside) {
        double left = MARGIN + INSET * depth;
        double top = y;
        int position = back.size();
        Ink ink = inkOf(frame.accent(), Ink.FAINT);
        Ink ground = frame.accent() == Sequence.Accent.NONE
                ? outside
                : frame.accent() == Sequence.Accent.RACE ? Ink.RACE_BOX : Ink.STUCK_BOX;
        for (int section = 0; section < frame.sections().size(); section++) {
            if (section > 0) {
                front.add(new Picture.Path(List.of(left, y, width - left, y), ink, true, false));
            }
            y += 3;
            if (section == 0) {
                link(left + 5, Picture.widthOf(frame.title()), Picture.LINE_HEIGHT, frame.span());
            }
            label(left + 5, section == 0 ? frame.title() : frame.divider(), inkOf(frame.accent(), Ink.LINE), ground);
            y += ROW - 2;
            draw(frame.sections().get(section), depth + 1, ground);
        }
        back.add(position, new Picture.Box(left, top, width - 2 * left, y - top, 3, ground, ink));
        y += INSET;
    }

    private void link(double x, double linkWidth, double height, Span span) {
        if (span != null) {
            links.add(new Picture.Link(x, y, linkWidth, height, span));
        }
    }

    /** With a patch behind it, so that no lifeline runs through the text. */
    private void label(double x, String text, Ink ink, Ink ground) {
        front.add(new Picture.Box(x - 2, y, Picture.widthOf(text) + 4, Picture.LINE_HEIGHT, 2, ground, null));
        front.add(new Picture.Text(x, y, text, ink));
    }

    private static Ink inkOf(Sequence.Accent accent, Ink plain) {
        return accent == Sequence.Accent.STUCK ? Ink.STUCK : accent == Sequence.Accent.RACE ? Ink.RACE : plain;
    }
}
