package org.mssr.maven.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.output.SafeFiles;

/** What both goals share: reading the sources, reporting problems, and skipping input that has not changed. */
abstract class SourceMojo extends AbstractMojo {
    /** The directory that holds the .mssr files. */
    @Parameter(property = "mssr.sourceDirectory", defaultValue = "${project.basedir}/src/main/mssr")
    private File sourceDirectory;

    /** Other directories in which to look for imported packages. */
    @Parameter
    private List<File> includeDirectories = new ArrayList<>();

    /** How many states to explore in a system before giving up. */
    @Parameter(property = "mssr.maxStates")
    private Long maxStates;

    /** Whether the build fails when a limit leaves something undecided. */
    @Parameter(property = "mssr.failOnUndecided", defaultValue = "true")
    private boolean failOnUndecided;

    /** Whether to do nothing. */
    @Parameter(property = "mssr.skip", defaultValue = "false")
    private boolean skip;

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    private MavenProject project;

    @Parameter(defaultValue = "${plugin}", readonly = true, required = true)
    private PluginDescriptor plugin;

    @Parameter(defaultValue = "${mojoExecution.goal}-${mojoExecution.executionId}", readonly = true)
    private String execution;

    /** The directories that the goal writes to. */
    abstract List<Path> outputs();

    /** Returns what is left to do once the problems are known to be none. */
    abstract Optional<Work> prepare(List<FileAnalysis> files, Consumer<Diagnostic> problems);

    /** Work that can fail on a file. */
    @FunctionalInterface
    interface Work {
        void run() throws IOException;
    }

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("Skipped.");
            return;
        }
        outputs().forEach(output -> project.addCompileSourceRoot(output.toString()));
        try {
            List<Path> watched = new ArrayList<>(List.of(
                    sourceDirectory.toPath(),
                    plugin.getPluginArtifact().getFile().toPath()));
            includeDirectories.forEach(directory -> watched.add(directory.toPath()));
            plugin.getArtifacts().stream()
                    .filter(artifact -> artifact.getGroupId().equals("org.mssr"))
                    .forEach(own -> watched.add(own.getFile().toPath()));
            watched.addAll(outputs());
            Stamp stamp = new Stamp(
                    Path.of(project.getBuild().getDirectory(), "mssr", execution + ".stamp"),
                    watched,
                    String.valueOf(maxStates));
            if (stamp.isCurrent()) {
                getLog().info("Nothing has changed.");
            } else {
                check(stamp);
            }
        } catch (IOException problem) {
            throw new MojoExecutionException(SafeFiles.explain(problem));
        }
    }

    private void check(Stamp stamp) throws IOException, MojoFailureException {
        stamp.clear();
        Workspace workspace = Language.workspace();
        if (sourceDirectory.exists()) {
            workspace.add(sourceDirectory.getPath());
        }
        for (File directory : includeDirectories) {
            workspace.include(directory.toPath());
        }
        List<FileAnalysis> files = workspace.check(
                new Settings(true, maxStates != null ? maxStates : Limit.STATES.configured(), states -> {}));
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(files));
        Optional<Work> rest = prepare(files, problems::add);
        TextReport report = new TextReport(workspace::nameOf);
        for (Diagnostic problem : problems) {
            Consumer<CharSequence> log = problem.isError() ? getLog()::error : getLog()::warn;
            log.accept(report.render(problem).stripTrailing());
        }
        List<Diagnostic> fatal = problems.stream()
                .filter(problem ->
                        problem.isError() || problem.code() == Code.LIMIT && (failOnUndecided || rest.isEmpty()))
                .toList();
        if (!fatal.isEmpty()) {
            String more = fatal.size() == 1 ? "" : " (and " + Words.count(fatal.size() - 1, "more problem") + ")";
            throw new MojoFailureException(
                    report.position(fatal.get(0).span()) + ": " + fatal.get(0).message() + more);
        }
        getLog().info("Checked " + Words.count(files.size(), "file") + ".");
        rest.orElseThrow().run();
        if (problems.stream().noneMatch(problem -> problem.code() == Code.LIMIT)) {
            stamp.write(
                    files.stream().map(file -> Workspace.pathOf(file.source())).toList());
        }
    }
}
