package org.mssr.dsl.ui.internal.views;

import com.google.common.io.MoreFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.ImageLoader;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Shell;
import org.mssr.dsl.ide.internal.diagram.Diagram;
import org.mssr.dsl.ide.internal.diagram.Picture;
import org.mssr.dsl.ide.internal.diagram.Svg;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** Saves a diagram in the format that the file's name asks for. */
public final class DiagramExport {
    private static final String TITLE = "Export Diagram";
    private static final List<String> FORMATS = List.of("svg", "png", "mmd", "dot");
    private static final double SHARP_ZOOM = 2;
    private static final double LONGEST_SIDE = 8000;

    private final OpenFile source;
    private final Diagram diagram;
    private final Picture picture;

    DiagramExport(OpenFile source, Diagram diagram, Picture picture) {
        this.source = source;
        this.diagram = diagram;
        this.picture = picture;
    }

    void ask(Shell shell) {
        FileDialog dialog = new FileDialog(shell, SWT.SAVE);
        dialog.setText(TITLE);
        dialog.setFilterNames(new String[] {"SVG (*.svg)", "PNG (*.png)", "Mermaid (*.mmd)", "Graphviz (*.dot)"});
        dialog.setFilterExtensions(FORMATS.stream().map("*."::concat).toArray(String[]::new));
        Resources.fileOf(source.uri())
                .ifPresent(file ->
                        dialog.setFilterPath(file.getParent().getLocation().toOSString()));
        dialog.setFileName(diagram.name());
        String name = dialog.open();
        if (name == null) {
            return;
        }
        Path file = Path.of(
                FORMATS.contains(formatOf(Path.of(name)))
                        ? name
                        : name + "." + FORMATS.get(Math.max(0, dialog.getFilterIndex())));
        try {
            // The dialog cannot ask this, since the name may have grown.
            if (!Files.exists(file) || MessageDialog.openConfirm(shell, TITLE, "Replace " + file.getFileName() + "?")) {
                write(file);
            }
        } catch (IOException problem) {
            MessageDialog.openError(shell, TITLE, SafeFiles.explain(problem));
        }
    }

    private static String formatOf(Path file) {
        return MoreFiles.getFileExtension(file).toLowerCase(Locale.ROOT);
    }

    public void write(Path file) throws IOException {
        // The text forms are made from the model.
        Optional<byte[]> content = switch (formatOf(file)) {
            case "png" -> Optional.of(png());
            case "mmd" -> source.await(models -> diagram.mermaid().getBytes(StandardCharsets.UTF_8));
            case "dot" -> source.await(models -> diagram.dot().getBytes(StandardCharsets.UTF_8));
            default -> Optional.of(Svg.of(picture).getBytes(StandardCharsets.UTF_8));
        };
        if (content.isPresent()) {
            SafeFiles.replace(file, content.get());
            Resources.refresh(file);
        }
    }

    private byte[] png() {
        Display display = Display.getCurrent();
        double unit = PicturePainter.pixelsPerUnit(display);
        double zoom = Math.min(SHARP_ZOOM, LONGEST_SIDE / (unit * Math.max(picture.width(), picture.height())));
        Image image = new Image(display, (int) Math.ceil(picture.width() * unit * zoom), (int)
                Math.ceil(picture.height() * unit * zoom));
        GC graphics = new GC(image);
        new PicturePainter(graphics).paint(picture, zoom, new Point(0, 0));
        graphics.dispose();
        ImageLoader encoder = new ImageLoader();
        encoder.data = new ImageData[] {image.getImageData()};
        image.dispose();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        encoder.save(bytes, SWT.IMAGE_PNG);
        return bytes.toByteArray();
    }
}
