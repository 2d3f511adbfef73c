package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Call;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Reference;

/** Finds the open sizes that declarations depend on. */
public final class OpenSizes {
    private final Source file;
    private final Map<Declaration, Set<Declaration>> mentions = new HashMap<>();

    public OpenSizes(Source file) {
        this.file = file;
    }

    /** Those that it mentions, itself or through other declarations. */
    public List<Size> of(Declaration declaration) {
        return Lists.transform(constantsOf(List.of(declaration)), constant -> sizeOf(constant, file));
    }

    /** Those that any declaration of a file depends on. */
    public static List<Size> inFile(MssrResource file) {
        return new OpenSizes(file.source())
                .constantsOf(file.model().getDeclarations()).stream()
                        .map(constant -> sizeOf(constant, file.source()))
                        .toList();
    }

    /** Changes the model, so that these sizes are no longer open and each has its value as its least. */
    public static void fix(MssrResource file, Map<Size, Long> values) {
        for (Constant constant :
                new OpenSizes(file.source()).constantsOf(file.model().getDeclarations())) {
            Optional.ofNullable(values.get(sizeOf(constant, file.source()))).ifPresent(value -> {
                constant.setLeast(value.toString());
                constant.setOpen(false);
            });
        }
    }

    /** The declarations, and all that they mention. */
    List<Declaration> closureOf(List<Declaration> declarations) {
        Numbering<Declaration> reached = new Numbering<>();
        declarations.forEach(reached::add);
        for (int next = 0; next < reached.size(); next++) {
            mentions.computeIfAbsent(reached.get(next), OpenSizes::mentionedBy).forEach(reached::add);
        }
        return reached.values();
    }

    private List<Constant> constantsOf(List<Declaration> declarations) {
        List<Constant> open = new ArrayList<>();
        Iterables.filter(closureOf(declarations), Constant.class).forEach(constant -> {
            if (constant.isOpen() && leastOf(constant) != null) {
                open.add(constant);
            }
        });
        return open.stream()
                .sorted(Comparator.comparingInt(
                        constant -> Locations.of(constant).start()))
                .toList();
    }

    private static Set<Declaration> mentionedBy(Declaration declaration) {
        Set<Declaration> found = new LinkedHashSet<>();
        declaration.eAllContents().forEachRemaining(element -> {
            EObject target = element instanceof NameUse use
                    ? use.getTarget()
                    : element instanceof Call call
                            ? call.getCallee()
                            : element instanceof Reference reference ? reference.getTarget() : null;
            if (target instanceof Declaration other && !other.eIsProxy()) {
                found.add(other);
            }
        });
        return found;
    }

    /** Null if the number is too large for an index. */
    private static Integer leastOf(Constant constant) {
        return Ints.tryParse(Objects.requireNonNullElse(constant.getLeast(), "1"));
    }

    /** A constant of another file goes by its full name, since two may have the same. */
    static Size sizeOf(Constant constant, Source file) {
        Span name = Locations.nameOf(constant);
        if (leastOf(constant) == null) {
            throw new Failure(Diagnostic.error(Code.EVALUATION, name, "a size has to fit in 32 bits"));
        }
        String prefix = name.source() == file ? "" : Structure.packageOf(constant) + ".";
        return new Size(prefix + constant.getName(), leastOf(constant), true);
    }
}
