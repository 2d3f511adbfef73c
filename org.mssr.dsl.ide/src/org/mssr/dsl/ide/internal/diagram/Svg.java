package org.mssr.dsl.ide.internal.diagram;

import com.google.common.xml.XmlEscapers;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes a picture as SVG. */
public final class Svg {
    private static final double BASELINE = 12.5;

    private Svg() {}

    public static String of(Picture picture) {
        StringBuilder out = new StringBuilder(format(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$.0f\" height=\"%2$.0f\" viewBox=\"0 0 %1$.0f %2$.0f\""
                        + " font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"%3$.0f\">\n",
                picture.width(), picture.height(), Picture.FONT_SIZE));
        out.append("<title>")
                .append(escape(picture.title()))
                .append("</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n");
        picture.shapes().forEach(shape -> out.append(element(shape)).append('\n'));
        return out.append("</svg>\n").toString();
    }

    private static String element(Picture.Shape shape) {
        if (shape instanceof Picture.Box box) {
            return format(
                    "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"%.0f\" fill=\"%s\" stroke=\"%s\"/>",
                    box.x(),
                    box.y(),
                    box.width(),
                    box.height(),
                    box.radius(),
                    colour(box.fill()),
                    colour(box.outline()));
        } else if (shape instanceof Picture.Path path) {
            return format(
                    "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\"%s%s/>",
                    points(path.points()),
                    colour(path.ink()),
                    path.isThick() ? " stroke-width=\"2\"" : "",
                    path.isDashed() ? " stroke-dasharray=\"5 4\"" : "");
        } else if (shape instanceof Picture.Polygon polygon) {
            return format("<polygon points=\"%s\" fill=\"%s\"/>", points(polygon.points()), colour(polygon.ink()));
        }
        Picture.Text text = (Picture.Text) shape;
        return format(
                "<text x=\"%.1f\" y=\"%.1f\" fill=\"%s\">%s</text>",
                text.x(), text.y() + BASELINE, colour(text.ink()), escape(text.text()));
    }

    private static String points(List<Double> coordinates) {
        return coordinates.stream().map(number -> format("%.1f", number)).collect(Collectors.joining(" "));
    }

    private static String colour(Picture.Ink ink) {
        return ink == null ? "none" : format("#%06x", ink.rgb);
    }

    private static String escape(String text) {
        return XmlEscapers.xmlContentEscaper().escape(text);
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
