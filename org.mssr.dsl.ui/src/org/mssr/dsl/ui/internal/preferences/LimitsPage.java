package org.mssr.dsl.ui.internal.preferences;

import org.eclipse.core.runtime.preferences.InstanceScope;
import org.eclipse.jface.preference.FieldEditorPreferencePage;
import org.eclipse.jface.preference.StringFieldEditor;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchPreferencePage;
import org.eclipse.ui.preferences.ScopedPreferenceStore;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Words;

/** A field for each {@link Limit}. */
public final class LimitsPage extends FieldEditorPreferencePage implements IWorkbenchPreferencePage {
    public LimitsPage() {
        super(GRID);
    }

    @Override
    public void init(IWorkbench workbench) {
        setPreferenceStore(new ScopedPreferenceStore(InstanceScope.INSTANCE, Limits.NODE));
        setDescription(
                "Past a limit, checking gives a warning and no verdict. Higher limits need more time and memory.");
    }

    @Override
    protected void createFieldEditors() {
        for (Limit limit : Limit.values()) {
            String label = Words.id(limit) + " (" + limit.unit() + "):";
            StringFieldEditor field = new StringFieldEditor(limit.property(), label, 14, getFieldEditorParent()) {
                @Override
                protected boolean doCheckState() {
                    return getStringValue().matches("[1-9]\\d{0,17}");
                }
            };
            field.setErrorMessage("The " + Words.id(limit) + " limit has to be a whole number above 0.");
            addField(field);
        }
    }
}
