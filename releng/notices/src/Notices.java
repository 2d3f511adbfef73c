import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes the third-party notice for the jars that are shipped. The arguments are the folder with
 * {@code components.txt}, a path of jars or folders of jars, and the files to write. A jar that nobody has listed fails
 * the build.
 */
final class Notices {
    private static final Pattern LEGAL = Pattern.compile(
            "(?i)about_files/.+|(.*/)?(about(_.*)?\\.html|(licen[sc]e|notice|copying)([-._][\\w.-]*)?(?<!\\.class))");
    private static final String RULE = "\n" + "=".repeat(100) + "\n";

    private record Component(Pattern jars, String name, List<String> licences, String source) {}

    private final Path folder;
    private final List<Component> components = new ArrayList<>();
    private final Map<Component, List<String>> shipped = new TreeMap<>(Comparator.comparing(Component::name));

    /** Each text once, with those whom it is about. */
    private final Map<String, Set<String>> licences = new LinkedHashMap<>();

    private final Map<String, Set<String>> notices = new LinkedHashMap<>();

    private Notices(Path folder) throws IOException {
        this.folder = folder;
        for (String line : Files.readAllLines(folder.resolve("components.txt"))) {
            if (!line.startsWith("#")) {
                String[] cells = line.split(" \\| ");
                List<String> files = cells[2].equals("-") ? List.of() : List.of(cells[2].split(" "));
                components.add(new Component(Pattern.compile(cells[0]), cells[1], files, cells[3]));
            }
        }
    }

    public static void main(String[] arguments) throws IOException {
        Notices notices = new Notices(Path.of(arguments[0]));
        for (Path jar : jarsOn(arguments[1])) {
            notices.add(jar);
        }
        if (notices.shipped.isEmpty()) {
            fail("there is no jar of others on " + arguments[1]);
        }
        for (String output : List.of(arguments).subList(2, arguments.length)) {
            Files.writeString(Path.of(output), notices.text());
        }
    }

    private static void fail(String problem) {
        System.err.println("error: " + problem);
        System.exit(1);
    }

    private static List<Path> jarsOn(String path) throws IOException {
        List<Path> jars = new ArrayList<>();
        for (String entry : path.split(File.pathSeparator)) {
            try (Stream<Path> files = Files.walk(Path.of(entry), 1)) {
                files.filter(file -> file.getFileName().toString().matches("(?!org\\.mssr\\.|mssr-).*\\.jar"))
                        .forEach(jars::add);
            }
        }
        jars.sort(Comparator.comparing(Path::getFileName));
        return jars;
    }

    private void add(Path jar) throws IOException {
        String name = jar.getFileName().toString();
        Component component = components.stream()
                .filter(one -> one.jars.matcher(name).lookingAt())
                .findFirst()
                .orElse(null);
        List<String> own = textsIn(jar);
        if (component == null || component.licences.isEmpty() && own.isEmpty()) {
            fail(name + " is shipped without a licence. Give it a line in " + folder.resolve("components.txt"));
        }
        shipped.computeIfAbsent(component, key -> new ArrayList<>()).add(name);
        for (String licence : component.licences) {
            String text = tidy(Files.readString(folder.resolve("licences").resolve(licence + ".txt")));
            licences.computeIfAbsent(text, key -> new TreeSet<>()).add(component.name);
        }
        for (String text : own) {
            (licences.containsKey(text) ? licences : notices)
                    .computeIfAbsent(text, key -> new TreeSet<>())
                    .add(component.name);
        }
    }

    private static List<String> textsIn(Path jar) throws IOException {
        List<String> texts = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.isDirectory() && LEGAL.matcher(entry.getName()).matches()) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        String text = decode(in.readAllBytes());
                        texts.add(tidy(entry.getName().matches(".*\\.html?") ? withoutTags(text) : text));
                    }
                }
            }
        }
        return texts;
    }

    private static String decode(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException older) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
    }

    private static String withoutTags(String html) {
        return html.replaceAll("(?is)<head.*?</head>|<[^>]*>", "")
                .replaceAll("(?m)^[ \\t]+", "")
                .replaceAll("&(quot|ldquo|rdquo);", "\"")
                .replace("&copy;", "(c)")
                .replace("&nbsp;", " ")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&amp;", "&");
    }

    private static String tidy(String text) {
        return text.replaceAll("[ \\t]*\\R", "\n").replaceAll("\n{3,}", "\n\n").strip();
    }

    private String text() {
        StringBuilder out = new StringBuilder("THIRD-PARTY NOTICES\n\nThis distribution of MSSR holds the following"
                + " software of others.\nTheir licences follow the list, and then the notices that came with them.\n");
        shipped.forEach((component, jars) -> {
            String terms = component.licences.isEmpty() ? "see its notices" : String.join(", ", component.licences);
            out.append("\n%s\n  Licence: %s\n  Source:  %s\n".formatted(component.name, terms, component.source));
            jars.forEach(jar -> out.append("    ").append(jar).append('\n'));
        });
        for (Map<String, Set<String>> texts : List.of(licences, notices)) {
            texts.forEach(
                    (text, names) -> out.append(RULE + "For " + String.join(", ", names) + RULE + "\n" + text + "\n"));
        }
        return out.toString();
    }
}
