package org.mssr.dsl.internal.analysis;

import com.google.inject.Injector;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.mssr.dsl.MssrStandaloneSetup;

/** The language's services outside an editor. Setting them up takes a while, so it happens once, and only on demand. */
public final class Language {
    private static final class Injected {
        static final Injector INJECTOR = new MssrStandaloneSetup().createInjectorAndDoEMFRegistration();
    }

    private static final class Wired {
        static final CheckingServices SERVICES = new CheckingServices();
    }

    private Language() {}

    /** All of Xtext's services. */
    public static Injector injector() {
        return Injected.INJECTOR;
    }

    /** An empty set whose files can be parsed, linked and checked. It starts no injector. */
    public static XtextResourceSet resources() {
        return Wired.SERVICES.newResourceSet();
    }

    public static Workspace workspace() {
        return new Workspace(Wired.SERVICES.analyser(), resources());
    }
}
