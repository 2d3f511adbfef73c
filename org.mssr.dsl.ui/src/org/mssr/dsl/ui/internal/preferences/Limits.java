package org.mssr.dsl.ui.internal.preferences;

import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.preferences.DefaultScope;
import org.eclipse.core.runtime.preferences.IEclipsePreferences;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.ui.internal.project.Builder;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;

/** Keeps the system properties that the analyses read in step with the preferences. Workspaces store the same names. */
public final class Limits {
    static final String NODE = "org.mssr.dsl.ui";

    private Limits() {}

    /** A property that Eclipse was started with is the default. */
    public static void install() {
        IEclipsePreferences defaults = DefaultScope.INSTANCE.getNode(NODE);
        for (Limit limit : Limit.values()) {
            defaults.putLong(limit.property(), limit.configured());
        }
        apply();
        InstanceScope.INSTANCE.getNode(NODE).addPreferenceChangeListener(change -> {
            if (apply()) {
                LiveFiles.INSTANCE.recheck();
                Builder.rebuildAll();
            }
        });
    }

    private static boolean apply() {
        boolean hasChanged = false;
        for (Limit limit : Limit.values()) {
            long wanted = Platform.getPreferencesService().getLong(NODE, limit.property(), limit.configured(), null);
            hasChanged |= wanted != limit.configured();
            System.setProperty(limit.property(), Long.toString(wanted));
        }
        return hasChanged;
    }

    /** The diagnostic, with Eclipse's way to raise a limit where its hint has the command line's. */
    public static Diagnostic withOwnHint(Diagnostic problem) {
        if (problem.code() != Code.LIMIT) {
            return problem;
        } else if (problem.hint().contains("--max-steps")) {
            return problem.withHint("raise the most steps in Run > Run Configurations.");
        }
        return problem.hint().contains("mssr.limit.")
                ? problem.withHint("raise it in Preferences > MSSR > Limits.")
                : problem;
    }
}
