package org.mssr.dsl.internal.names;

import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Finds the files whose names may mean something else after other files have come, gone or changed. */
public final class Dependents {
    private Dependents() {}

    /**
     * Those of {@code files} that spell out both a changed file's package and one of its names, and so on from each of them.
     * A file that imports the whole package counts without a name, as the package may have lost its last file.
     */
    public static Set<MssrResource> of(Collection<MssrResource> changed, Collection<MssrResource> files) {
        Map<MssrResource, String> rest = new HashMap<>();
        files.forEach(file -> rest.put(file, Normalizer.normalize(file.source().text(), Normalizer.Form.NFC)));
        Set<MssrResource> found = new LinkedHashSet<>();
        Deque<MssrResource> next = new ArrayDeque<>(changed);
        while (!next.isEmpty()) {
            MssrResource used = next.remove();
            rest.forEach((file, text) -> {
                if (!found.contains(file) && mayUse(file, text, used)) {
                    found.add(file);
                    next.add(file);
                }
            });
        }
        return found;
    }

    private static boolean mayUse(MssrResource file, String text, MssrResource used) {
        String home = used.model().getName();
        if (home == null || !text.contains(home.substring(home.lastIndexOf('.') + 1))) {
            return false;
        }
        return file.model().getImports().stream().anyMatch(line -> home.equals(line.getPath()))
                || used.model().getDeclarations().stream()
                        .filter(declaration -> Namespace.of(declaration.eClass()) != Namespace.SYSTEMS)
                        .anyMatch(declaration -> declaration.getName() != null && hasWord(text, declaration.getName()));
    }

    private static boolean hasWord(String text, String word) {
        for (int at = text.indexOf(word); at >= 0 && at < text.length(); at = text.indexOf(word, at + 1)) {
            if (!isLetterAt(text, at - 1) && !isLetterAt(text, at + word.length())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isLetterAt(String text, int at) {
        return at >= 0 && at < text.length() && Character.isLetter(text.charAt(at));
    }
}
