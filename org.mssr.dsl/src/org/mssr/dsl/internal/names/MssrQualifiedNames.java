package org.mssr.dsl.internal.names;

import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.naming.IQualifiedNameProvider;
import org.eclipse.xtext.naming.QualifiedName;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.Model;

/** A file exports its declarations under its package's name, and nothing if it has no package. */
public class MssrQualifiedNames extends IQualifiedNameProvider.AbstractImpl {
    @Override
    public QualifiedName getFullyQualifiedName(EObject element) {
        return element instanceof Declaration declaration
                        && declaration.getName() != null
                        && element.eContainer() instanceof Model file
                        && file.getName() != null
                ? parse(file.getName()).append(declaration.getName())
                : null;
    }

    static QualifiedName parse(String name) {
        return QualifiedName.create(name.split("\\."));
    }
}
