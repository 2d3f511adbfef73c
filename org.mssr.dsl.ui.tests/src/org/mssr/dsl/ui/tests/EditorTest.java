package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IncrementalProjectBuilder;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.Platform;
import org.eclipse.jface.text.IRewriteTarget;
import org.eclipse.jface.text.ITextOperationTarget;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.text.source.ISourceViewer;
import org.eclipse.jface.text.source.projection.ProjectionViewer;
import org.eclipse.ltk.core.refactoring.RefactoringCore;
import org.eclipse.search.ui.NewSearchUI;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.Tree;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.eclipse.ui.views.contentoutline.ContentOutline;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.ui.internal.editor.TextHover;
import org.mssr.dsl.ui.internal.views.ReferencesPage;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;
import org.mssr.dsl.ui.internal.workspace.Place;

class EditorTest extends WorkbenchTestCase {
    private static final String BUYER = "package shop;\nprocess Buy(c: Shop[Buyer]) {\n  %s\n}\n";
    private static final String ASK = "c[Seller] ! ask(\"x\");";
    private static final String ANSWERS = " choice { c[Seller] ? price; c[Seller] ? soldOut; }";

    private ITextEditor editBuyer(String body) throws CoreException {
        create("shop.mssr", PROTOCOL);
        return edit("buy.mssr", BUYER.formatted(body));
    }

    private static void doOperation(ITextEditor editor, int operation) {
        editor.getAdapter(ITextOperationTarget.class).doOperation(operation);
    }

    @Test
    void unsavedTextIsCheckedAlsoInOtherFiles() throws Exception {
        IFile buyer = create("buy.mssr", BUYER.formatted(ASK + ANSWERS));
        ITextEditor editor = edit("shop.mssr", PROTOCOL);
        replace(editor, "ask(", "request(");
        waitUntil(() -> errors(buyer).size() == 1);
        assertEquals(3, errors(buyer).get(0).getAttribute(IMarker.LINE_NUMBER, 0));
        page.closeEditor(editor, false);
        waitUntil(() -> errors(project).isEmpty());
    }

    @Test
    void typingAFileLetterByLetterLogsNothing() throws Exception {
        ITextEditor editor = edit("shop.mssr", "");
        page.showView("org.mssr.dsl.ui.diagram");
        for (char letter : (PROTOCOL + "nonsense").toCharArray()) {
            documentOf(editor).replace(documentOf(editor).getLength(), 0, String.valueOf(letter));
            pause(5);
        }
        waitUntil(
                () -> errors(project).size() == 1 && errors(project).get(0).getAttribute(IMarker.LINE_NUMBER, 0) == 11);
    }

    @Test
    void highlightingFollowsEdits() throws Exception {
        ITextEditor editor = edit("shop.mssr", PROTOCOL);
        StyledText text = widgetOf(editor);
        assertEquals(SWT.BOLD, text.getStyleRangeAtOffset(PROTOCOL.indexOf("choice")).fontStyle);
        assertNotEquals(
                text.getStyleRangeAtOffset(PROTOCOL.indexOf("Buyer")).foreground,
                text.getStyleRangeAtOffset(PROTOCOL.indexOf("ask")).foreground);
        documentOf(editor).replace(PROTOCOL.length(), 0, "*/");
        replace(editor, "  roles", "/*roles");
        assertEquals(SWT.NORMAL, text.getStyleRangeAtOffset(PROTOCOL.indexOf("choice")).fontStyle);
    }

    @Test
    void blocksFold() throws Exception {
        ITextEditor editor = edit("shop.mssr", PROTOCOL);
        ProjectionViewer viewer = (ProjectionViewer) editor.getAdapter(ITextViewer.class);
        waitUntil(() ->
                viewer.getProjectionAnnotationModel().getAnnotationIterator().hasNext());
        viewer.doOperation(ProjectionViewer.COLLAPSE_ALL);
        assertEquals(
                "protocol Shop {",
                widgetOf(editor)
                        .getText()
                        .strip()
                        .lines()
                        .reduce((first, last) -> last)
                        .orElseThrow());
    }

    @Test
    void theOutlineListsDeclarationsAndRoles() throws Exception {
        ContentOutline outline = (ContentOutline) page.showView(IPageLayout.ID_OUTLINE);
        edit("shop.mssr", PROTOCOL);
        waitUntil(() -> outline.getCurrentPage().getControl() instanceof Tree tree && tree.getItemCount() == 1);
        Tree tree = (Tree) outline.getCurrentPage().getControl();
        assertEquals("Shop : protocol", tree.getItem(0).getText());
        Event click = new Event();
        click.item = tree.getItem(0).getItem(1);
        tree.notifyListeners(SWT.Selection, click);
        assertEquals("shop.mssr:4:Seller", selection());
    }

