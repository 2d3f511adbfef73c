package org.mssr.dsl.scoping;

import com.google.inject.Inject;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.xtext.scoping.IScope;
import org.mssr.dsl.internal.names.Names;

/** Resolves names: those declared around the use first, and then the file's declarations and imports. */
public class MssrScopeProvider extends AbstractMssrScopeProvider {
    @Inject
    private Names names;

    @Override
    public IScope getScope(EObject context, EReference reference) {
        return names.scope(context, reference);
    }
}
