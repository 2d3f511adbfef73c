package org.mssr.dsl.ide.internal.project;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.names.Dependencies;

/** Reads the sources in a project's jars and folders of classes. A jar is opened again only if it has changed. */
final class Libraries {
    private record Module(List<Object> stamp, Map<URI, String> texts) {}

    private Map<Path, Module> known = Map.of();

    /** The sources of each module that has any. */
    List<Map<URI, String>> read(List<Path> paths, Consumer<IOException> onUnreadable) {
        Map<Path, Module> modules = new LinkedHashMap<>();
        for (Path path : paths) {
            try {
                BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
                if (file.isOther()) {
                    // Opening a pipe would wait for its writer.
                    throw new FileSystemException(path.toString(), null, "this is neither a jar nor a folder");
                }
                List<Object> stamp = List.of(file.size(), file.lastModifiedTime());
                Module old = known.get(path);
                boolean isSame = !file.isDirectory() && old != null && old.stamp.equals(stamp);
                modules.put(path, isSame ? old : new Module(stamp, Dependencies.read(path)));
            } catch (IOException unreadable) {
                onUnreadable.accept(unreadable);
            }
        }
        known = modules;
        return modules.values().stream()
                .map(Module::texts)
                .filter(texts -> !texts.isEmpty())
                .toList();
    }
}
