package org.mssr.dsl.tests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.mssr.runtime.Session;

/** Generates the endpoints for a program and compiles them, with code that uses them. */
public final class JavaCode {
    private final Path sources;
    private final Path classes;

    public JavaCode(Path folder, String program) throws IOException {
        sources = folder.resolve("java");
        classes = Files.createDirectories(folder.resolve("classes"));
        Cli generated = Cli.run("generate", Cli.write(folder, "program.mssr", program), "--out", sources);
        assertThat(generated.status()).as(generated.err()).isZero();
    }

    public Path sources() {
        return sources;
    }

    /** What the compiler says, with every lint and the documentation check on. Empty if all is well. */
    public String compile() throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-Xlint:all,-path",
                "-Xdoclint:all,-missing",
                "-Werror",
                "-proc:none",
                "--release",
                "17",
                "-encoding",
                "US-ASCII"));
        arguments.addAll(List.of(
                "-cp",
                Session.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .getPath()
                        .replace("%20", " "),
                "-d",
                classes.toString()));
        try (Stream<Path> files = Files.walk(sources)) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        return messages.toString(StandardCharsets.UTF_8);
    }

    /** The same with a method body, which has the threads of {@code pool} and returns something. */
    public String compile(String imports, String body) throws IOException {
        Cli.write(sources, "Use.java", imports + """
                import java.util.concurrent.*;
                public final class Use {
                    private Use() {}
                    public static Object run(ExecutorService pool) throws Exception {
                """ + body + "}}");
        return compile();
    }

    public Object run(String imports, String body) throws IOException, ReflectiveOperationException {
        assertThat(compile(imports, body)).isEmpty();
        ExecutorService pool = Executors.newCachedThreadPool();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            return loader.loadClass("Use")
                    .getMethod("run", ExecutorService.class)
                    .invoke(null, pool);
        } finally {
            pool.shutdownNow();
        }
    }
}
