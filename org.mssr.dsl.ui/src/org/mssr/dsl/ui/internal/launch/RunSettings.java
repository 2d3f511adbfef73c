package org.mssr.dsl.ui.internal.launch;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;

/**
 * What a launch configuration says. Workspaces store its type and the names of its attributes.
 *
 * @param file a path in the workspace, or else on the disk
 * @param sizes like {@code N=3, M=2}
 */
record RunSettings(String file, String system, String seed, String maxSteps, String sizes, boolean showsSteps) {
    static final String TYPE = "org.mssr.dsl.ui.systemRun";

    private static final Pattern SIZE = Pattern.compile("(\\S+?)\\s*=\\s*(\\d{1,9})");

    static RunSettings standard(String file, String system) {
        return new RunSettings(file, system, "0", "100000", "", true);
    }

    static RunSettings of(ILaunchConfiguration configuration) throws CoreException {
        RunSettings standard = standard("", "Main");
        return new RunSettings(
                configuration.getAttribute("file", standard.file),
                configuration.getAttribute("system", standard.system),
                configuration.getAttribute("seed", standard.seed),
                configuration.getAttribute("maxSteps", standard.maxSteps),
                configuration.getAttribute("sizes", standard.sizes),
                configuration.getAttribute("trace", standard.showsSteps));
    }

    void writeTo(ILaunchConfigurationWorkingCopy configuration) {
        configuration.setAttribute("file", file);
        configuration.setAttribute("system", system);
        configuration.setAttribute("seed", seed);
        configuration.setAttribute("maxSteps", maxSteps);
        configuration.setAttribute("sizes", sizes);
        configuration.setAttribute("trace", showsSteps);
        configuration.setMappedResources(
                inWorkspace().map(found -> new IResource[] {found}).orElse(null));
    }

    private Optional<IResource> inWorkspace() {
        return Optional.ofNullable(ResourcesPlugin.getWorkspace().getRoot().findMember(file))
                .filter(found -> found instanceof IFile && found.getLocation() != null);
    }

    File location() {
        return inWorkspace().map(found -> found.getLocation().toFile()).orElse(new File(file));
    }

    /** Why this cannot be run, as far as that shows without reading the file. */
    Optional<String> fault() {
        if (!location().isFile()) {
            return Optional.of("There is no file '" + file + "'.");
        } else if (system.isEmpty()) {
            return Optional.of("Name the system to run.");
        } else if (Longs.tryParse(seed) == null) {
            return Optional.of("The seed has to be a whole number.");
        } else if (!maxSteps.matches("\\d{1,18}")) {
            return Optional.of("The most steps have to be a whole number from 0.");
        }
        return sizeParts().size() == givenSizes().size()
                ? Optional.empty()
                : Optional.of("Give each size once, like N=3, M=2.");
    }

    private List<String> sizeParts() {
        return Splitter.on(',').trimResults().omitEmptyStrings().splitToList(sizes);
    }

    Map<String, Long> givenSizes() {
        Map<String, Long> values = new LinkedHashMap<>();
        sizeParts().stream()
                .map(SIZE::matcher)
                .filter(Matcher::matches)
                .forEach(size -> values.put(size.group(1), Long.valueOf(size.group(2))));
        return values;
    }
}
