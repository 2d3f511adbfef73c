package org.mssr.maven.internal;

import java.io.File;
import java.nio.file.Path;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.Log;
import org.sonatype.plexus.build.incremental.BuildContext;
import org.sonatype.plexus.build.incremental.DefaultBuildContext;

/** Shows each problem once: in Maven's log, or in an IDE as a marker on its file. */
record Reporter(BuildContext context, Log log) {
    /** Maven's own context only writes to the log, and without the source lines. */
    private boolean hasMarkers() {
        return !(context instanceof DefaultBuildContext);
    }

    void clear(Path file) {
        context.removeMessages(file.toFile());
    }

    void report(File file, long line, long column, boolean isError, String forMarker, String forLog) {
        if (hasMarkers()) {
            int severity = isError ? BuildContext.SEVERITY_ERROR : BuildContext.SEVERITY_WARNING;
            context.addMessage(file, (int) line, (int) column, forMarker, severity, null);
        } else if (isError) {
            log.error(forLog);
        } else {
            log.warn(forLog);
        }
    }

    /** An IDE would show a failure as one more error, on the POM. */
    void fail(String summary) throws MojoFailureException {
        if (!hasMarkers()) {
            throw new MojoFailureException(summary);
        }
    }
}
