package org.mssr.dsl.internal.names;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.resource.IResourceDescription;
import org.eclipse.xtext.resource.IResourceDescriptions;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.MssrPackage;

/** The declarations that other files export, as one file sees them. */
final class Packages {
    private final MssrResource from;
    private final ListMultimap<QualifiedName, IEObjectDescription> byName = LinkedListMultimap.create();
    private final Set<URI> known = new HashSet<>();
    private final Set<QualifiedName> searched = new HashSet<>();

    Packages(MssrResource from, IResourceDescriptions index) {
        this.from = from;
        known.add(from.getURI());
        known.add(EcoreUtil2.getNormalizedURI(from));
        // A copy, since describing a file may load others.
        Lists.newArrayList(index.getAllResourceDescriptions()).forEach(this::add);
    }

    /** The files that are at hand come first, so that stray copies nearby cause no clash. */
    List<IEObjectDescription> find(QualifiedName name, boolean searchesNearby) {
        if (name.getSegmentCount() > 1 && !byName.containsKey(name)) {
            search(name.skipLast(1), searchesNearby);
        }
        return List.copyOf(byName.get(name));
    }

    List<IEObjectDescription> membersOf(QualifiedName packageName) {
        search(packageName, all().stream().noneMatch(member -> isIn(packageName, member)));
        return all().stream().filter(member -> isIn(packageName, member)).toList();
    }

    Collection<IEObjectDescription> all() {
        return byName.values();
    }

    private static boolean isIn(QualifiedName packageName, IEObjectDescription member) {
        return member.getName().skipLast(1).equals(packageName);
    }

    private void search(QualifiedName packageName, boolean searchesNearby) {
        String name = packageName.toString();
        boolean isLibrary = StandardLibrary.packages().contains(name);
        if ((isLibrary || searchesNearby) && from.getResourceSet() != null && searched.add(packageName)) {
            for (Resource file :
                    isLibrary ? StandardLibrary.load(name, from.getResourceSet()) : NearbyFiles.load(name, from)) {
                add(from.getResourceServiceProvider()
                        .getResourceDescriptionManager()
                        .getResourceDescription(file));
            }
        }
    }

    private void add(IResourceDescription file) {
        if (file != null && known.add(file.getURI())) {
            file.getExportedObjectsByType(MssrPackage.Literals.DECLARATION)
                    .forEach(declaration -> byName.put(declaration.getName(), declaration));
        }
    }
}
