package org.mssr.dsl.ui.internal.launch;

import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.ui.AbstractLaunchConfigurationTab;
import org.eclipse.debug.ui.AbstractLaunchConfigurationTabGroup;
import org.eclipse.debug.ui.CommonTab;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.debug.ui.ILaunchConfigurationDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** Edits {@link RunSettings} in Run Configurations. */
public final class SystemTabs extends AbstractLaunchConfigurationTabGroup {
    @Override
    public void createTabs(ILaunchConfigurationDialog dialog, String mode) {
        setTabs(new MainTab(), new CommonTab());
    }

    private static final class MainTab extends AbstractLaunchConfigurationTab {
        private Text file;
        private Text system;
        private Text seed;
        private Text maxSteps;
        private Text sizes;
        private Button showsSteps;

        @Override
        public void createControl(Composite parent) {
            Composite area = new Composite(parent, SWT.NONE);
            GridLayoutFactory.swtDefaults().numColumns(2).applyTo(area);
            file = field(area, "&File:", "/project/src/file.mssr");
            system = field(area, "&System:", "");
            seed = field(area, "S&eed:", "the same seed gives the same run");
            maxSteps = field(area, "&Most steps:", "");
            sizes = field(area, "&Open sizes:", "N=3, M=2");
            showsSteps = createCheckButton(area, "Show each s&tep");
            GridDataFactory.fillDefaults().span(2, 1).applyTo(showsSteps);
            showsSteps.addListener(SWT.Selection, event -> updateLaunchConfigurationDialog());
            setControl(area);
        }

        private Text field(Composite area, String label, String example) {
            new Label(area, SWT.NONE).setText(label);
            Text field = new Text(area, SWT.SINGLE | SWT.BORDER);
            field.setMessage(example);
            GridDataFactory.fillDefaults().grab(true, false).applyTo(field);
            field.addListener(SWT.Modify, event -> updateLaunchConfigurationDialog());
            return field;
        }

        private RunSettings settings() {
            return new RunSettings(
                    file.getText().strip(),
                    system.getText().strip(),
                    seed.getText().strip(),
                    maxSteps.getText().strip(),
                    sizes.getText().strip(),
                    showsSteps.getSelection());
        }

        @Override
        public void setDefaults(ILaunchConfigurationWorkingCopy configuration) {
            IResource selected = DebugUITools.getSelectedResource();
            boolean isSource = selected != null && "mssr".equals(selected.getFileExtension());
            RunSettings.standard(isSource ? selected.getFullPath().toString() : "", "Main")
                    .writeTo(configuration);
        }

        @Override
        public void initializeFrom(ILaunchConfiguration configuration) {
            try {
                RunSettings settings = RunSettings.of(configuration);
                file.setText(settings.file());
                system.setText(settings.system());
                seed.setText(settings.seed());
                maxSteps.setText(settings.maxSteps());
                sizes.setText(settings.sizes());
                showsSteps.setSelection(settings.showsSteps());
            } catch (CoreException problem) {
                Resources.log("read " + configuration.getName(), problem);
            }
        }

        @Override
        public void performApply(ILaunchConfigurationWorkingCopy configuration) {
            settings().writeTo(configuration);
        }

        @Override
        public boolean isValid(ILaunchConfiguration configuration) {
            setErrorMessage(settings().fault().orElse(null));
            return getErrorMessage() == null;
        }

        @Override
        public String getName() {
            return "System";
        }
    }
}
