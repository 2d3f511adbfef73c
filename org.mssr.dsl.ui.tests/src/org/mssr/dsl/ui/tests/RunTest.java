package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.ui.console.TextConsole;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RunTest extends WorkbenchTestCase {
    private static final String SYSTEMS = """
            const N = *;
            protocol Count { roles Hub, Leaf[1..N]; for (i in 1..N) { Hub -> Leaf[i]: go(int); } }
            system Other { print("other"); }
            system Main {
              new s: Count;
              par {
                { for (i in 1..N) { s[Hub][Leaf[i]] ! go(i); } }$
                for (i in 1..N) { s[Leaf[i]][Hub] ? go(n) { print("gr\u00fc\u00df " + n); } }
              }
            }
            """;

    private final ILaunchManager launches = DebugPlugin.getDefault().getLaunchManager();

    @AfterEach
    void forgetLaunches() {
        launches.removeLaunches(launches.getLaunches());
    }

    private TextConsole consoleWith(String text) {
        waitUntil(() -> launches.getProcesses().length == 1
                && DebugUITools.getConsole(launches.getProcesses()[0]) instanceof TextConsole console
                && console.getDocument().get().contains(text));
        return (TextConsole) DebugUITools.getConsole(launches.getProcesses()[0]);
    }

    private void click(TextConsole console, String position) {
        int offset = console.getDocument().get().indexOf(position);
        assertTrue(offset >= 0, console.getDocument().get());
        waitUntil(() -> console.getHyperlink(offset) != null);
        console.getHyperlink(offset).linkActivated();
    }

    private void runAgainWith(String attribute, String value) throws CoreException {
        ILaunchConfigurationWorkingCopy settings =
                launches.getLaunches()[0].getLaunchConfiguration().getWorkingCopy();
        settings.setAttribute(attribute, value);
        forgetLaunches();
        settings.launch(ILaunchManager.RUN_MODE, null);
    }

    @Test
    void theSystemAtTheCaretRunsWithItsSizesAndItsTraceLeadsToTheSource() throws Exception {
        edit("my count.mssr", SYSTEMS);
        execute("org.mssr.dsl.ui.run");
        click(consoleWith("gr\u00fc\u00df 3"), "my count.mssr:7:");
        assertEquals("my count.mssr:7:s[Hub][Leaf[i]] ! go(i)", selection());
        runAgainWith("sizes", "N = 7");
        consoleWith("gr\u00fc\u00df 7");
        runAgainWith("sizes", "M=7");
        consoleWith("There is no open size M. This file has N.");
    }

    @Test
    void aDeadlockIsReportedWithALinkToEachStuckStatement() throws Exception {
        edit("ping.mssr", DEADLOCK);
        execute("org.mssr.dsl.ui.run");
        TextConsole console = consoleWith("also ping.mssr:19");
        click(console, "ping.mssr:13:");
        assertEquals("ping.mssr:13:right[Server][Client] ? ping", selection());
        click(console, "ping.mssr:19:");
        assertEquals("ping.mssr:19:left[Server][Client] ! pong", selection());
    }

    @Test
    void anEndlessRunStopsAtItsLimitOrWhenItIsTerminated() throws Exception {
        edit(
                "a.mssr",
                "system Main { new s; par { rec L { s[A][B] ! x; continue L; } rec L { s[B][A] ? x; continue L; } } }");
        execute("org.mssr.dsl.ui.run");
        assertTrue(consoleWith("Run Configurations").getDocument().getNumberOfLines() < 1000);
        runAgainWith("maxSteps", "999999999999");
        consoleWith("Further steps");
        launches.getLaunches()[0].terminate();
        waitUntil(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("MSSR run")));
    }
}
