package org.mssr.dsl.ui.internal.views;

import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.ScrollBar;
import org.mssr.dsl.ide.internal.diagram.Picture;
import org.mssr.dsl.internal.diagnostics.Span;

/** Shows a {@link Picture} whole or at a zoom, and reports clicks on its statements. */
final class PictureCanvas {
    static final double ZOOM_STEP = 1.25;

    private static final double LEAST_ZOOM = 0.1;
    private static final double MOST_ZOOM = 6;
    private static final int SCROLL_STEP = 24;

    private final Canvas canvas;
    private Picture picture;
    private boolean fits = true;
    private double zoom = 1;

    PictureCanvas(Composite parent, Consumer<Span> onClick) {
        canvas = new Canvas(parent, SWT.DOUBLE_BUFFERED | SWT.H_SCROLL | SWT.V_SCROLL);
        canvas.addPaintListener(event -> paint(event.gc));
        canvas.addListener(SWT.Resize, event -> arrange());
        canvas.getHorizontalBar().addListener(SWT.Selection, event -> canvas.redraw());
        canvas.getVerticalBar().addListener(SWT.Selection, event -> canvas.redraw());
        canvas.addListener(
                SWT.MouseMove,
                event -> canvas.setCursor(
                        linkAt(event).isPresent() ? canvas.getDisplay().getSystemCursor(SWT.CURSOR_HAND) : null));
        canvas.addListener(
                SWT.MouseUp,
                event ->
                        linkAt(event).filter(link -> event.button == 1).ifPresent(link -> onClick.accept(link.span())));
        canvas.addListener(SWT.MouseVerticalWheel, event -> {
            if ((event.stateMask & SWT.MOD1) != 0) {
                event.doit = false;
                zoom(Math.pow(ZOOM_STEP, Integer.signum(event.count)), event.x, event.y);
            }
        });
        arrange();
    }

    Canvas control() {
        return canvas;
    }

    /** Null shows nothing. The zoom stays for as long as the subject does. */
    void show(Picture next) {
        fits |= next == null || picture == null || !next.title().equals(picture.title());
        picture = next;
        arrange();
    }

    void fit() {
        fits = true;
        arrange();
    }

    void zoom(double factor) {
        zoom(factor, 0, 0);
    }

    /** What is at the pixel stays there. */
    private void zoom(double factor, int x, int y) {
        double old = zoom;
        int left = canvas.getHorizontalBar().getSelection();
        int top = canvas.getVerticalBar().getSelection();
        zoom = Math.max(Math.min(LEAST_ZOOM, old), Math.min(MOST_ZOOM, old * factor));
        fits = false;
        arrange();
        canvas.getHorizontalBar().setSelection((int) ((left + x) * zoom / old) - x);
        canvas.getVerticalBar().setSelection((int) ((top + y) * zoom / old) - y);
    }

    private void arrange() {
        double unit = PicturePainter.pixelsPerUnit(canvas);
        double width = picture == null ? 1 : picture.width() * unit;
        double height = picture == null ? 1 : picture.height() * unit;
        Rectangle room = canvas.getClientArea();
        if (fits) {
            zoom = Math.min(1, Math.min(Math.max(1, room.width) / width, Math.max(1, room.height) / height));
        }
        arrange(canvas.getHorizontalBar(), (int) (width * zoom), room.width);
        arrange(canvas.getVerticalBar(), (int) (height * zoom), room.height);
        canvas.redraw();
    }

    private static void arrange(ScrollBar bar, int length, int room) {
        int page = Math.max(1, room);
        bar.setValues(bar.getSelection(), 0, Math.max(length, page), page, SCROLL_STEP, page);
    }

    private Optional<Picture.Link> linkAt(Event mouse) {
        double scale = zoom * PicturePainter.pixelsPerUnit(canvas);
        return Optional.ofNullable(picture)
                .flatMap(shown -> shown.linkAt(
                        (mouse.x + canvas.getHorizontalBar().getSelection()) / scale,
                        (mouse.y + canvas.getVerticalBar().getSelection()) / scale));
    }

    private void paint(GC graphics) {
        if (picture != null) {
            Point origin = new Point(
                    canvas.getHorizontalBar().getSelection(),
                    canvas.getVerticalBar().getSelection());
            new PicturePainter(graphics).paint(picture, zoom, origin);
        }
    }
}
