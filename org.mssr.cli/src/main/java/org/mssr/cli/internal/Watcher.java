package org.mssr.cli.internal;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.names.NearbyFiles;
import org.mssr.dsl.internal.syntax.TextDecoding;

/**
 * Tells when source files have changed. It compares what is on disk with what was there, so it does not matter how an editor
 * saves. The system's events only say when to look, and since some file systems send none, it also looks now and then.
 */
final class Watcher implements Closeable {
    /** One save is several events. */
    private static final long SETTLING_MILLIS = 5;

    /** A file that is missing or empty may be in the middle of a save. */
    private static final long GRACE_MILLIS = 40;

    private static final long LEAST_IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int IDLE_TIMES_LOOKING = 100;

    /** The hash is for two saves within one tick of the file system's clock. */
    private record Stamp(FileTime modified, long size, int hash) {}

    private static final Stamp UNREADABLE = new Stamp(FileTime.fromMillis(0), 0, 0);

    private final WatchService events = FileSystems.getDefault().newWatchService();
    private final List<Path> roots;
    private final Set<Path> nearby = new HashSet<>();
    private final Set<WatchKey> keys = new HashSet<>();
    private Map<Path, Stamp> seen = Map.of();
    private Map<Path, Stamp> current = Map.of();
    private boolean hasChanges;
    private long nextLook;

    /** A busy folder must not keep it from checking. */
    private long nextEvents;

    Watcher(List<Path> roots) throws IOException {
        this.roots = roots;
        look();
        seen = current;
        hasChanges = false;
    }

    /** Adds folders, without those in them. Their files count as changed if they are newer than {@code since}. */
    void alsoWatch(Collection<Path> folders, FileTime since) {
        for (Path folder : folders) {
            if (nearby.add(folder)) {
                for (Path file : NearbyFiles.in(folder)) {
                    Stamp stamp = stampOf(file);
                    seen.putIfAbsent(file, stamp.modified.compareTo(since) < 0 ? stamp : UNREADABLE);
                }
                nextLook = System.nanoTime();
            }
        }
    }

    /** Quick enough to be asked all the time. It stays true even if the change is undone. */
    boolean hasChanges() {
        long now = System.nanoTime();
        if (!hasChanges && (now - nextLook >= 0 || now - nextEvents >= 0 && drainEvents())) {
            look();
        }
        return hasChanges;
    }

    /** Waits for a change, and returns the files that differ since the last call. */
    SortedSet<Path> awaitChanges() throws InterruptedException {
        while (!hasChanges()) {
            WatchKey woken = events.poll(nextLook - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (woken != null) {
                clear(woken);
                Thread.sleep(SETTLING_MILLIS);
                nextLook = System.nanoTime();
            }
        }
        if (changes().stream().anyMatch(file -> current.getOrDefault(file, UNREADABLE).size == 0)) {
            Thread.sleep(GRACE_MILLIS);
            look();
        }
        SortedSet<Path> changes = changes();
        seen = current;
        hasChanges = false;
        return changes;
    }

    private SortedSet<Path> changes() {
        MapDifference<Path, Stamp> difference = Maps.difference(seen, current);
        SortedSet<Path> changes = new TreeSet<>(Sets.union(seen.keySet(), current.keySet()));
        changes.removeAll(difference.entriesInCommon().keySet());
        return changes;
    }

    private boolean drainEvents() {
        List<WatchKey> woken =
                Stream.generate(events::poll).takeWhile(Objects::nonNull).toList();
        woken.forEach(Watcher::clear);
        return !woken.isEmpty();
    }

    private static void clear(WatchKey key) {
        key.pollEvents();
        key.reset();
    }

    private void look() {
        long start = System.nanoTime();
        Set<WatchKey> old = new HashSet<>(keys);
        keys.clear();
        Set<Path> files = new HashSet<>();
        for (Path root : roots) {
            listenAbove(root);
            Path sources =
                    Dependencies.isBuilt(root) && Files.isDirectory(root) ? root.resolve(Dependencies.FOLDER) : root;
            files.addAll(
                    Files.isDirectory(sources)
                            ? SourceFiles.under(sources, unreadable -> {}, this::listen)
                            : List.of(root));
        }
        for (Path folder : nearby) {
            listenAbove(folder.resolve("any"));
            files.addAll(NearbyFiles.in(folder));
        }
        Map<Path, Stamp> found = new HashMap<>();
        for (Path file : files) {
            if (Files.isSymbolicLink(file)) {
                listenToTarget(file);
            }
            found.put(file, stampOf(file));
        }
        Sets.difference(old, keys).forEach(WatchKey::cancel);
        current = found;
        hasChanges |= !found.equals(seen);
        long end = System.nanoTime();
        nextEvents = end + (end - start);
        nextLook = end + Math.max(LEAST_IDLE_NANOS, IDLE_TIMES_LOOKING * (end - start));
    }

    private static Stamp stampOf(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            boolean isText = attributes.isRegularFile() && !Dependencies.isBuilt(file);
            return new Stamp(
                    attributes.lastModifiedTime(),
                    attributes.size(),
                    isText ? TextDecoding.read(file).text().hashCode() : 0);
        } catch (IOException unreadable) {
            return UNREADABLE;
        }
    }

    /** The nearest folder that exists will tell when the path comes or goes. */
    private void listenAbove(Path path) {
        Path folder = path.toAbsolutePath().getParent();
        while (folder != null && !listen(folder)) {
            folder = folder.getParent();
        }
    }

    private void listenToTarget(Path link) {
        try {
            listenAbove(link.toRealPath());
        } catch (IOException dangling) {
            // Looking now and then will find its target.
        }
    }

    private boolean listen(Path folder) {
        try {
            keys.add(folder.register(events, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY));
            return true;
        } catch (IOException goneOrTooMany) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        events.close();
    }
}
