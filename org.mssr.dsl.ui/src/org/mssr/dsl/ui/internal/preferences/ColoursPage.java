package org.mssr.dsl.ui.internal.preferences;

import com.google.common.base.CaseFormat;
import java.util.List;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.jface.preference.ColorFieldEditor;
import org.eclipse.jface.preference.FieldEditorPreferencePage;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Group;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchPreferencePage;
import org.mssr.dsl.ide.internal.features.Highlighting;

/** A field for each of the {@link Colours}. */
public final class ColoursPage extends FieldEditorPreferencePage implements IWorkbenchPreferencePage {
    public ColoursPage() {
        super(GRID);
    }

    @Override
    public void init(IWorkbench workbench) {
        setPreferenceStore(Colours.STORE);
        setDescription("The editor takes the colours that suit its background.");
    }

    @Override
    protected void createFieldEditors() {
        for (boolean isOnDark : List.of(false, true)) {
            Group group = new Group(getFieldEditorParent(), SWT.NONE);
            group.setText(isOnDark ? "On a dark background" : "On a light background");
            GridDataFactory.fillDefaults().grab(true, false).applyTo(group);
            for (Highlighting.Style style : Highlighting.Style.values()) {
                String label = CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.UPPER_CAMEL, style.name()) + ":";
                addField(new ColorFieldEditor(Colours.key(style, isOnDark), label, group));
            }
            GridLayoutFactory.swtDefaults().numColumns(2).applyTo(group);
        }
    }

    @Override
    protected void adjustGridLayout() {
        GridLayoutFactory.fillDefaults().numColumns(2).equalWidth(true).applyTo(getFieldEditorParent());
    }
}
