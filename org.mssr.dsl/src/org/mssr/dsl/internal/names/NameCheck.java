package org.mssr.dsl.internal.names;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Call;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Continue;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.DeclaredSortName;
import org.mssr.dsl.mssr.Import;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Reference;
import org.mssr.dsl.mssr.RoleReference;
import org.mssr.dsl.mssr.SortArgument;

/** Reports the names and imports of a file that mean nothing. */
public final class NameCheck {
    private static final int MOST_SUGGESTIONS = 200;
    private static final Map<String, String> SORTS_OF_OTHER_LANGUAGES = Map.of(
            "str", "string", "String", "string", "boolean", "bool", "long", "int", "integer", "int", "Integer", "int",
            "double", "real", "float", "real");

    private final Names names;
    private final MssrResource file;
    private final Consumer<Diagnostic> problems;
    private final Set<String> lostImports = new HashSet<>();
    private boolean hasLostPackage;
    private int suggestions;

    public NameCheck(Names names, MssrResource file, Consumer<Diagnostic> problems) {
        this.names = names;
        this.file = file;
        this.problems = problems;
    }

    /** The other files that this one's names lead to. */
    public Set<MssrResource> run(Runnable checkCancelled) {
        file.model().getImports().forEach(this::checkImport);
        Set<MssrResource> used = new LinkedHashSet<>();
        for (Declaration declaration : file.model().getDeclarations()) {
            boolean isDamaged = Structure.isDamaged(declaration);
            declaration.eAllContents().forEachRemaining(element -> {
                checkCancelled.run();
                for (EReference reference : element.eClass().getEAllReferences()) {
                    if (!reference.isContainment() && element.eGet(reference) instanceof EObject target) {
                        if (!target.eIsProxy()) {
                            used.add(MssrResource.of(target));
                        } else if (!isDamaged) {
                            reportUnknown(element, reference);
                        }
                    }
                }
            });
        }
        used.remove(file);
        return used;
    }

    private void checkImport(Import line) {
        Packages packages = names.inFileOf(line).packages();
        QualifiedName path = MssrQualifiedNames.parse(line.getPath());
        boolean isOwn = file.model().getName() != null
                && path.skipLast(line.isWildcard() ? 0 : 1)
                        .toString()
                        .equals(file.model().getName());
        if (line.isWildcard()
                ? isOwn || !packages.membersOf(path).isEmpty()
                : !names.inFileOf(line).find(path, any -> true).isEmpty()) {
            return;
        }
        hasLostPackage |= line.isWildcard();
        lostImports.add(path.getLastSegment());
        if (file.syntax().isDamaged(Locations.of(line))) {
            return;
        }
        Span span = Locations.of(line, MssrPackage.Literals.IMPORT__PATH);
        Set<String> candidates = new TreeSet<>(line.isWildcard() ? StandardLibrary.packages() : Set.<String>of());
        packages.all()
                .forEach(member -> candidates.add(
                        member.getName().skipLast(line.isWildcard() ? 1 : 0).toString()));
        String hint = !line.isWildcard() && !packages.membersOf(path).isEmpty()
                ? "to import the whole package, write `import " + path + ".*;`."
                : "the file that declares it needs a `package` line, and has to be checked together with this one.";
        problems.accept(Diagnostic.error(
                        Code.UNKNOWN_NAME, span, "cannot find " + (line.isWildcard() ? "package `" : "`") + path + "`")
                .withHint(hint)
                .suggesting(span, candidates));
    }

