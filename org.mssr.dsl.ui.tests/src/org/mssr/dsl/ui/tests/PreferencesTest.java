package org.mssr.dsl.ui.tests;

import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.preferences.IEclipsePreferences;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.graphics.RGB;
import org.junit.jupiter.api.Test;

class PreferencesTest extends WorkbenchTestCase {
    private final IEclipsePreferences preferences = InstanceScope.INSTANCE.getNode("org.mssr.dsl.ui");

    @Test
    void aColourChangesInOpenEditors() throws Exception {
        StyledText text = widgetOf(edit("shop.mssr", PROTOCOL));
        preferences.put("colour.keyword.light", "1,2,3");
        try {
            waitUntil(() -> text.getStyleRangeAtOffset(0).foreground.getRGB().equals(new RGB(1, 2, 3)));
        } finally {
            preferences.remove("colour.keyword.light");
        }
    }

    @Test
    void aLimitTakesEffectAtOnce() throws Exception {
        preferences.put("mssr.limit.expansion", "1");
        try {
            IFile file = create("shop.mssr", PROTOCOL);
            waitUntil(
                    () -> problems(file).stream().anyMatch(message -> message.contains("Preferences > MSSR > Limits")));
        } finally {
            preferences.remove("mssr.limit.expansion");
        }
        waitUntil(() -> problems(project).isEmpty()
                && project.getFile("src-gen/shop/Seller.java").exists());
    }
}
