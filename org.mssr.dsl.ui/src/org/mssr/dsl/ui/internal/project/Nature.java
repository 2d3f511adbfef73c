package org.mssr.dsl.ui.internal.project;

import com.google.common.collect.ObjectArrays;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.core.resources.ICommand;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.resources.IProjectNature;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.mssr.dsl.ui.internal.workspace.Markers;

/** Marks a project whose {@code .mssr} files are built. */
public final class Nature implements IProjectNature {
    public static final String ID = "org.mssr.dsl.ui.nature";

    private IProject project;

    public static void add(IProject project, String nature) throws CoreException {
        if (!project.hasNature(nature)) {
            IProjectDescription description = project.getDescription();
            description.setNatureIds(ObjectArrays.concat(description.getNatureIds(), nature));
            project.setDescription(description, null);
        }
    }

    /** The open projects that have it. */
    public static List<IProject> projects() {
        return Stream.of(ResourcesPlugin.getWorkspace().getRoot().getProjects())
                .filter(Nature::isOn)
                .toList();
    }

    public static boolean isOn(IProject project) {
        try {
            return project.hasNature(ID);
        } catch (CoreException closed) {
            return false;
        }
    }

    /** The builder comes first, so that Java's builder sees what it generates. */
    @Override
    public void configure() throws CoreException {
        IProjectDescription description = project.getDescription();
        ICommand builder = description.newCommand();
        builder.setBuilderName(Builder.ID);
        description.setBuildSpec(ObjectArrays.concat(builder, otherBuilders(description)));
        project.setDescription(description, null);
    }

    @Override
    public void deconfigure() throws CoreException {
        IProjectDescription description = project.getDescription();
        description.setBuildSpec(otherBuilders(description));
        project.setDescription(description, null);
        project.deleteMarkers(Markers.TYPE, false, IResource.DEPTH_INFINITE);
    }

    private static ICommand[] otherBuilders(IProjectDescription description) {
        return Stream.of(description.getBuildSpec())
                .filter(command -> !command.getBuilderName().equals(Builder.ID))
                .toArray(ICommand[]::new);
    }

    @Override
    public IProject getProject() {
        return project;
    }

    @Override
    public void setProject(IProject newProject) {
        project = newProject;
    }
}
