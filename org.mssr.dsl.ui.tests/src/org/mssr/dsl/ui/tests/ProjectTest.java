package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IFolder;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IncrementalProjectBuilder;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.dialogs.ContainerGenerator;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.Markers;
import org.mssr.dsl.ui.internal.workspace.OpenFile;

class ProjectTest extends WorkbenchTestCase {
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
    void aNewFileHasTheFoldersPackageAndBuilds() throws Exception {
        IFolder folder = project.getFolder("src/main/mssr/acme");
        new ContainerGenerator(folder.getFullPath()).generateContainer(null);
        for (String name : List.of("order-desk", "2")) {
            runWizard("org.mssr.dsl.ui.newFile", new StructuredSelection(folder), name);
            assertEquals(name + ".mssr", page.getActiveEditor().getTitle());
        }
        assertTrue(
                Files.readString(folder.getFile("order-desk.mssr").getLocation().toPath())
                        .startsWith("package acme;\n\nprotocol OrderDesk {"));
        project.build(IncrementalProjectBuilder.FULL_BUILD, null);
        assertEquals(List.of(), problems(project));
    }

    @Test
    void theBuilderSharesTheEditorsAnalysisAndIgnoresUnsavedText() throws Exception {
        ITextEditor editor = edit("shop.mssr", PROTOCOL);
        OpenFile file = LiveFiles.INSTANCE.find(editor).orElseThrow();
        waitUntil(() -> LiveFiles.INSTANCE.analysisOf(file).isPresent());
        project.build(IncrementalProjectBuilder.FULL_BUILD, null);
        waitUntil(() -> Markers.isBuilt(LiveFiles.INSTANCE.analysisOf(file).orElseThrow()));
        documentOf(editor).set(PROTOCOL.replace("Seller", "Baker"));
        project.getFolder("src-gen").delete(true, null);
        project.build(IncrementalProjectBuilder.FULL_BUILD, null);
        waitUntil(project.getFile("src-gen/shop/Seller.java")::exists);
        assertFalse(project.getFile("src-gen/shop/Baker.java").exists());
    }

    @Test
    void aDeadlocksMarkerLeadsToEachStuckStatement() throws Exception {
        ITextEditor editor = edit("ping.mssr", DEADLOCK);
        waitUntil(() -> errors(project).size() == 1);
        IMarker deadlock = errors(project).get(0);
        project.build(IncrementalProjectBuilder.FULL_BUILD, null);
        assertTrue(deadlock.exists(), "a build leaves a marker that is still right");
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
}
