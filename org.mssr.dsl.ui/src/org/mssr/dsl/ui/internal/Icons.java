package org.mssr.dsl.ui.internal;

import org.eclipse.jface.resource.ImageDescriptor;
import org.eclipse.jface.resource.ImageRegistry;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.graphics.Image;

/** The bundle's images. */
public final class Icons {
    private Icons() {}

    public static ImageDescriptor named(String name) {
        return ImageDescriptor.createFromURL(Icons.class.getResource("/icons/" + name + ".png"));
    }

    /** For a word like "protocol", or null if that has none. It is shared, and must be asked for on the UI thread. */
    public static Image ofKind(String kind) {
        String name = "kinds/" + kind.replace(' ', '-');
        String key = "org.mssr.dsl.ui." + name;
        ImageRegistry images = JFaceResources.getImageRegistry();
        if (images.getDescriptor(key) == null && Icons.class.getResource("/icons/" + name + ".png") != null) {
            images.put(key, named(name));
        }
        return images.get(key);
    }
}
