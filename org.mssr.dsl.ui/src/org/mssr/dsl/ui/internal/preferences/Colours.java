package org.mssr.dsl.ui.internal.preferences;

import org.eclipse.core.runtime.preferences.AbstractPreferenceInitializer;
import org.eclipse.core.runtime.preferences.DefaultScope;
import org.eclipse.core.runtime.preferences.IEclipsePreferences;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.eclipse.jface.preference.IPreferenceStore;
import org.eclipse.jface.resource.StringConverter;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.RGB;
import org.eclipse.ui.preferences.ScopedPreferenceStore;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.internal.diagnostics.Words;

/** The colour of each {@link Highlighting.Style}, on a light background and on a dark one. */
public final class Colours extends AbstractPreferenceInitializer {
    public static final IPreferenceStore STORE = new ScopedPreferenceStore(InstanceScope.INSTANCE, Limits.NODE);

    /** For each style, in order. */
    private static final int[] ON_LIGHT = {0x7F0055, 0x3F7F5F, 0x3F5FBF, 0x2A00FF, 0x0550AE, 0x953800, 0x006B75};

    private static final int[] ON_DARK = {0xFF9E64, 0x8B949E, 0x8CA9D8, 0xA5D6FF, 0x79C0FF, 0xE3B341, 0x56D4BC};

    static String key(Highlighting.Style style, boolean isOnDark) {
        return "colour." + Words.id(style) + (isOnDark ? ".dark" : ".light");
    }

    public static Color of(Highlighting.Style style, Color background) {
        boolean isOnDark = background.getRGB().getHSB()[2] < 0.5;
        return new Color(StringConverter.asRGB(STORE.getString(key(style, isOnDark)), new RGB(128, 128, 128)));
    }

    @Override
    public void initializeDefaultPreferences() {
        IEclipsePreferences defaults = DefaultScope.INSTANCE.getNode(Limits.NODE);
        for (Highlighting.Style style : Highlighting.Style.values()) {
            defaults.put(key(style, false), text(ON_LIGHT[style.ordinal()]));
            defaults.put(key(style, true), text(ON_DARK[style.ordinal()]));
        }
    }

    private static String text(int rgb) {
        return StringConverter.asString(new RGB(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF));
    }
}
