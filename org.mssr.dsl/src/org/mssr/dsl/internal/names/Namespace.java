package org.mssr.dsl.internal.names;

import org.eclipse.emf.ecore.EClass;
import org.mssr.dsl.mssr.MssrPackage;

/** Declarations may share a name only if they are in different namespaces. */
enum Namespace {
    TYPES_AND_CONSTANTS,
    PROCESSES,
    SYSTEMS;

    static Namespace of(EClass kind) {
        if (kind == MssrPackage.Literals.PROCESS_DEFINITION) {
            return PROCESSES;
        }
        return kind == MssrPackage.Literals.SYSTEM_DEFINITION ? SYSTEMS : TYPES_AND_CONSTANTS;
    }
}
