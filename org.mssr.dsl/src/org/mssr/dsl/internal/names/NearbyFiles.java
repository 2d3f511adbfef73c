package org.mssr.dsl.internal.names;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.emf.common.notify.impl.AdapterImpl;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.syntax.TextDecoding;

/**
 * Finds a package's files when nobody has listed them, as when one file is checked alone. It looks beside the file, and
 * under the folder in which the file's own package starts.
 */
public final class NearbyFiles {
    private static final int HEADER_BYTES = 16_384;
    private static final int MOST_FILES = 2000;
    private static final Pattern COMMENT = Pattern.compile("(?s)/\\*.*?\\*/|//[^\\r\\n]*");
    private static final Pattern PACKAGE = Pattern.compile("[\\s\\h]*package[\\s\\h]+([^;\\s\\h]+)[\\s\\h]*;");

    /** Where a resource set's files have looked. */
    private static final class Searched extends AdapterImpl {
        final Set<Path> folders = new LinkedHashSet<>();

        @Override
        public boolean isAdapterForType(Object type) {
            return type == Searched.class;
        }
    }

    private NearbyFiles() {}

    public static Set<Path> searchedFor(ResourceSet resources) {
        Searched searched = (Searched) EcoreUtil.getExistingAdapter(resources, Searched.class);
        if (searched == null) {
            searched = new Searched();
            resources.eAdapters().add(searched);
        }
        return searched.folders;
    }

    static List<Resource> load(String packageName, MssrResource from) {
        if (!from.getURI().isFile() || from.getURI().isRelative() || from.getResourceSet() == null) {
            return List.of();
        }
        Path home = Path.of(from.getURI().toFileString()).getParent();
        Path root = home;
        for (String segment :
                Lists.reverse(List.of(Structure.packageOf(from.model()).split("\\.")))) {
            root = root.endsWith(segment) && root.getParent() != null ? root.getParent() : root;
        }
        List<Resource> files = new ArrayList<>();
        for (Path folder : new LinkedHashSet<>(List.of(home, root, root.resolve(packageName.replace('.', '/'))))) {
            searchedFor(from.getResourceSet()).add(folder);
            for (Path file : in(folder)) {
                if (declares(file, packageName)) {
                    files.add(from.getResourceSet().getResource(URI.createFileURI(file.toString()), true));
                }
            }
        }
        return files;
    }

    /** The files that a search of the folder looks at. */
    public static List<Path> in(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(file -> file.toString().endsWith(".mssr") && Files.isRegularFile(file))
                    .limit(MOST_FILES)
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException unreadable) {
            return List.of();
        }
    }

    private static boolean declares(Path file, String packageName) {
        try (InputStream input = Files.newInputStream(file)) {
            String header = TextDecoding.decode(input.readNBytes(HEADER_BYTES)).text();
            Matcher declared = PACKAGE.matcher(COMMENT.matcher(header).replaceAll(" "));
            return declared.lookingAt() && declared.group(1).equals(packageName);
        } catch (IOException unreadable) {
            return false;
        }
    }
}
