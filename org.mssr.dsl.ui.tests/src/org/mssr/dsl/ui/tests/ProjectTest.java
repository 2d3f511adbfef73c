package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.spi.ToolProvider;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IncrementalProjectBuilder;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.IWorkbenchWizard;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;

class ProjectTest extends WorkbenchTestCase {
    private static final String DEADLOCK = """
            protocol Ping {
              roles Client, Server;
              Client -> Server: ping;
              Server -> Client: pong;
            }

            system Main {
              new left: Ping;
              new right: Ping;
              par {
                {
                  left[Client][Server] ! ping;
                  right[Server][Client] ? ping;
                  right[Server][Client] ! pong;
                  left[Client][Server] ? pong;
                }
                {
                  left[Server][Client] ? ping;
                  left[Server][Client] ! pong;$
                  right[Client][Server] ! ping;
                  right[Client][Server] ? pong;
                }
              }
            }
            """;

    @Test
    void savingWritesJavaAndRemovesWhatIsStale() throws Exception {
        ITextEditor editor = edit("shop.mssr", PROTOCOL);
        IFile seller = project.getFile("src-gen/shop/Seller.java");
        waitUntil(seller::exists);
        IFile mine = create("src-gen/Mine.java", "class Mine {}");
        documentOf(editor).set(PROTOCOL.replace("Seller", "Baker"));
        editor.doSave(null);
        waitUntil(() ->
                !seller.exists() && project.getFile("src-gen/shop/Baker.java").exists());
        page.closeEditor(editor, false);
        project.getFile("shop.mssr").delete(true, null);
        waitUntil(() -> !project.getFolder("src-gen/shop").exists());
        assertTrue(mine.exists());
    }

    @Test
    void anErrorInOneFileLeavesTheOthersBuilding() throws Exception {
        IFile broken = create("broken.mssr", "protocol P { roles A, Bob; A -> Bop: x; }");
        create("shop.mssr", PROTOCOL);
        waitUntil(() -> project.getFile("src-gen/shop/Seller.java").exists()
                && errors(broken).size() == 1);
        assertTrue(errors(broken).get(0).getAttribute(IMarker.MESSAGE, "").contains("did you mean `Bob`"));
        assertTrue(errors(broken).get(0).isSubtypeOf(IMarker.PROBLEM));
        assertFalse(project.getFolder("src-gen/p").exists());
    }

    @Test
    void aGeneratedFileThatWasEditedIsReportedAndKept() throws Exception {
        create("shop.mssr", PROTOCOL);
        IFile seller = project.getFile("src-gen/shop/Seller.java");
        waitUntil(seller::exists);
        seller.setContents(new ByteArrayInputStream(new byte[] {'x'}), true, false, null);
        project.build(IncrementalProjectBuilder.FULL_BUILD, null);
        assertEquals(1, errors(project).size());
        assertEquals("x", Files.readString(seller.getLocation().toPath()));
        seller.delete(true, null);
        waitUntil(() -> seller.exists() && errors(project).isEmpty());
    }

    @Test
    void theWizardsProjectCompilesAndRuns() throws Exception {
        IWorkbenchWizard wizard = PlatformUI.getWorkbench()
                .getNewWizardRegistry()
                .findWizard("org.mssr.dsl.ui.newProject")
                .createWizard();
        wizard.init(PlatformUI.getWorkbench(), StructuredSelection.EMPTY);
        answerDialog("fresh");
        new WizardDialog(page.getWorkbenchWindow().getShell(), wizard).open();
        IProject fresh = project.getWorkspace().getRoot().getProject("fresh");
        waitUntil(fresh.getFile("src-gen/kitchen/KitchenSession.java")::exists);
        assertEquals("kitchen.mssr", page.getActiveEditor().getTitle());
        assertEquals(List.of(), errors(fresh));

        Path root = fresh.getLocation().toPath();
        String classes = root.resolve("lib/mssr-runtime.jar") + File.pathSeparator + root.resolve("bin");
        assertEquals(
                0,
                ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(
                                System.out,
                                System.err,
                                "-cp",
                                classes,
                                "-d",
                                root.resolve("bin").toString(),
                                "-sourcepath",
                                root.resolve("src-gen").toString(),
                                root.resolve("src/kitchen/Main.java").toString()));
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        classes,
                        "kitchen.Main")
                .start();
        assertEquals(
                List.of("a plate of rice", "a plate of soup"),
                java.inputReader().lines().sorted().toList());
    }

    @Test
    void aDeadlocksMarkerLeadsToEachStuckStatement() throws Exception {
        page.showView(IPageLayout.ID_PROBLEM_VIEW);
        page.showView("org.mssr.dsl.ui.diagram");
        ITextEditor editor = edit("ping.mssr", DEADLOCK);
        waitUntil(() -> errors(project).size() == 1);
        screenshot("deadlock");
        IMarker deadlock = errors(project).get(0);
        IDE.gotoMarker(editor, deadlock);
        Set<String> visited = new TreeSet<>(Set.of(selection()));
        for (IMarkerResolution other : IDE.getMarkerHelpRegistry().getResolutions(deadlock)) {
            other.run(deadlock);
            pause(100);
            visited.add(selection());
        }
        assertEquals(
                "[ping.mssr:13:right[Server][Client] ? ping, ping.mssr:19:left[Server][Client] ! pong]",
                visited.toString());
    }

    @Test
    void theDiagramFollowsTheCaret() throws Exception {
        IViewPart view = page.showView("org.mssr.dsl.ui.diagram");
        ITextEditor editor = edit("shop.mssr", PROTOCOL.replace("choice", "$choice"));
        waitUntil(() -> view.getTitleToolTip().equals("protocol Shop"));
        editor.selectAndReveal(PROTOCOL.indexOf("Seller") + 1, 0);
        waitUntil(() -> view.getTitleToolTip().equals("Seller in Shop"));
        screenshot("view");
    }
}
