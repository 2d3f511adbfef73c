package org.mssr.dsl.ui.internal.workspace;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFolder;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspaceRoot;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IPath;
import org.eclipse.jdt.core.IClasspathEntry;
import org.eclipse.jdt.core.IJavaProject;
import org.eclipse.jdt.core.JavaCore;
import org.mssr.dsl.ide.internal.project.Project;

/** Finds the jars and class folders on a project's Java build path. It is the only user of the Java tools, which may be absent. */
public final class BuildPath {
    public static final String JAVA_NATURE = "org.eclipse.jdt.core.javanature";

    private BuildPath() {}

    public static boolean hasJavaTools() {
        return ResourcesPlugin.getWorkspace().getNatureDescriptor(JAVA_NATURE) != null;
    }

    private static boolean isJava(IProject project) throws CoreException {
        return hasJavaTools() && project.isAccessible() && project.hasNature(JAVA_NATURE);
    }

    public static boolean hasSourceFolder(IFolder folder) throws CoreException {
        return isJava(folder.getProject()) && JavaTools.hasSourceFolder(folder);
    }

    /** Lets the imports of {@code files} see the libraries of {@code owner}. Returns whether their sources have changed. */
    public static boolean applyTo(Project files, IProject owner) {
        try {
            // The Java tools report a library that cannot be read.
            return files.setLibraries(isJava(owner) ? JavaTools.libraries(owner) : List.of(), unreadable -> {});
        } catch (CoreException problem) {
            Resources.log("read the build path of " + owner.getName(), problem);
            return false;
        }
    }

    /** A class of its own, so that it is loaded only if it can be. */
    private static final class JavaTools {
        static boolean hasSourceFolder(IFolder folder) throws CoreException {
            return Stream.of(JavaCore.create(folder.getProject()).getRawClasspath())
                    .anyMatch(entry -> entry.getPath().equals(folder.getFullPath()));
        }

        static List<Path> libraries(IProject project) throws CoreException {
            IWorkspaceRoot workspace = project.getWorkspace().getRoot();
            List<IPath> paths = new ArrayList<>();
            for (IClasspathEntry entry : JavaCore.create(project).getResolvedClasspath(true)) {
                if (entry.getEntryKind() == IClasspathEntry.CPE_LIBRARY) {
                    paths.add(entry.getPath());
                } else if (entry.getEntryKind() == IClasspathEntry.CPE_PROJECT) {
                    IJavaProject other =
                            JavaCore.create(workspace.getProject(entry.getPath().lastSegment()));
                    if (other.exists()) {
                        paths.add(other.getOutputLocation());
                    }
                }
            }
            return paths.stream()
                    .map(path -> Optional.ofNullable(workspace.findMember(path))
                            .map(IResource::getLocation)
                            .orElse(path)
                            .toFile())
                    .filter(File::exists)
                    .map(File::toPath)
                    .toList();
        }
    }
}
