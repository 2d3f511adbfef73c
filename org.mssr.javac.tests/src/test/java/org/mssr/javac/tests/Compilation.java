package org.mssr.javac.tests;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles classes that use the corpus's protocols, with nothing but the class path to start the check. */
final class Compilation {
    private static final Pattern MESSAGE = Pattern.compile("(?m)(\\w+)\\.java:(\\d+): (.*)$");

    /** On one line, so that a class's members keep their line numbers. */
    private static final String HEADER = Stream.of(
                            "corpus.shop corpus.feed corpus.calls corpus.store corpus.commit corpus.verdict corpus.roll",
                            "corpus.pay corpus.payment corpus.handover corpus.log org.mssr.runtime",
                            "java.util java.util.concurrent java.util.concurrent.atomic java.util.function java.util.stream")
                    .flatMap(names -> Stream.of(names.split(" ")))
                    .collect(Collectors.joining(".*; import ", "package use; import ", ".*; "))
            + "import java.time.Duration; import java.io.IOException; import static use.Elsewhere.*; ";

    /** What javac says about one line. */
    record Message(String file, int line, String text) {}

    private final Path folder;
    private final List<String> arguments = new ArrayList<>();

    Compilation(Path folder) throws IOException {
        this.folder = folder;
        arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), "-d", folder.toString()));
        arguments.addAll(List.of("-Xmaxerrs", "1000"));
        add("Elsewhere", corpus("Elsewhere"));
    }

    static String corpus(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources/corpus", name + ".txt"));
    }

    Compilation add(String name, String members) throws IOException {
        return with(Files.writeString(folder.resolve(name + ".java"), HEADER + "class " + name + " { " + members + "}")
                .toString());
    }

    Compilation with(String argument) {
        arguments.add(argument);
        return this;
    }

    List<Message> run() {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, output, output, arguments.toArray(String[]::new));
        return messages(status, output.toString(StandardCharsets.UTF_8));
    }

    List<Message> runWith(Path javac) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(javac.toString(), "-J-XX:TieredStopAtLevel=1"));
        command.addAll(arguments);
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return messages(process.waitFor(), output);
    }

    private static List<Message> messages(int status, String output) {
        List<Message> messages = MESSAGE.matcher(output)
                .results()
                .map(match -> new Message(match.group(1), Integer.parseInt(match.group(2)), match.group(3)))
                .toList();
        if (status != (messages.isEmpty() ? 0 : 1)) {
            throw new AssertionError("javac ended with " + status + ":\n" + output);
        }
        return messages;
    }
}
