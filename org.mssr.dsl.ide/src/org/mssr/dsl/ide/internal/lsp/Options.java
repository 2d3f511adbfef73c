package org.mssr.dsl.ide.internal.lsp;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mssr.dsl.internal.names.Dependencies;

/** What the user has set, from the options of {@code initialize} or the section {@code mssr} of the settings. */
record Options(List<String> libraries) {
    /** Empty if they do not mention libraries. Throws {@link IllegalArgumentException} if those are no paths. */
    static Optional<Options> of(Object json) {
        if (!(json instanceof JsonObject options)) {
            return Optional.empty();
        } else if (!options.has("libraries")) {
            return of(options.get("mssr"));
        } else if (options.get("libraries") instanceof JsonArray paths
                && paths.asList().stream().allMatch(JsonElement::isJsonPrimitive)) {
            return Optional.of(new Options(
                    paths.asList().stream().map(JsonElement::getAsString).toList()));
        }
        throw new IllegalArgumentException("`libraries` has to be a list of paths, like [\"lib/shop.jar\"].");
    }

    /** A relative path starts at the workspace folder. A folder without packed sources stands for the jars in it. */
    List<Path> librariesIn(Optional<Path> folder, Consumer<IOException> onUnreadable) {
        List<Path> modules = new ArrayList<>();
        for (String library : libraries) {
            try {
                Path path = folder.orElse(Path.of("")).resolve(library).normalize();
                if (path.isAbsolute()) {
                    modules.addAll(
                            Files.isDirectory(path) && !Dependencies.isBuilt(path) ? jarsIn(path) : List.of(path));
                }
            } catch (InvalidPathException noPath) {
                onUnreadable.accept(new NoSuchFileException(library));
            } catch (IOException unreadable) {
                onUnreadable.accept(unreadable);
            }
        }
        return modules;
    }

    private static List<Path> jarsIn(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> Files.isRegularFile(entry) && Dependencies.isBuilt(entry))
                    .sorted()
                    .toList();
        }
    }
}
