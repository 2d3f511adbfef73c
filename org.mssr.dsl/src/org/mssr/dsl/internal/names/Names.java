package org.mssr.dsl.internal.names;

import com.google.inject.Inject;
import com.google.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.EObjectDescription;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.resource.IResourceDescriptions;
import org.eclipse.xtext.resource.impl.ResourceDescriptionsProvider;
import org.eclipse.xtext.scoping.IScope;
import org.eclipse.xtext.scoping.impl.AbstractScope;
import org.eclipse.xtext.util.IResourceScopeCache;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.Named;

/** Builds Xtext's scopes, and keeps what they need until the file changes. */
@Singleton
public class Names {
    @Inject
    private IResourceScopeCache cache;

    @Inject
    private ResourceDescriptionsProvider indexes;

    FileNames inFileOf(EObject element) {
        MssrResource file = MssrResource.of(element);
        return cache.get(FileNames.class, file, () -> new FileNames(file.model(), () -> indexOf(file)));
    }

    private IResourceDescriptions indexOf(Resource file) {
        return file.getResourceSet() == null
                ? new IResourceDescriptions.NullImpl()
                : indexes.getResourceDescriptions(file);
    }

    static boolean namesDeclarations(EReference reference) {
        return MssrPackage.Literals.DECLARATION.isSuperTypeOf(reference.getEReferenceType())
                        && reference != MssrPackage.Literals.SORT_ARGUMENT__PARAMETER
                || reference == MssrPackage.Literals.NAME_USE__TARGET;
    }

    public IScope scope(EObject context, EReference reference) {
        Iterable<? extends Named> locals = cache.get(LocalNames.class, context.eResource(), LocalNames::new)
                .visible(context, reference);
        Predicate<EClass> fits = reference.getEReferenceType()::isSuperTypeOf;
        return new AbstractScope(IScope.NULLSCOPE, false) {
            @Override
            protected Iterable<IEObjectDescription> getLocalElementsByName(QualifiedName name) {
                String text = name.toString();
                for (Named local : locals) {
                    if (text.equals(local.getName())) {
                        return List.of(EObjectDescription.create(name, local));
                    }
                }
                List<IEObjectDescription> found =
                        namesDeclarations(reference) ? inFileOf(context).find(name, fits) : List.of();
                return found.size() == 1 ? found : List.of();
            }

            @Override
            protected Iterable<IEObjectDescription> getAllLocalElements() {
                Map<QualifiedName, IEObjectDescription> all = new LinkedHashMap<>();
                for (Named local : locals) {
                    all.computeIfAbsent(
                            QualifiedName.create(local.getName()), name -> EObjectDescription.create(name, local));
                }
                if (namesDeclarations(reference)) {
                    inFileOf(context).visible().stream()
                            .filter(declaration -> fits.test(declaration.getEClass()))
                            .forEach(declaration -> all.putIfAbsent(declaration.getName(), declaration));
                }
                return all.values();
            }
        };
    }
}
