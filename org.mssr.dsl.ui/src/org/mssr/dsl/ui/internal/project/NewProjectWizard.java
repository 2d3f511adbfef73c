package org.mssr.dsl.ui.internal.project;

import java.util.List;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.dialogs.ContainerGenerator;
import org.eclipse.ui.dialogs.WizardNewProjectCreationPage;
import org.eclipse.ui.ide.IDE;
import org.mssr.dsl.ui.internal.workspace.BuildPath;

/** Creates a project that works as it is: a protocol, its processes, and a Java program on its endpoints. */
public final class NewProjectWizard extends Wizard implements INewWizard {
    private static final String PROTOCOL = "src/kitchen.mssr";
    private static final List<String> FILES = List.of(
            PROTOCOL,
            "src/kitchen/Main.java",
            "lib/mssr-runtime.jar",
            ".classpath",
            ".settings/org.eclipse.jdt.core.prefs");

    private final WizardNewProjectCreationPage page = new WizardNewProjectCreationPage("project");
    private IWorkbench workbench;

    @Override
    public void init(IWorkbench newWorkbench, IStructuredSelection selection) {
        workbench = newWorkbench;
        setWindowTitle("New MSSR Project");
        page.setTitle("MSSR Project");
        page.setDescription("A project with an example in which two waiters race for one cook.");
        addPage(page);
    }

    @Override
    public boolean performFinish() {
        IProject project = page.getProjectHandle();
        IProjectDescription description = project.getWorkspace().newProjectDescription(project.getName());
        description.setLocationURI(page.useDefaults() ? null : page.getLocationURI());
        try {
            project.getWorkspace().run(monitor -> create(project, description), null);
            IDE.openEditor(workbench.getActiveWorkbenchWindow().getActivePage(), project.getFile(PROTOCOL));
            return true;
        } catch (CoreException problem) {
            ErrorDialog.openError(getShell(), getWindowTitle(), null, problem.getStatus());
            return false;
        }
    }

    /** The location may hold files already, and those stay as they are. */
    private static void create(IProject project, IProjectDescription description) throws CoreException {
        project.create(description, null);
        project.open(null);
        for (String name : FILES) {
            IFile file = project.getFile(name);
            if (!file.exists()) {
                new ContainerGenerator(file.getParent().getFullPath()).generateContainer(null);
                file.create(NewProjectWizard.class.getResourceAsStream("/template/" + name), false, null);
            }
        }
        new ContainerGenerator(project.getFolder("src-gen").getFullPath()).generateContainer(null);
        if (BuildPath.hasJavaTools()) {
            Nature.add(project, BuildPath.JAVA_NATURE);
        }
        Nature.add(project, Nature.ID);
    }
}
