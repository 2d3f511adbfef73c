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
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.output.OutputFolder;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Checks the project's .mssr files, adds their Java endpoints to the sources, and packs the files with the classes. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
public final class GenerateMojo extends SourceMojo {
    /** Where the Java goes. */
    @Parameter(property = "mssr.outputDirectory", defaultValue = "${project.build.directory}/generated-sources/mssr")
    private File outputDirectory;

    @Override
    List<Path> outputs() {
        return List.of(outputDirectory.toPath(), classes().resolve(Dependencies.FOLDER));
    }

    private Path classes() {
        return Path.of(project().getBuild().getOutputDirectory());
    }

    @Override
    void announce() {
        project().addCompileSourceRoot(outputDirectory.toString());
    }

    @Override
    Optional<Work> prepare(List<FileAnalysis> files, List<MssrResource> own, Consumer<Diagnostic> problems) {
        Path folder = outputDirectory.toPath();
        return Endpoints.of(files, problems).map(generated -> () -> {
            OutputFolder.Changes changes = OutputFolder.forJava(folder).update(generated);
            changes.warnings().forEach(getLog()::warn);
            getLog().info(changes.describe(folder));
            new PackedSources(classes(), note(".packed")).update(own);
        });
    }
}
