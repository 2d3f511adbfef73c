package org.mssr.maven.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.Log;
import org.junit.jupiter.api.Test;
import org.sonatype.plexus.build.incremental.BuildContext;

class ReporterTest {
    private final List<String> calls = new ArrayList<>();

    private <T> T recording(Class<T> type) {
        return type.cast(
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    calls.add(method.getName() + Arrays.toString(arguments));
                    return null;
                }));
    }

    @Test
    void anIdeGetsAMarkerAndNothingElse() throws MojoFailureException {
        Reporter reporter = new Reporter(recording(BuildContext.class), recording(Log.class));
        reporter.report(new File("shop.mssr"), 7, 22, true, "short", "long");
        reporter.fail("summary");
        assertThat(calls)
                .containsExactly("addMessage[shop.mssr, 7, 22, short, " + BuildContext.SEVERITY_ERROR + ", null]");
    }
}
