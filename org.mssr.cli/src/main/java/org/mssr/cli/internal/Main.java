package org.mssr.cli.internal;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.mssr.dsl.internal.output.SafeFiles;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code mssr} command. */
@Command(
        name = "mssr",
        description = "Checks protocols in which senders race for a receiver, and generates typed Java endpoints.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND")
public final class Main {
    /** The JVM takes this before it exits. */
    static final Lock WRITING = new ReentrantLock();

    private static final long STACK_BYTES = 256L << 20;
    private static final Map<String, Supplier<Object>> COMMANDS = commands();

    static {
        // Each of these spares work at start-up whose result the tool never uses.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
        System.setProperty("log4j.defaultInitOverride", "true");
        Logger.getRootLogger().setLevel(Level.OFF);
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time|net)\\..*");
    }

    private Main() {}

    private static Map<String, Supplier<Object>> commands() {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("check", CheckCommand::new);
        commands.put("project", ProjectCommand::new);
        commands.put("order", OrderCommand::new);
        commands.put("run", RunCommand::new);
        commands.put("generate", GenerateCommand::new);
        commands.put("compat", CompatCommand::new);
        commands.put("diagram", DiagramCommand::new);
        commands.put("import", ImportCommand::new);
        commands.put("format", FormatCommand::new);
        commands.put("lsp", LspCommand::new);
        return commands;
    }

    public static void main(String[] arguments) throws InterruptedException {
        AtomicInteger status = new AtomicInteger(Status.USAGE);
        Runnable command =
                () -> status.set(run(arguments, writerFor(FileDescriptor.out), writerFor(FileDescriptor.err)));
        Runtime.getRuntime().addShutdownHook(new Thread(WRITING::lock));
        // Parsing recurses, and users may raise the limit on nesting.
        Thread worker = new Thread(null, command, "mssr", STACK_BYTES);
        worker.start();
        worker.join();
        System.exit(status.get());
    }

    private static PrintWriter writerFor(FileDescriptor stream) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)));
    }

    /** Returns the exit status. */
    public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
        CommandLine line = new CommandLine(new Main());
        // Describing a command to picocli takes time, so only help needs them all.
        boolean isKnown = arguments.length > 0 && COMMANDS.containsKey(arguments[0]);
        COMMANDS.forEach((name, command) -> {
            if (!isKnown || name.equals(arguments[0])) {
                line.addSubcommand(name, command.get());
            }
        });
        line.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
        line.setExecutionExceptionHandler((problem, command, parsed) -> explain(problem, err));
        try {
            return line.execute(arguments);
        } catch (OutOfMemoryError | StackOverflowError exhausted) {
            err.println("mssr: warning[limit]: this input needs more memory than Java was given");
            err.println("  hint: raise it, for instance with MSSR_OPTS=-Xmx4g.");
            return Status.UNDECIDED;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int explain(Exception problem, PrintWriter err) {
        if (problem instanceof IOException unreadable) {
            err.println("mssr: " + SafeFiles.explain(unreadable));
        } else if (problem instanceof UncheckedIOException unreadable) {
            err.println("mssr: " + SafeFiles.explain(unreadable.getCause()));
        } else if (problem instanceof UsageException || problem instanceof InvalidPathException) {
            err.println("mssr: " + problem.getMessage());
        } else {
            err.println("mssr: internal error: " + problem + " in " + problem.getStackTrace()[0]);
            err.println("  This is a bug in MSSR. Please report it, with the input if you can.");
        }
        return Status.USAGE;
    }

    /** Reads the version that the build wrote. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            try (InputStream text = Main.class.getResourceAsStream("version.txt")) {
                return new String[] {"mssr " + new String(text.readAllBytes(), StandardCharsets.UTF_8).strip()};
            }
        }
    }
}
