package org.mssr.dsl.ui.internal;

import org.eclipse.core.runtime.Plugin;
import org.mssr.dsl.ide.internal.project.SourcePaths;
import org.mssr.dsl.ui.internal.preferences.Limits;
import org.osgi.framework.BundleContext;

/** Sets up what has to hold before the first file is checked or shown. */
public final class Activator extends Plugin {
    @Override
    public void start(BundleContext context) throws Exception {
        super.start(context);
        SourcePaths.keepCopiesIn(getStateLocation().append("libraries").toFile().toPath());
        Limits.install();
    }
}