    @Test
    void completionOffersOnlyWhatTheProtocolAllows() throws Exception {
        ITextEditor editor = editBuyer(ASK + " c[Seller] ? $");
        doOperation(editor, ISourceViewer.CONTENTASSIST_PROPOSALS);
        waitUntil(() -> proposals().contains("price(int)"));
        assertEquals(Set.of("price(int)", "soldOut - label"), Set.copyOf(proposals()));
        pick("soldOut");
        assertEquals(
                BUYER.formatted(ASK + " c[Seller] ? soldOut"),
                documentOf(editor).get());
    }

    @Test
    void aHoverShowsAViewAndKeepsDocumentationAsText() throws Exception {
        create("shop.mssr", PROTOCOL);
        ITextEditor editor = edit("buy.mssr", "package shop;\nprocess Buy(c: Sh$op[Buyer]) { " + ASK + ANSWERS + " }");
        doOperation(editor, ISourceViewer.INFORMATION);
        waitUntil(() -> inPopUps(StyledText.class).stream()
                .anyMatch(text -> text.getText().contains("Sells <b>bread</b>.")));
        inPopUps(StyledText.class).get(0).getShell().setVisible(false);
        int channel = documentOf(editor).get().indexOf("c[Seller] ? price");
        String remaining = new TextHover().getHoverInfo2(editor.getAdapter(ITextViewer.class), new Region(channel, 0));
        assertTrue(remaining.contains("Seller ? soldOut") && !remaining.contains("ask"), remaining);
    }

    @Test
    void aHoverOnAProblemHasRoomForItsExplanation() throws Exception {
        ITextEditor editor = editBuyer(ASK + " $c[Seller] ? price;");
        waitUntil(() -> errors(project).size() == 1);
        pause(300);
        doOperation(editor, ISourceViewer.INFORMATION);
        waitUntil(() -> inPopUps(StyledText.class).stream()
                .anyMatch(text -> text.getText().contains("What is left of c")));
        Shell hover = inPopUps(StyledText.class).get(0).getShell();
        assertTrue(
                hover.getSize().y > 4 * widgetOf(editor).getLineHeight(),
                hover.getSize().toString());
        hover.setVisible(false);
    }

    @Test
    void quickFixesRepairTheProcess() throws Exception {
        ITextEditor editor = editBuyer("c[Seller] ! ak$s(\"x\"); c[Seller] ? price;");
        doOperation(editor, ISourceViewer.QUICK_ASSIST);
        pick("Change to 'ask'");
        editor.selectAndReveal(documentOf(editor).get().indexOf("price"), 0);
        doOperation(editor, ISourceViewer.QUICK_ASSIST);
        pick("Add ");
        editor.selectAndReveal(documentOf(editor).get().indexOf("Buyer"), 0);
        doOperation(editor, ISourceViewer.QUICK_ASSIST);
        pick("Write a process for Buyer");
        assertEquals(3, documentOf(editor).get().split("soldOut").length);
        editor.doSave(null);
        project.build(IncrementalProjectBuilder.FULL_BUILD, null);
        assertEquals(List.of(), errors(project));
    }

    @Test
    void aFixComesBeforeGoToAndLeavesTheColoursRight() throws Exception {
        ITextEditor editor = editBuyer(ASK + "\n  c[Seller] ? pri$ce;\n  print(\"done\");");
        waitUntil(() -> errors(project).size() == 1);
        pause(300);
        doOperation(editor, ISourceViewer.QUICK_ASSIST);
        waitUntil(() -> proposals().stream().anyMatch(label -> label.startsWith("Go to")));
        assertTrue(proposals().get(0).startsWith("Add "), proposals().toString());
        pick("Add ");
        List<String> fixed = colours(editor);
        assertEquals(colours(edit("copy.mssr", documentOf(editor).get())), fixed);
    }

    private static List<String> colours(ITextEditor editor) {
        StyledText text = widgetOf(editor);
        return IntStream.range(0, text.getCharCount())
                .mapToObj(offset -> text.getText(offset, offset)
                        + Optional.ofNullable(text.getStyleRangeAtOffset(offset))
                                .map(style -> style.foreground))
                .toList();
    }

