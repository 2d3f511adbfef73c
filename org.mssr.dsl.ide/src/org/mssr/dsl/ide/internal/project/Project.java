package org.mssr.dsl.ide.internal.project;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.TextDecoding;

/**
 * The files that an editor works on together. A change never waits: it is noted, cancels the analyses under way, and is
 * applied when someone next reads.
 */
public final class Project {
    private static final long NANOS_BEFORE_INTERIM = TimeUnit.MILLISECONDS.toNanos(50);

    private record Decided(FileAnalysis typed, FileAnalysis whole) {}

    private final Map<URI, String> texts = new ConcurrentHashMap<>();
    private final Set<URI> changed = ConcurrentHashMap.newKeySet();
    private final AtomicLong version = new AtomicLong();
    private final Map<URI, Decided> decided = new ConcurrentHashMap<>();
    private final ReentrantLock lock = new ReentrantLock(true);
    private final AtomicBoolean isOutdated = new AtomicBoolean(true);
    private final Map<URI, ReentrantLock> deciding = new ConcurrentHashMap<>();
    private final Libraries libraries = new Libraries();
    private volatile List<Map<URI, String>> modules = List.of();
    private volatile List<Source> borrowed = List.of();
    private Models models;

    public static URI uriOf(Path file) {
        return URI.createFileURI(file.toAbsolutePath().normalize().toString());
    }

    /** Null text removes the file. Returns whether anything has changed. */
    public boolean put(URI file, String text) {
        if (Objects.equals(text == null ? texts.remove(file) : texts.put(file, text), text)) {
            return false;
        }
        noteChange(file);
        return true;
    }

    private void noteChange(URI file) {
        decided.remove(file);
        changed.add(file);
        version.incrementAndGet();
    }

    /** Takes the file as it is on disk. One that cannot be read is removed. */
    public boolean reload(URI file) {
        return put(file, textOnDisk(file));
    }

    /** Null if it cannot be read. */
    public static String textOnDisk(URI file) {
        try {
            return file.isFile()
                    ? TextDecoding.read(Path.of(file.toFileString())).text()
                    : null;
        } catch (IOException unreadable) {
            return null;
        }
    }

    /** Forgets the files that imports found nearby and that have changed since. Returns whether there were any. */
    public boolean reloadBorrowed() {
        List<URI> stale = borrowed.stream()
                .map(source -> Map.entry(URI.createURI(source.uri()), source.text()))
                .filter(file -> file.getKey().isFile() && !file.getValue().equals(textOnDisk(file.getKey())))
                .map(Map.Entry::getKey)
                .toList();
        stale.forEach(this::noteChange);
        return !stale.isEmpty();
    }

    /**
     * Lets imports see the sources in these jars and folders of classes, as they are now. Returns whether those have changed.
     */
    public synchronized boolean setLibraries(List<Path> paths, Consumer<IOException> onUnreadable) {
        List<Map<URI, String>> current = libraries.read(paths, onUnreadable);
        if (current.equals(modules)) {
            return false;
        }
        modules = current;
        version.incrementAndGet();
        return true;
    }

    /** Those of them that imports see: they have sources, and are not built from this project. */
    public List<Path> libraries() {
        return read(Models::borrowed).stream()
                .map(MssrResource::getURI)
                .filter(Dependencies::contains)
                .map(Dependencies::moduleOf)
                .distinct()
                .sorted()
                .toList();
    }

    /** Forgets all models and verdicts, as is needed when a limit has changed. */
    public void recheck() {
        isOutdated.set(true);
        decided.clear();
        version.incrementAndGet();
    }

    /** Whether a library's file is in one of this project's jars, or its imports lead there. */
    public boolean uses(URI library) {
        return read(current -> {
            current.files().forEach(current::analysis);
            return current.borrowed().stream().anyMatch(file -> file.getURI().equals(library));
        });
    }

    public List<URI> files() {
        return texts.keySet().stream()
                .sorted(Comparator.comparing(URI::toString))
                .toList();
    }

    /** Null if there is no such file. */
    public String text(URI file) {
        return texts.get(file);
    }

    /** Throws {@link CancellationException} once a file changes after this call. */
    private Runnable untilNextChange() {
        long start = version.get();
        return () -> {
            if (version.get() != start || Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
        };
    }

    /** Gives one reader at a time the models. What it returns must not hold on to them. */
    public <T> T read(Function<Models, T> reader) {
        lock.lock();
        try {
            Runnable checkCancelled = untilNextChange();
            if (isOutdated.getAndSet(false)) {
                models = new Models();
                changed.addAll(texts.keySet());
            }
            Map<URI, String> edits = new HashMap<>();
            for (Iterator<URI> files = changed.iterator(); files.hasNext(); ) {
                URI file = files.next();
                files.remove();
                edits.put(file, texts.get(file));
            }
            models.apply(edits, checkCancelled);
            models.dependOn(modules);
            return reader.apply(models);
        } finally {
            borrowed = models == null
                    ? List.of()
                    : models.borrowed().stream().map(MssrResource::source).toList();
            lock.unlock();
        }
    }

    /**
     * Runs every check on a file. Only counting holds the lock, so completion and hovers go on during exploration.
     *
     * @param interim gets all but the verdicts if those take a while
     * @param checkCancelled throws if the caller has a reason of its own to stop
     */
    public FileAnalysis check(URI file, Consumer<FileAnalysis> interim, Runnable checkCancelled) {
        Runnable checkUnchanged = untilNextChange();
        FileAnalysis typed = read(current -> current.analysis(file));
        long start = System.nanoTime();
        AtomicBoolean isShown = new AtomicBoolean();
        Runnable meanwhile = () -> {
            checkUnchanged.run();
            checkCancelled.run();
            if (System.nanoTime() - start > NANOS_BEFORE_INTERIM && !isShown.getAndSet(true)) {
                interim.accept(typed);
            }
        };
        // Whoever comes second waits for the verdicts of the first.
        ReentrantLock turn = deciding.computeIfAbsent(file, key -> new ReentrantLock());
        while (!Uninterruptibles.tryLockUninterruptibly(turn, NANOS_BEFORE_INTERIM, TimeUnit.NANOSECONDS)) {
            meanwhile.run();
        }
        try {
            Decided known = decided.get(file);
            if (known != null && known.typed == typed) {
                return known.whole;
            }
            FileAnalysis whole = Analyser.withProgress(
                    typed,
                    Settings.standard(meanwhile),
                    counting -> read(current -> {
                        checkUnchanged.run();
                        counting.run();
                        return typed;
                    }));
            decided.put(file, new Decided(typed, whole));
            return whole;
        } finally {
            turn.unlock();
        }
    }
}
