package org.mssr.maven.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Checks the project's .mssr files. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VALIDATE, threadSafe = true)
public final class CheckMojo extends SourceMojo {
    @Override
    List<Path> outputs() {
        return List.of();
    }

    @Override
    Optional<Work> prepare(List<FileAnalysis> files, List<MssrResource> own, Consumer<Diagnostic> problems) {
        return Optional.of(() -> {});
    }
}
