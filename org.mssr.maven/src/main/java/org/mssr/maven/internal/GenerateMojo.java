package org.mssr.maven.internal;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.output.OutputFolder;

/** Checks the project's .mssr files, generates their Java endpoints, and adds those to the sources. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
public final class GenerateMojo extends SourceMojo {
    /** Where the Java goes. */
    @Parameter(property = "mssr.outputDirectory", defaultValue = "${project.build.directory}/generated-sources/mssr")
    private File outputDirectory;

    @Override
    List<Path> outputs() {
        return List.of(outputDirectory.toPath());
    }

    @Override
    Optional<Work> prepare(List<FileAnalysis> files, Consumer<Diagnostic> problems) {
        Path folder = outputDirectory.toPath();
        return Endpoints.of(files, problems).map(generated -> () -> {
            OutputFolder.Changes changes = OutputFolder.forJava(folder).update(generated);
            changes.warnings().forEach(getLog()::warn);
            getLog().info(changes.describe(folder));
        });
    }
}
