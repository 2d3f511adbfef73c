package org.mssr.dsl.ide.internal.diagram;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Span;

/** A drawing that is laid out already, for any surface to paint in order. Text is monospaced, so its size is known. */
public record Picture(String title, double width, double height, List<Shape> shapes, List<Link> links) {
    public static final double FONT_SIZE = 13;
    public static final double CHARACTER_WIDTH = 7.9;
    public static final double LINE_HEIGHT = 17;
    private static final double HEAD = 8;

    /** The colours, as red, green and blue. */
    public enum Ink {
        PAPER(0xFFFFFF),
        LINE(0x24292F),
        FAINT(0x8C959F),
        BOX(0xEAEEF2),
        RACE(0xB35900),
        RACE_BOX(0xFFF1DB),
        STUCK(0xCF222E),
        STUCK_BOX(0xFFEBE9);

        public final int rgb;

        Ink(int rgb) {
            this.rgb = rgb;
        }
    }

    /** One thing to paint. */
    public sealed interface Shape {}

    /** A rectangle. Either ink may be null. */
    public record Box(double x, double y, double width, double height, double radius, Ink fill, Ink outline)
            implements Shape {}

    /** A line through points given as x, y, x, y and so on. */
    public record Path(List<Double> points, Ink ink, boolean isDashed, boolean isThick) implements Shape {}

    /** A filled polygon. */
    public record Polygon(List<Double> points, Ink ink) implements Shape {}

    /** One line of text, by its top left corner. */
    public record Text(double x, double y, String text, Ink ink) implements Shape {
        public double width() {
            return widthOf(text);
        }
    }

    /** An area that stands for a statement. */
    public record Link(double x, double y, double width, double height, Span span) {}

    public Optional<Link> linkAt(double x, double y) {
        return links.stream()
                .filter(link -> link.x <= x && x < link.x + link.width && link.y <= y && y < link.y + link.height)
                .findFirst();
    }

    /** East Asian characters take two cells. */
    static double widthOf(String text) {
        return text.codePoints()
                        .map(character -> character >= 0x1100 && !(character >= 0x1E00 && character < 0x2E80) ? 2 : 1)
                        .sum()
                * CHARACTER_WIDTH;
    }

    /** A path, and a head at its last point. */
    static List<Shape> arrow(Path path) {
        List<Double> points = path.points;
        double x = points.get(points.size() - 2);
        double y = points.get(points.size() - 1);
        double angle = Math.atan2(y - points.get(points.size() - 3), x - points.get(points.size() - 4));
        List<Double> head = new ArrayList<>(List.of(x, y));
        for (double side : List.of(-0.45, 0.45)) {
            head.addAll(List.of(x - HEAD * Math.cos(angle + side), y - HEAD * Math.sin(angle + side)));
        }
        return List.of(path, new Polygon(head, path.ink));
    }
}
