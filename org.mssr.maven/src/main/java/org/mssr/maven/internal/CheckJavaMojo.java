package org.mssr.maven.internal;

import com.sun.source.util.JavacTask;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.inject.Inject;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.javac.internal.CheckPlugin;
import org.sonatype.plexus.build.incremental.BuildContext;

/** Checks how the project's Java uses its endpoints, whichever compiler has built it. */
@Mojo(
        name = "check-java",
        defaultPhase = LifecyclePhase.PROCESS_CLASSES,
        requiresDependencyResolution = ResolutionScope.COMPILE,
        threadSafe = true)
public final class CheckJavaMojo extends AbstractMojo {
    /** The encoding of the Java sources. */
    @Parameter(property = "encoding", defaultValue = "${project.build.sourceEncoding}")
    private String encoding;

    /** Whether to do nothing. */
    @Parameter(property = "mssr.skip", defaultValue = "false")
    private boolean skip;

    @Parameter(defaultValue = "${project.compileSourceRoots}", readonly = true, required = true)
    private List<String> sourceRoots;

    @Parameter(defaultValue = "${project.compileClasspathElements}", readonly = true, required = true)
    private List<String> classPath;

    @Inject
    private BuildContext context;

    @Override
    public void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("Skipped.");
            return;
        }
        try {
            List<Path> sources = sources();
            if (sources.stream().anyMatch(source -> context.hasDelta(source.toFile()))) {
                report(sources, analyse(sources));
            }
        } catch (IOException problem) {
            throw new MojoExecutionException(SafeFiles.explain(problem));
        }
    }

    /** Without a module's descriptor, all that it requires is found on the class path. */
    private List<Path> sources() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (Path root :
                sourceRoots.stream().map(Path::of).filter(Files::isDirectory).toList()) {
            try (Stream<Path> tree = Files.walk(root)) {
                tree.filter(file -> file.toString().endsWith(".java") && !file.endsWith("module-info.java"))
                        .filter(Files::isRegularFile)
                        .forEach(sources::add);
            }
        }
        return sources.stream().distinct().sorted().toList();
    }

    private List<Diagnostic<? extends JavaFileObject>> analyse(List<Path> sources)
            throws IOException, MojoExecutionException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new MojoExecutionException("check-java needs javac. Run Maven on a JDK.");
        }
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        try (StandardJavaFileManager files =
                javac.getStandardFileManager(found, Locale.ROOT, encoding == null ? null : Charset.forName(encoding))) {
            files.setLocation(
                    StandardLocation.CLASS_PATH,
                    classPath.stream().map(File::new).toList());
            files.setLocation(StandardLocation.SOURCE_PATH, List.of());
            // The project may have the plugin on its class path, from where it would start a second time.
            files.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, List.of());
            List<String> options = List.of(
                    "-proc:none",
                    "-Xmaxerrs",
                    "10000",
                    "--enable-preview",
                    "-source",
                    "" + Runtime.version().feature());
            JavacTask task = (JavacTask) javac.getTask(
                    Writer.nullWriter(), files, found, options, null, files.getJavaFileObjectsFromPaths(sources));
            new CheckPlugin().init(task);
            task.analyze();
        }
        return found.getDiagnostics();
    }

    private void report(List<Path> sources, List<Diagnostic<? extends JavaFileObject>> diagnostics)
            throws MojoFailureException {
        Reporter reporter = new Reporter(context, getLog());
        sources.forEach(reporter::clear);
        int errors = 0;
        String obstacle = null;
        for (Diagnostic<? extends JavaFileObject> diagnostic : diagnostics) {
            String message = diagnostic.getMessage(Locale.ROOT);
            boolean isError = diagnostic.getKind() == Diagnostic.Kind.ERROR;
            if (message.startsWith(CheckPlugin.PREFIX)) {
                errors += isError ? 1 : 0;
                File file = new File(diagnostic.getSource().toUri());
                reporter.report(
                        file,
                        diagnostic.getLineNumber(),
                        diagnostic.getColumnNumber(),
                        isError,
                        message,
                        located(diagnostic));
            } else if (isError && obstacle == null) {
                obstacle = located(diagnostic);
            }
        }
        if (obstacle != null) {
            getLog().warn(
                            "Some Java is unchecked, since javac cannot compile it without the build's own processors or options: "
                                    + obstacle);
        }
        if (errors > 0) {
            reporter.fail("The check of the Java has found " + Words.count(errors, "error") + ".");
        } else if (obstacle == null) {
            getLog().info("Checked " + Words.count(sources.size(), "Java file") + ".");
        }
    }

    /** In the form of Maven's compiler plugin, which terminals and IDEs turn into links. */
    private static String located(Diagnostic<? extends JavaFileObject> diagnostic) {
        String place = diagnostic.getSource() == null
                ? ""
                : diagnostic.getSource().getName() + ":[" + diagnostic.getLineNumber() + ","
                        + diagnostic.getColumnNumber() + "] ";
        return place + diagnostic.getMessage(Locale.ROOT);
    }
}
