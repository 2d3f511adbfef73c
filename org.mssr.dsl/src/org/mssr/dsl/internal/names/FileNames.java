package org.mssr.dsl.internal.names;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.EObjectDescription;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.resource.IResourceDescriptions;
import org.eclipse.xtext.resource.impl.AliasedEObjectDescription;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.Model;

/** The declarations that a file can name: its own, then single imports, its package, and whole imported packages. */
final class FileNames {
    private final Model file;
    private final ListMultimap<String, Declaration> own = LinkedListMultimap.create();
    private final Supplier<IResourceDescriptions> index;
    private Packages packages;

    FileNames(Model file, Supplier<IResourceDescriptions> index) {
        this.file = file;
        this.index = index;
        file.getDeclarations().forEach(declaration -> own.put(declaration.getName(), declaration));
    }

    Packages packages() {
        if (packages == null) {
            packages = new Packages(MssrResource.of(file), index.get());
        }
        return packages;
    }

    /** What the name can mean. More than one result makes it ambiguous. */
    List<IEObjectDescription> find(QualifiedName name, Predicate<EClass> fits) {
        boolean isSimple = name.getSegmentCount() == 1;
        if (isSimple || name.skipLast(1).toString().equals(file.getName())) {
            for (Declaration declaration : own.get(name.getLastSegment())) {
                if (fits.test(declaration.eClass())) {
                    return List.of(EObjectDescription.create(name, declaration));
                }
            }
        }
        List<List<QualifiedName>> tiers = isSimple ? meanings(name.getFirstSegment()) : List.of(List.of(name));
        List<IEObjectDescription> lastResort = List.of();
        for (boolean searchesNearby : List.of(false, true)) {
            for (List<QualifiedName> tier : tiers) {
                List<IEObjectDescription> found = tier.stream()
                        .distinct()
                        .flatMap(full -> packages().find(full, searchesNearby || tier == tiers.get(0)).stream()
                                .filter(declaration -> fits.test(declaration.getEClass()))
                                .limit(1))
                        .toList();
                List<IEObjectDescription> firm = found.stream()
                        .filter(declaration -> tier == tiers.get(0) || !StandardLibrary.givesWay(declaration))
                        .toList();
                if (!firm.isEmpty()) {
                    return firm;
                }
                lastResort = lastResort.isEmpty() ? found : lastResort;
            }
        }
        return lastResort;
    }

    private List<List<QualifiedName>> meanings(String name) {
        return List.of(
                imports(false)
                        .filter(full -> full.getLastSegment().equals(name))
                        .toList(),
                ownPackage().map(home -> home.append(name)).toList(),
                imports(true).map(other -> other.append(name)).toList());
    }

    /** Everything that can be named with one word. */
    List<IEObjectDescription> visible() {
        Stream<IEObjectDescription> imported = Stream.concat(
                imports(false).flatMap(full -> packages().find(full, true).stream()),
                Stream.concat(ownPackage(), imports(true)).flatMap(name -> packages().membersOf(name).stream()));
        return Stream.concat(
                        own.values().stream()
                                .map(declaration -> EObjectDescription.create(declaration.getName(), declaration)),
                        imported.map(member -> new AliasedEObjectDescription(
                                QualifiedName.create(member.getName().getLastSegment()), member)))
                .toList();
    }

    private Stream<QualifiedName> ownPackage() {
        return Stream.ofNullable(file.getName()).map(MssrQualifiedNames::parse);
    }

    private Stream<QualifiedName> imports(boolean wildcard) {
        return file.getImports().stream()
                .filter(line -> line.isWildcard() == wildcard)
                .map(line -> MssrQualifiedNames.parse(line.getPath()));
    }
}
