package org.mssr.dsl.internal.analysis;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.names.Dependents;
import org.mssr.dsl.internal.names.NearbyFiles;
import org.mssr.dsl.internal.names.StandardLibrary;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.TextDecoding;

/** A set of files on disk, checked together without an editor. */
public final class Workspace {
    private final Analyser analyser;
    private final XtextResourceSet resources;
    private final Map<String, String> fileNames = new HashMap<>();
    private final Set<MssrResource> files = new LinkedHashSet<>();

    /** What has been added or included since the last {@link #restart}. */
    private final Set<MssrResource> listed = new HashSet<>();

    /** The files that have come or gone since the last check. */
    private final List<MssrResource> changed = new ArrayList<>();

    /** The files that may hold an unknown name. Any new file, wherever it is, could declare that. */
    private final Set<MssrResource> unlinked = new HashSet<>();

    private boolean hasRestarted;

    /** A file that was found nearby is seen by all that are checked after it, so beside one no result can be kept. */
    private boolean hadNearby;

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

    /** Adds a file that need not be on disk. */
    public void add(Path file, String text) {
        files.add(list(URI.createFileURI(file.toAbsolutePath().toString()), file.toString(), text));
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
        Dependencies.read(module).forEach((uri, text) -> list(uri, Dependencies.nameOf(uri, module), text));
    }

    private MssrResource load(Path file, String name) throws IOException {
        // A pipe such as /dev/stdin has no real path.
        Path identity = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
        URI uri = URI.createFileURI(identity.toString());
        return resources.getResource(uri, false) instanceof MssrResource known && listed.contains(known)
                ? known
                : list(uri, name, TextDecoding.read(file).text());
    }

    private MssrResource list(URI uri, String name, String text) {
        MssrResource file = (MssrResource) resources.getResource(uri, false);
        if (file == null || !file.source().text().equals(text)) {
            if (file != null) {
                remove(file);
            }
            file = MssrResource.create(resources, uri, text);
            changed.add(file);
        }
        if (listed.add(file)) {
            fileNames.put(uri.toString(), name);
            // Of two declarations with one name the first wins, so a file that was read again keeps its place.
            resources.getResources().move(listed.size() - 1, file);
        }
        return file;
    }

    private void remove(MssrResource file) {
        resources.getResources().remove(file);
        listed.remove(file);
        files.remove(file);
        unlinked.remove(file);
        changed.add(file);
    }

    /** Empties it. If the same files are then added again, only what a change can reach is parsed and checked anew. */
    public void restart() {
        if (!hasRestarted && !listed.isEmpty()) {
            hasRestarted = true;
            hadNearby = !unlisted().isEmpty();
        }
        files.clear();
        listed.clear();
        fileNames.clear();
    }

    /** The files that were added. */
    public List<MssrResource> files() {
        return List.copyOf(files);
    }

    /** The folders that have been searched for a package that no listed file declares. Some may not exist. */
    public Set<Path> searchedFolders() {
        return NearbyFiles.searchedFor(resources);
    }

    /** Checks the files that were added, and after them all that they use. */
    public List<FileAnalysis> check(Settings settings) {
        if (hasRestarted) {
            hasRestarted = false;
            relink(hadNearby ? listed : unlinked);
            if (!hadNearby) {
                List<FileAnalysis> results = check(settings);
                if (unlisted().isEmpty()) {
                    return results;
                }
                relink(listed);
            }
        }
        changed.clear();
        Numbering<MssrResource> needed = new Numbering<>();
        files.forEach(needed::add);
        List<FileAnalysis> results = new ArrayList<>();
        for (int next = 0; next < needed.size(); next++) {
            unlinked.add(needed.get(next));
            FileAnalysis result = analyser.analyse(needed.get(next), settings);
            if (result.diagnostics().stream().noneMatch(problem -> problem.code() == Code.UNKNOWN_NAME)) {
                unlinked.remove(needed.get(next));
            }
            results.add(result);
            result.uses().stream()
                    .filter(used -> !StandardLibrary.contains(used.getURI()))
                    .forEach(needed::add);
        }
        return results;
    }

    /** Drops what is not listed, and forgets what is known of the suspects and of all that a change can reach. */
    private void relink(Set<MssrResource> suspects) {
        unlisted().forEach(this::remove);
        changed.addAll(suspects);
        Sets.union(suspects, Dependents.of(changed, listed)).forEach(MssrResource::relink);
        unlinked.clear();
    }

    private List<MssrResource> unlisted() {
        return resources.getResources().stream()
                .map(MssrResource.class::cast)
                .filter(file -> !listed.contains(file) && !StandardLibrary.contains(file.getURI()))
                .toList();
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
