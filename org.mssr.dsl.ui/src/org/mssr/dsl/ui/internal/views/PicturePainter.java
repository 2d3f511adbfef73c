package org.mssr.dsl.ui.internal.views;

import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.Drawable;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Transform;
import org.mssr.dsl.ide.internal.diagram.Picture;

/** Paints a {@link Picture}, scaled to the font so that each text has the room that the layout kept for it. */
final class PicturePainter {
    private static final String SAMPLE = "0123456789".repeat(10);

    private final GC graphics;
    private final double scale;

    PicturePainter(GC graphics) {
        this.graphics = graphics;
        graphics.setFont(JFaceResources.getTextFont());
        graphics.setAntialias(SWT.ON);
        this.scale = graphics.textExtent(SAMPLE).x / (SAMPLE.length() * Picture.CHARACTER_WIDTH);
    }

    /** How many pixels one unit of a picture takes without a zoom. */
    static double pixelsPerUnit(Drawable surface) {
        GC graphics = new GC(surface);
        try {
            return new PicturePainter(graphics).scale;
        } finally {
            graphics.dispose();
        }
    }

    private static Color colour(int rgb) {
        return new Color(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF);
    }

    private int pixels(double length) {
        return (int) Math.round(length * scale);
    }

    /** {@code origin} is the pixel of the zoomed picture that goes into the top left corner. */
    void paint(Picture picture, double zoom, Point origin) {
        graphics.setBackground(colour(Picture.Ink.PAPER.rgb));
        graphics.fillRectangle(graphics.getClipping());
        Transform view = new Transform(graphics.getDevice());
        graphics.getTransform(view);
        view.translate(-origin.x, -origin.y);
        view.scale((float) zoom, (float) zoom);
        graphics.setTransform(view);
        view.dispose();
        for (Picture.Shape shape : picture.shapes()) {
            graphics.setLineWidth(shape instanceof Picture.Path path && path.isThick() ? 2 : 1);
            graphics.setLineStyle(
                    shape instanceof Picture.Path path && path.isDashed() ? SWT.LINE_DASH : SWT.LINE_SOLID);
            if (shape instanceof Picture.Box box) {
                paint(box);
            } else if (shape instanceof Picture.Path path) {
                graphics.setForeground(colour(path.ink().rgb));
                graphics.drawPolyline(
                        path.points().stream().mapToInt(this::pixels).toArray());
            } else if (shape instanceof Picture.Polygon polygon) {
                graphics.setBackground(colour(polygon.ink().rgb));
                graphics.fillPolygon(
                        polygon.points().stream().mapToInt(this::pixels).toArray());
            } else if (shape instanceof Picture.Text text) {
                graphics.setForeground(colour(text.ink().rgb));
                graphics.drawString(text.text(), pixels(text.x()), pixels(text.y()), true);
            }
        }
    }

    private void paint(Picture.Box box) {
        int arc = pixels(2 * box.radius());
        if (box.fill() != null) {
            graphics.setBackground(colour(box.fill().rgb));
            graphics.fillRoundRectangle(
                    pixels(box.x()), pixels(box.y()), pixels(box.width()), pixels(box.height()), arc, arc);
        }
        if (box.outline() != null) {
            graphics.setForeground(colour(box.outline().rgb));
            graphics.drawRoundRectangle(
                    pixels(box.x()), pixels(box.y()), pixels(box.width()), pixels(box.height()), arc, arc);
        }
    }
}
