package org.mssr.dsl.internal.names;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.ProcessDefinition;

/** The packages that ship inside this bundle. */
public final class StandardLibrary {
    private static final String SCHEME = "mssr-library";
    private static final Map<String, List<String>> FILES = Map.of(
            "std.sync",
            List.of(
                    "channel",
                    "mutex",
                    "rwlock",
                    "thread",
                    "mpmc",
                    "condvar",
                    "barrier",
                    "once",
                    "semaphore",
                    "reentrant"));

    /** What {@code std.sync} had from its start. */
    private static final Set<String> FIRST_NAMES =
            Set.of(("SyncChannel Channel SyncChannelServer ChannelServer Send Recv PrintAll"
                            + " Drop ChannelOpen ChannelReceiving ChannelClosed BoundExceeded Mutex MutexServer"
                            + " Lock TryLock Store Unlock MutexHeld ReaderFirstRwLock WriterFirstRwLock"
                            + " ReaderFirstServer WriterFirstServer Read Write TryRead TryWrite RwLockShared"
                            + " RwLockDraining RwLockExclusive JoinHandle JoinServer Finish Join")
                    .split(" "));

    private StandardLibrary() {}

    public static boolean contains(URI file) {
        return SCHEME.equals(file.scheme());
    }

    /** Whether this is the process that the library calls when an unbounded channel outgrows its model. */
    public static boolean isOverflow(ProcessDefinition process) {
        return "BoundExceeded".equals(process.getName())
                && process.getStatics().size() == 1
                && Structure.packageOf(process).equals("std.sync");
    }

    /** Whether this is the constant that tells the library's templates whether their sort is an endpoint's. */
    public static boolean isEndpointTest(Constant constant) {
        return "ItemIsEndpoint".equals(constant.getName())
                && Structure.packageOf(constant).equals("std.sync");
    }

    /** Whether a declaration gives way to any other of its name, because programs may be older than it. */
    static boolean givesWay(IEObjectDescription declaration) {
        return contains(declaration.getEObjectURI())
                && !FIRST_NAMES.contains(declaration.getName().getLastSegment());
    }

    static Set<String> packages() {
        return FILES.keySet();
    }

    static List<Resource> load(String packageName, ResourceSet resources) {
        List<Resource> files = new ArrayList<>();
        for (String name : FILES.getOrDefault(packageName, List.of())) {
            URI uri = URI.createURI(SCHEME + ":/" + packageName.replace('.', '/') + "/" + name + ".mssr");
            Resource file = resources.getResource(uri, false);
            files.add(file != null ? file : resources.createResource(uri));
            try (InputStream text = open(uri)) {
                files.get(files.size() - 1).load(text, null);
            } catch (IOException broken) {
                throw new UncheckedIOException(broken);
            }
        }
        return files;
    }

    /** Null if the library has no such file. */
    public static InputStream open(URI file) {
        return StandardLibrary.class.getResourceAsStream(file.path());
    }
}
