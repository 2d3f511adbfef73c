package org.mssr.dsl.ide.internal.diagram;

import java.util.List;
import java.util.stream.Stream;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.expansion.OpenSizes;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.SessionType;

/** The open sizes of a type, and the families that are therefore drawn as one member. */
record Typical(List<Size> sizes, List<String> families) {
    static final Typical NONE = new Typical(List.of(), List.of());

    static Typical of(SessionType declaration) {
        OpenSizes open = new OpenSizes(Locations.of(declaration).source());
        List<Size> sizes = open.of(declaration);
        if (sizes.isEmpty()) {
            return NONE;
        }
        return new Typical(
                sizes,
                Stream.ofNullable(Structure.templateOf(declaration))
                        .flatMap(template -> template.getRoles().stream())
                        .filter(role -> mayGrow(role, open))
                        .map(Role::getName)
                        .distinct()
                        .toList());
    }

    private static boolean mayGrow(Role role, OpenSizes open) {
        return EcoreUtil2.eAllOfType(role, NameUse.class).stream()
                .anyMatch(use -> !(use.getTarget() instanceof Constant constant)
                        || !open.of(constant).isEmpty());
    }

    boolean isOpen() {
        return !sizes.isEmpty();
    }

    /** Like {@code Client[i]} for an open family, and {@code otherwise} for any other role. */
    String nameOf(String role, String otherwise) {
        return families.contains(role) ? role + "[i]" : otherwise;
    }

    /** What a picture says of itself. Empty without an open size. */
    String caption() {
        if (!isOpen()) {
            return "";
        }
        String range = Words.and(
                sizes.stream().map(size -> size + " from " + size.least()).toList());
        String members = Words.and(
                families.stream().map(family -> nameOf(family, family)).toList());
        String typical = ", with " + members + (families.size() == 1 ? " as a typical member" : " as typical members");
        return "for every " + range + (families.isEmpty() ? "" : typical);
    }
}
