package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.collect.Iterables;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IncrementalProjectBuilder;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.core.model.IBreakpoint;
import org.eclipse.debug.core.model.IThread;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.jdt.core.IClasspathEntry;
import org.eclipse.jdt.core.IJavaProject;
import org.eclipse.jdt.core.JavaCore;
import org.eclipse.jdt.debug.core.JDIDebugModel;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.ui.console.TextConsole;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.ui.internal.project.Nature;

class JavaToolsTest extends WorkbenchTestCase {
    private IProject createExample() throws CoreException {
        runWizard("org.mssr.dsl.ui.newProject", StructuredSelection.EMPTY, "fresh");
        return project.getWorkspace().getRoot().getProject("fresh");
    }

    @Test
    void theWizardsProjectBuildsWithoutWarningsStopsAtABreakpointAndRuns() throws Exception {
        IProject fresh = createExample();
        assertEquals("kitchen.mssr", page.getActiveEditor().getTitle());
        waitUntil(fresh.getFile("bin/kitchen/Main.class")::exists);
        fresh.build(IncrementalProjectBuilder.INCREMENTAL_BUILD, null);
        assertEquals(List.of(), problems(fresh));

        InstanceScope.INSTANCE
                .getNode("org.eclipse.debug.ui")
                .put("org.eclipse.debug.ui.switch_perspective_on_suspend", "never");
        // As in the product, whose preferences the tests do not get.
        InstanceScope.INSTANCE
                .getNode("org.eclipse.jdt.debug")
                .putBoolean("org.eclipse.jdt.debug.enable_advanced_sourcelookup", false);
        IFile main = fresh.getFile("src/kitchen/Main.java");
        int line = 1
                + Iterables.indexOf(
                        Files.readAllLines(main.getLocation().toPath()), text -> text.contains("KitchenSession.open"));
        IBreakpoint breakpoint = JDIDebugModel.createLineBreakpoint(main, "kitchen.Main", line, -1, -1, 1, true, null);
        ILaunchManager launches = DebugPlugin.getDefault().getLaunchManager();
        ILaunchConfigurationWorkingCopy program = launches.getLaunchConfigurationType(
                        "org.eclipse.jdt.launching.localJavaApplication")
                .newInstance(null, "Main");
        program.setAttribute("org.eclipse.jdt.launching.PROJECT_ATTR", "fresh");
        program.setAttribute("org.eclipse.jdt.launching.MAIN_TYPE", "kitchen.Main");
        ILaunch launch = program.launch(ILaunchManager.DEBUG_MODE, null);
        try {
            waitUntil(() -> page.getActiveEditor() != null
                    && page.getActiveEditor().getTitle().equals("Main.java"));
            assertEquals(
                    "org.eclipse.jdt.ui.CompilationUnitEditor",
                    page.getActiveEditor().getSite().getId());
            IThread stopped = Iterables.find(List.of(launch.getDebugTarget().getThreads()), IThread::isSuspended);
            assertEquals(line, stopped.getTopStackFrame().getLineNumber());
            breakpoint.delete();
            stopped.resume();
            TextConsole console = (TextConsole) DebugUITools.getConsole(launch.getProcesses()[0]);
            waitUntil(() ->
                    launch.isTerminated() && console.getDocument().get().lines().count() >= 2);
            assertEquals(
                    List.of("a plate of rice", "a plate of soup"),
                    console.getDocument().get().lines().sorted().toList());
        } finally {
            launch.terminate();
            launches.removeLaunch(launch);
        }
    }

    @Test
    void importsResolveFromTheBuildPathAndGetNoJava() throws Exception {
        Nature.add(project, JavaCore.NATURE_ID);
        IJavaProject java = JavaCore.create(project);
        java.setRawClasspath(new IClasspathEntry[0], project.getFolder("bin").getFullPath(), null);
        ITextEditor editor = edit("own.mssr", """
                package own;
                import shop.*;
                protocol Own { roles A, B; A -> B: x; }
                process Sell(c: Sh$op[Seller]) { c[Buyer] ? ask(item); c[Buyer] ! soldOut; }
                """);
        waitUntil(() -> !errors(project).isEmpty());

        ByteArrayOutputStream content = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(content)) {
            zip.putNextEntry(new ZipEntry("META-INF/mssr/shop/shop.mssr"));
            zip.write(PROTOCOL.getBytes(StandardCharsets.UTF_8));
        }
        IFile jar = create("shop.jar", content.toByteArray());
        java.setRawClasspath(new IClasspathEntry[] {JavaCore.newLibraryEntry(jar.getFullPath(), null, null)}, null);
        waitUntil(() ->
                errors(project).isEmpty() && project.getFolder("src-gen/own").exists());
        assertFalse(project.getFolder("src-gen/shop").exists());
        editor.setFocus();
        execute("org.eclipse.ui.edit.text.open.hyperlink");
        waitUntil(() -> selection().equals("shop.mssr:3:Shop"));

        java.setRawClasspath(new IClasspathEntry[0], null);
        waitUntil(() -> !errors(project).isEmpty());
    }
}
