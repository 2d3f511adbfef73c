package org.mssr.dsl.ui.internal.workspace;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.core.resources.IContainer;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.IPath;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.project.Project;

/** Finds the {@code .mssr} files of Eclipse's workspace. */
public final class Resources {
    private Resources() {}

    public static List<IFile> sourcesOf(IProject project) throws CoreException {
        List<IFile> files = new ArrayList<>();
        project.accept(member -> {
            if (member instanceof IFile file && isSource(file)) {
                files.add(file);
            }
            return !isLeftOut(member);
        });
        return files;
    }

    /** The source files that a change has added, removed or rewritten. */
    public static List<IFile> sourcesIn(IResourceDelta delta) throws CoreException {
        List<IFile> files = new ArrayList<>();
        delta.accept(change -> {
            boolean isOnlyMarkers =
                    change.getKind() == IResourceDelta.CHANGED && (change.getFlags() & ~IResourceDelta.MARKERS) == 0;
            if (change.getResource() instanceof IFile file && isSource(file) && !isOnlyMarkers) {
                files.add(file);
            }
            return !isLeftOut(change.getResource());
        });
        return files;
    }

    private static boolean isSource(IFile file) {
        return "mssr".equals(file.getFileExtension()) && file.getLocation() != null && !isLeftOut(file);
    }

    /** Builders copy sources to their output, where they would be declared a second time. */
    private static boolean isLeftOut(IResource member) {
        if (member.getType() != IResource.FILE && member.getType() != IResource.FOLDER) {
            return false;
        }
        IContainer parent = member.getParent();
        return member.isDerived()
                || member.getName().startsWith(".")
                || member.getName().equals("target") && parent.findMember("pom.xml") != null
                || member.getName().equals("bin") && parent.findMember(".classpath") != null;
    }

    public static URI uriOf(IFile file) {
        return Project.uriOf(file.getLocation().toFile().toPath());
    }

    /** Empty for a file outside the workspace. */
    public static Optional<IFile> fileOf(URI uri) {
        return Optional.ofNullable(uri.toFileString())
                .map(path -> ResourcesPlugin.getWorkspace().getRoot().getFileForLocation(IPath.fromOSString(path)))
                .filter(IFile::isAccessible);
    }

    /** Makes the workspace see a file that was written behind its back. */
    public static void refresh(Path written) {
        IFile file =
                ResourcesPlugin.getWorkspace().getRoot().getFileForLocation(IPath.fromOSString(written.toString()));
        if (file != null) {
            Job.createSystem("Refreshing " + file.getName(), (ICoreRunnable)
                            monitor -> file.refreshLocal(IResource.DEPTH_ZERO, monitor))
                    .schedule();
        }
    }

    public static void log(String action, Throwable problem) {
        Platform.getLog(Resources.class).error("MSSR could not " + action, problem);
    }
}
