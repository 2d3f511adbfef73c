package org.mssr.dsl.internal.analysis;

import com.google.inject.Injector;
import org.mssr.dsl.MssrStandaloneSetup;

/** The language's services outside an editor. Setting them up takes a while, so it happens once. */
public final class Language {
    private static final Injector INJECTOR = new MssrStandaloneSetup().createInjectorAndDoEMFRegistration();

    private Language() {}

    public static Injector injector() {
        return INJECTOR;
    }

    public static Workspace workspace() {
        return INJECTOR.getInstance(Workspace.class);
    }
}