    private void reportUnknown(EObject element, EReference reference) {
        String name = Locations.nameAt(element, reference);
        boolean isDeclaration = Names.namesDeclarations(reference);
        if (name.isEmpty()
                || isDeclaration
                        && (hasLostPackage
                                || lostImports.contains(name)
                                || file.syntax().mayHaveLost(name))) {
            return;
        }
        if (element instanceof RoleReference) {
            Protocol protocol = LocalNames.protocolOf(element);
            if (protocol == null || Structure.isDamaged(protocol)) {
                return;
            }
        }
        if (element instanceof SortArgument
                && !(LocalNames.templateOf(element) instanceof Declaration template
                        && !template.eIsProxy()
                        && !Structure.isDamaged(template))) {
            return;
        }
        Span span = Locations.of(element, reference);
        Diagnostic unknown =
                Diagnostic.error(Code.UNKNOWN_NAME, span, "unknown " + expectedKind(element) + " `" + name + "`");
        if (isDeclaration) {
            List<IEObjectDescription> meanings = names.inFileOf(element)
                    .find(MssrQualifiedNames.parse(name), reference.getEReferenceType()::isSuperTypeOf);
            if (meanings.size() > 1) {
                List<String> full = meanings.stream()
                        .map(meaning -> Words.code(meaning.getQualifiedName()))
                        .toList();
                problems.accept(Diagnostic.error(Code.DUPLICATE_NAME, span, "`" + name + "` could be " + Words.or(full))
                        .withHint("write the full name, or import the one that you mean by name."));
                return;
            }
        }
        problems.accept(suggestions++ < MOST_SUGGESTIONS ? withHelp(unknown, name, element, reference) : unknown);
    }

    private Diagnostic withHelp(Diagnostic unknown, String name, EObject element, EReference reference) {
        List<String> candidates = new ArrayList<>();
        names.scope(element, reference)
                .getAllElements()
                .forEach(known -> candidates.add(known.getName().toString()));
        Diagnostic helpful = unknown;
        if (element instanceof RoleReference) {
            helpful = unknown.withHint(
                    "the roles of " + LocalNames.protocolOf(element).getName() + " are " + Words.and(candidates) + ".");
        } else if (element instanceof SortArgument) {
            helpful = unknown.withHint(((Named) LocalNames.templateOf(element)).getName() + " has "
                    + (candidates.isEmpty() ? "no sort parameter" : Words.and(candidates)) + ".");
        } else if (element.eContainer() instanceof DeclaredSortName) {
            candidates.addAll(List.of("int", "bool", "real", "string"));
            String ours = SORTS_OF_OTHER_LANGUAGES.get(name);
            helpful = ours != null
                    ? unknown.withHint("did you mean `" + ours + "`?")
                            .withFix(new Fix("Change to '" + ours + "'", unknown.span(), ours))
                    : unknown.withHint(
                            "a Java class needs a declaration, like `type " + name + " = \"com.acme." + name + "\";`.");
        }
        if (element.eContainer() instanceof DeclaredSortName
                && Structure.staticsOf(EcoreUtil2.getContainerOfType(element, Declaration.class)).stream()
                        .anyMatch(one -> one.getName().equals(name))) {
            return unknown.withHint(
                    "`" + name + "` is a static. To make it a sort, declare it as `type " + name + "`.");
        } else if (Names.namesDeclarations(reference)) {
            FileNames inFile = names.inFileOf(element);
            for (IEObjectDescription other : inFile.find(MssrQualifiedNames.parse(name), any -> true)) {
                EObject declaration = EcoreUtil.resolve(other.getEObjectOrProxy(), element);
                return unknown.withHint(
                        "`" + name + "` is a " + Structure.kindOf(declaration) + ", which cannot stand here.");
            }
            for (IEObjectDescription other : inFile.packages().all()) {
                if (other.getName().getLastSegment().equals(name)
                        && reference.getEReferenceType().isSuperTypeOf(other.getEClass())) {
                    return unknown.withHint("add `import " + other.getName() + ";`.");
                }
                candidates.add(other.getName().toString());
            }
        }
        return helpful.fixes().isEmpty() ? helpful.suggesting(unknown.span(), candidates) : helpful;
    }

    private static String expectedKind(EObject element) {
        if (element instanceof RoleReference) {
            return "role";
        } else if (element instanceof SortArgument) {
            return "sort parameter";
        } else if (element instanceof Continue) {
            return "rec or state";
        } else if (element instanceof Call) {
            return "process";
        } else if (element instanceof ChannelAction) {
            return "channel";
        } else if (element instanceof Reference) {
            return element.eContainer() instanceof DeclaredSortName sort && sort.getRole() == null
                    ? "sort"
                    : "protocol";
        }
        return "name";
    }
}
