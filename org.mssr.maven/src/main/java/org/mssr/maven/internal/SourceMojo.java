package org.mssr.maven.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.sonatype.plexus.build.incremental.BuildContext;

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

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    private MavenSession session;

    @Inject
    private ProjectDependenciesResolver resolver;

    @Inject
    private BuildContext context;

    /** The directories that the goal writes to. */
    abstract List<Path> outputs();

    /** Tells the project what the goal gives it, whether or not there is work to do. */
    void announce() {}

    /**
     * Returns what is left to do once the problems are known to be none.
     *
     * @param own the files of {@code files} that are not from dependencies
     */
    abstract Optional<Work> prepare(List<FileAnalysis> files, List<MssrResource> own, Consumer<Diagnostic> problems);

    /** Work that can fail on a file. */
    @FunctionalInterface
    interface Work {
        void run() throws IOException;
    }

    final MavenProject project() {
        return project;
    }

    /** A file in which this execution remembers something until the next build. */
    final Path note(String extension) {
        return Path.of(project.getBuild().getDirectory(), "mssr", execution + extension);
    }

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("Skipped.");
            return;
        }
        announce();
        try {
            List<Path> modules = new Modules(session, resolver).of(project);
            List<Path> inputs = new ArrayList<>(List.of(
                    sourceDirectory.toPath(),
                    plugin.getPluginArtifact().getFile().toPath()));
            includeDirectories.forEach(directory -> inputs.add(directory.toPath()));
            plugin.getArtifacts().stream()
                    .filter(artifact -> artifact.getGroupId().equals("org.mssr"))
                    .forEach(own -> inputs.add(own.getFile().toPath()));
            inputs.addAll(modules);
            Stamp stamp = new Stamp(note(".stamp"), inputs, outputs(), String.valueOf(maxStates));
            if (stamp.isCurrent()) {
                getLog().info("Nothing has changed.");
            } else {
                check(stamp, load(modules));
            }
        } catch (IOException problem) {
            throw new MojoExecutionException(SafeFiles.explain(problem));
        }
    }

    private Workspace load(List<Path> modules) throws IOException {
        Workspace workspace = Language.workspace();
        if (sourceDirectory.exists()) {
            workspace.add(sourceDirectory.getPath());
        }
        for (File directory : includeDirectories) {
            workspace.include(directory.toPath());
        }
        for (Path module : modules) {
            workspace.dependOn(module);
        }
        // A file may also be here as a copy, through `includeDirectories`, or in a second jar. The first one counts.
        Set<String> texts = new HashSet<>();
        for (MssrResource file : loaded(workspace)) {
            if (!texts.add(file.source().text().replace("\r\n", "\n")) && Dependencies.contains(file.getURI())) {
                file.getResourceSet().getResources().remove(file);
            }
        }
        return workspace;
    }

    private static List<MssrResource> loaded(Workspace workspace) {
        return workspace.files().stream()
                .limit(1)
                .flatMap(file -> file.getResourceSet().getResources().stream())
                .map(MssrResource.class::cast)
                .toList();
    }

    private void check(Stamp stamp, Workspace workspace) throws IOException, MojoFailureException {
        stamp.clear();
        List<FileAnalysis> files = workspace.check(
                new Settings(true, maxStates != null ? maxStates : Limit.STATES.configured(), states -> {}));
        Set<Source> checked = files.stream().map(FileAnalysis::source).collect(Collectors.toSet());
        List<MssrResource> own = loaded(workspace).stream()
                .filter(file -> file.getURI().isFile() && checked.contains(file.source()))
                .toList();
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(files));
        Optional<Work> rest = prepare(files, own, problems::add);
        TextReport report = new TextReport(workspace::nameOf);
        Reporter reporter = new Reporter(context, getLog());
        own.forEach(file -> reporter.clear(Workspace.pathOf(file.source())));
        reporter.clear(project.getFile().toPath());
        problems.forEach(problem -> show(problem, report, reporter));
        List<Diagnostic> fatal = problems.stream()
                .filter(problem ->
                        problem.isError() || problem.code() == Code.LIMIT && (failOnUndecided || rest.isEmpty()))
                .toList();
        if (!fatal.isEmpty()) {
            String more = fatal.size() == 1 ? "" : " (and " + Words.count(fatal.size() - 1, "more problem") + ")";
            reporter.fail(
                    report.position(fatal.get(0).span()) + ": " + fatal.get(0).message() + more);
            return;
        }
        getLog().info("Checked " + Words.count(files.size(), "file") + ".");
        rest.orElseThrow().run();
        outputs().forEach(output -> context.refresh(output.toFile()));
        if (problems.stream().noneMatch(problem -> problem.code() == Code.LIMIT)) {
            stamp.write(own.stream().map(MssrResource::source).toList());
        }
    }

    /** A problem in a dependency has no file of the project, so its marker goes on the POM. */
    private void show(Diagnostic problem, TextReport report, Reporter reporter) {
        Span span = problem.span();
        String whole = report.render(problem).stripTrailing();
        if (URI.createURI(span.source().uri()).isFile()) {
            File file = Workspace.pathOf(span.source()).toFile();
            reporter.report(file, span.line(), span.column(), problem.isError(), TextReport.forEditor(problem), whole);
        } else {
            reporter.report(project.getFile(), 1, 1, problem.isError(), whole, whole);
        }
    }
}
