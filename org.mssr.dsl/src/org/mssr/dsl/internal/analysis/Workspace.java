package org.mssr.dsl.internal.analysis;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.names.StandardLibrary;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.TextDecoding;

/** A set of files on disk, checked together without an editor. */
public final class Workspace {
    private final Analyser analyser;
    private final XtextResourceSet resources;
    private final Map<String, String> fileNames = new HashMap<>();
    private final Set<MssrResource> files = new LinkedHashSet<>();

    Workspace(Analyser analyser, XtextResourceSet resources) {
        this.analyser = analyser;
        this.resources = resources;
    }

    /** Adds a file, or every {@code .mssr} file under a directory. Messages will name it as {@code given} does. */
    public void add(String given) throws IOException {
        Path path = Path.of(given);
        if (!Files.isDirectory(path)) {
            files.add(load(path, given));
            return;
        }
        for (Path file : SourceFiles.under(path)) {
            files.add(load(file, file.toString()));
        }
    }

    /** Makes the files under a path available to imports. They are checked only if they are used. */
    public void include(Path path) throws IOException {
        if (Dependencies.isBuilt(path)) {
            dependOn(path);
            return;
        }
        for (Path file : Files.isDirectory(path) ? SourceFiles.under(path) : List.of(path)) {
            load(file, file.toString());
        }
    }

    /** Makes the sources in a jar or a folder of classes available to imports. They get no Java, which the module has. */
    public void dependOn(Path module) throws IOException {
        Dependencies.read(module).forEach((uri, text) -> {
            if (fileNames.putIfAbsent(uri.toString(), Dependencies.nameOf(uri, module)) == null) {
                MssrResource.create(resources, uri, text);
            }
        });
    }

    private MssrResource load(Path file, String name) throws IOException {
        // A pipe such as /dev/stdin has no real path.
        Path identity = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
        URI uri = URI.createFileURI(identity.toString());
        if (resources.getResource(uri, false) instanceof MssrResource known) {
            return known;
        }
        fileNames.put(uri.toString(), name);
        return MssrResource.create(resources, uri, TextDecoding.read(file).text());
    }

    /** The files that were added. */
    public List<MssrResource> files() {
        return List.copyOf(files);
    }

    /** Checks the files that were added, and after them all that they use. */
    public List<FileAnalysis> check(Settings settings) {
        Numbering<MssrResource> needed = new Numbering<>();
        files.forEach(needed::add);
        List<FileAnalysis> results = new ArrayList<>();
        for (int next = 0; next < needed.size(); next++) {
            results.add(analyser.analyse(needed.get(next), settings));
            results.get(next).uses().stream()
                    .filter(used -> !StandardLibrary.contains(used.getURI()))
                    .forEach(needed::add);
        }
        return results;
    }

    /** For a file of a dependency, this is the jar or the folder of classes. */
    public static Path pathOf(Source source) {
        URI uri = URI.createURI(source.uri());
        return Dependencies.contains(uri) ? Dependencies.moduleOf(uri) : Path.of(uri.toFileString());
    }

    /** What to call a file in a message. */
    public String nameOf(Source source) {
        return fileNames.computeIfAbsent(source.uri(), text -> {
            URI uri = URI.createURI(text);
            if (!uri.isFile()) {
                return uri.path().substring(1);
            }
            Path file = pathOf(source);
            Path here = Path.of("").toAbsolutePath();
            return (file.startsWith(here) ? here.relativize(file) : file).toString();
        });
    }
}