    @Test
    void coloursFollowAnEditThatIsMadeWithoutRedrawing() throws Exception {
        ITextEditor editor = edit("shop.mssr", PROTOCOL);
        editor.getAdapter(IRewriteTarget.class).setRedraw(false);
        replace(editor, "Shop", "TheCornerShop");
        editor.getAdapter(IRewriteTarget.class).setRedraw(true);
        int roles = documentOf(editor).get().indexOf("roles");
        assertEquals(SWT.BOLD, widgetOf(editor).getStyleRanges(roles, 1)[0].fontStyle);
    }

    @Test
    void referencesFromTheStandardLibraryFindTheProjectsUses() throws Exception {
        edit("a.mssr", "import std.sync.*;\nprotocol Two = Mut$ex<2>;\n");
        execute("org.eclipse.ui.edit.text.open.hyperlink");
        waitUntil(() -> selection().startsWith("mutex.mssr")
                && widgetOf((ITextEditor) page.getActiveEditor()).isFocusControl());
        execute("org.eclipse.ui.genericeditor.findReferences");
        waitUntil(() -> NewSearchUI.getSearchResultView() != null
                && NewSearchUI.getSearchResultView().getActivePage() instanceof ReferencesPage found
                && Stream.of(found.getInput().getElements())
                        .anyMatch(place -> ((Place) place).label().startsWith("a.mssr:2:")));
    }

    @Test
    void openDeclarationGoesIntoTheStandardLibrary() throws Exception {
        edit("a.mssr", "import std.sync.*;\nprotocol Two = Mut$ex<2>;\n");
        execute("org.eclipse.ui.edit.text.open.hyperlink");
        waitUntil(() -> selection().matches("mutex.mssr:\\d+:Mutex"));
        ITextEditor library = (ITextEditor) page.getActiveEditor();
        OpenFile file = LiveFiles.INSTANCE.find(library).orElseThrow();
        assertTrue(file.uri().toFileString().startsWith(Platform.getLocation().toOSString()), "it outlives a restart");
        waitUntil(() -> LiveFiles.INSTANCE.analysisOf(file).isPresent());
        assertEquals(
                List.of(), LiveFiles.INSTANCE.analysisOf(file).orElseThrow().diagnostics());
    }

    @Test
    void referencesAreListedInTheSearchView() throws Exception {
        editBuyer("c[Seller] ! a$sk(\"x\");" + ANSWERS);
        execute("org.eclipse.ui.genericeditor.findReferences");
        waitUntil(() -> NewSearchUI.getSearchResultView() != null
                && NewSearchUI.getSearchResultView().getActivePage() instanceof ReferencesPage found
                && inside(found.getControl(), Table.class).stream().anyMatch(table -> table.getItemCount() == 2));
        ((ReferencesPage) NewSearchUI.getSearchResultView().getActivePage()).gotoPreviousMatch();
        assertTrue(Set.of("shop.mssr:5:ask", "buy.mssr:3:ask").contains(selection()), selection());
    }

    @Test
    void renameChangesAllFilesAndCanBeUndone() throws Exception {
        ITextEditor editor = editBuyer("c[Sel$ler] ! ask(\"x\");" + ANSWERS);
        answerDialog("Baker");
        execute("org.mssr.dsl.ui.rename");
        assertEquals(
                BUYER.formatted(ASK + ANSWERS).replace("Seller", "Baker"),
                documentOf(editor).get());
        assertEquals(
                PROTOCOL.replace("Seller", "Baker"),
                Files.readString(project.getFile("shop.mssr").getLocation().toPath()));
        answerDialog("");
        RefactoringCore.getUndoManager().performUndo(null, null);
        assertEquals(
                PROTOCOL,
                Files.readString(project.getFile("shop.mssr").getLocation().toPath()));
    }

    @Test
    void formatKeepsComments() throws Exception {
        ITextEditor editor = edit("a.mssr", "protocol P{roles A,B;\n// why\nA->B:x;}");
        execute("org.mssr.dsl.ui.format");
        assertEquals(
                "protocol P {\n  roles A, B;\n  // why\n  A -> B: x;\n}\n",
                documentOf(editor).get());
    }

    @Test
    void filesOpenInTheEncodingThatTheyWereSavedIn() throws Exception {
        String text = "protocol Caf\u00e9 { roles A, B; A -> B: x; }\n";
        for (String charset : List.of("windows-1252", "UTF-16", "UTF-16LE", "UTF-8")) {
            ITextEditor editor = (ITextEditor) IDE.openEditor(page, create(charset + ".mssr", text.getBytes(charset)));
            assertEquals(text, documentOf(editor).get(), charset);
        }
    }
}
