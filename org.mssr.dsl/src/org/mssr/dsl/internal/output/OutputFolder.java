package org.mssr.dsl.internal.output;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.output.Manifest.Entry;

/** A folder for generated files. It changes or removes only files that it wrote and that nobody has edited since. */
public final class OutputFolder {
    /** What an update did. {@code kept} are files that are no longer generated, but were edited and so stay. */
    public record Changes(int files, int written, int removed, List<Path> kept) {
        public List<String> warnings() {
            return kept.stream()
                    .map(file -> file + " is no longer generated, but stays because it has been edited")
                    .toList();
        }

        public String describe(Path folder) {
            return Words.count(files, "file") + " in " + folder + ": " + written + " written, " + removed + " removed.";
        }
    }

    private final Path folder;

    private final String manifestName;

    private OutputFolder(Path folder, String manifestName) {
        this.folder = folder;
        this.manifestName = manifestName;
    }

    public static OutputFolder forJava(Path folder) {
        return new OutputFolder(folder, ".mssr-generated");
    }

    /** Keeps its own record, so that one folder can hold both. */
    public static OutputFolder forDiagrams(Path folder) {
        return new OutputFolder(folder, ".mssr-diagrams");
    }

    public Path folder() {
        return folder;
    }

    /**
     * Brings the folder up to date. Files of sources that are not named here stay, unless their source is gone.
     *
     * @param generated for each source file, the text of each generated file by its relative path
     * @throws IOException before anything is written, if a file is in the way
     */
    public Changes update(Map<Path, ? extends Map<String, String>> generated) throws IOException {
        return update(generated, Set.of());
    }

    /** Of a source that is {@code unfinished}, the folders for which nothing was generated this time stay too. */
    public Changes update(Map<Path, ? extends Map<String, String>> generated, Set<Path> unfinished) throws IOException {
        Path base = (Files.exists(folder)
                ? folder.toRealPath()
                : realPathOfMissing(folder.toAbsolutePath().normalize()));
        Map<String, String> contents = new TreeMap<>();
        Set<String> sources = new HashSet<>();
        Set<Entry> entries = new HashSet<>();
        generated.forEach((source, files) -> {
            String name = nameOf(source, base);
            sources.add(name);
            contents.putAll(files);
            files.forEach((path, text) -> entries.add(new Entry(Manifest.hash(text), path, name)));
        });
        Set<String> partial =
                unfinished.stream().map(source -> nameOf(source, base)).collect(Collectors.toSet());
        Set<String> renewed =
                contents.keySet().stream().map(OutputFolder::folderOf).collect(Collectors.toSet());
        SetMultimap<String, String> ourHashes = HashMultimap.create();
        for (Entry old : Manifest.read(folder.resolve(manifestName))) {
            ourHashes.put(old.path(), old.hash());
            boolean isLeftOut = !sources.contains(old.source())
                    || partial.contains(old.source()) && !renewed.contains(folderOf(old.path()));
            if (isLeftOut && Files.exists(base.resolve(old.source()))) {
                entries.add(
                        contents.containsKey(old.path())
                                ? new Entry(Manifest.hash(contents.get(old.path())), old.path(), old.source())
                                : old);
            }
        }
        List<String> outdated = outdated(contents, ourHashes);
        Set<String> stale = new TreeSet<>(ourHashes.keySet());
        entries.forEach(entry -> stale.remove(entry.path()));
        List<Path> kept = new ArrayList<>();
        int removed = 0;
        for (String path : stale) {
            if (ourHashes.containsEntry(path, hashOnDisk(path))) {
                remove(folder.resolve(path));
                removed++;
            } else if (Files.exists(folder.resolve(path))) {
                kept.add(folder.resolve(path));
            }
        }
        for (String path : outdated) {
            SafeFiles.replace(folder.resolve(path), contents.get(path).getBytes(StandardCharsets.UTF_8));
        }
        String manifest = Manifest.text(entries);
        if (!(entries.isEmpty() && ourHashes.isEmpty())
                && !Manifest.hash(manifest).equals(hashOnDisk(manifestName))) {
            SafeFiles.replace(folder.resolve(manifestName), manifest.getBytes(StandardCharsets.UTF_8));
        }
        return new Changes(contents.size(), outdated.size(), removed, kept);
    }

    static String folderOf(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    private List<String> outdated(Map<String, String> contents, SetMultimap<String, String> ourHashes)
            throws IOException {
        List<String> outdated = new ArrayList<>();
        for (Map.Entry<String, String> file : contents.entrySet()) {
            String path = file.getKey();
            String found = hashOnDisk(path);
            if (Manifest.hash(file.getValue()).equals(found)) {
                continue;
            } else if (found != null && !ourHashes.containsEntry(path, found)) {
                String why = ourHashes.containsKey(path) ? "it has been edited" : "MSSR did not write it";
                throw new FileSystemException(
                        folder.resolve(path).toString(), null, why + ", so nothing was written; move or delete it");
            }
            for (Path parent = folder.resolve(path).getParent();
                    parent != null && !Files.isDirectory(parent);
                    parent = parent.getParent()) {
                if (Files.exists(parent, LinkOption.NOFOLLOW_LINKS)) {
                    throw new FileAlreadyExistsException(parent.toString());
                }
            }
            outdated.add(path);
        }
        return outdated;
    }

    /** Null if nothing is there, and empty for a link or a directory. */
    private String hashOnDisk(String path) throws IOException {
        Path file = folder.resolve(path);
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return Files.exists(file, LinkOption.NOFOLLOW_LINKS) ? "" : null;
        }
        return Manifest.hash(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    }

    private void remove(Path file) throws IOException {
        Files.delete(file);
        for (Path parent = file.getParent();
                parent != null && !parent.equals(folder) && !Files.isSymbolicLink(parent);
                parent = parent.getParent()) {
            try {
                Files.delete(parent);
            } catch (DirectoryNotEmptyException inUse) {
                return;
            }
        }
    }

    private static Path realPathOfMissing(Path path) throws IOException {
        return Files.exists(path) || path.getParent() == null
                ? path.toRealPath()
                : realPathOfMissing(path.getParent()).resolve(path.getFileName());
    }

    private static String nameOf(Path source, Path base) {
        Path relative = source.getRoot().equals(base.getRoot()) ? base.relativize(source) : source;
        return relative.toString().replace(File.separatorChar, '/').replaceAll("[\\r\\n]", "?");
    }
}
