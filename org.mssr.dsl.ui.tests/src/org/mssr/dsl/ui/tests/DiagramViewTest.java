package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.action.ActionContributionItem;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.ui.internal.views.DiagramExport;
import org.mssr.dsl.ui.internal.views.DiagramView;

class DiagramViewTest extends WorkbenchTestCase {
    private IViewPart view;

    @BeforeEach
    void showView() throws CoreException {
        view = page.showView(DiagramView.ID);
    }

    private void press(String tool) {
        ((ActionContributionItem)
                        view.getViewSite().getActionBars().getToolBarManager().find(tool))
                .getAction()
                .run();
    }

    private Canvas canvas() {
        view.setFocus();
        return (Canvas) Display.getCurrent().getFocusControl();
    }

    private static boolean showsAll(Canvas canvas) {
        return Stream.of(canvas.getHorizontalBar(), canvas.getVerticalBar())
                .allMatch(bar -> bar.getThumb() >= bar.getMaximum());
    }

    @Test
    void itFollowsTheCaret() throws Exception {
        ITextEditor editor = edit("shop.mssr", PROTOCOL.replace("choice", "$choice"));
        waitUntil(() -> view.getTitleToolTip().equals("protocol Shop"));
        editor.selectAndReveal(PROTOCOL.indexOf("Seller") + 1, 0);
        waitUntil(() -> view.getTitleToolTip().equals("Seller in Shop"));
    }

    @Test
    void aLargePictureFitsUntilItIsZoomed() throws Exception {
        edit(
                "a.mssr",
                "protocol P { roles A, B; " + "A -> B: a_label_that_is_much_too_long_for_a_narrow_view;".repeat(30)
                        + " }");
        waitUntil(() -> view.getTitleToolTip().equals("protocol P"));
        assertTrue(showsAll(canvas()));
        press("zoom-in");
        assertFalse(showsAll(canvas()));
        press("fit");
        assertTrue(showsAll(canvas()));
    }

    @Test
    void aClickGoesToTheStatementAndKeepsThePicture() throws Exception {
        edit("shop.mssr", PROTOCOL.replace("Buyer,", "Bu$yer,"));
        waitUntil(() -> view.getTitleToolTip().equals("Buyer in Shop"));
        press("zoom-out");
        Canvas canvas = canvas();
        Set<String> reached = new TreeSet<>();
        Event click = new Event();
        click.button = 1;
        for (click.y = 0; click.y < 250; click.y += 10) {
            for (click.x = 0; click.x < 200; click.x += 50) {
                page.activate(view);
                canvas.notifyListeners(SWT.MouseUp, click);
                reached.add(selection());
            }
        }
        assertEquals(
                Set.of(
                        "shop.mssr:4:",
                        "shop.mssr:5:Buyer -> Seller: ask(item: string)",
                        "shop.mssr:7:Seller -> Buyer: price(int)",
                        "shop.mssr:8:Seller -> Buyer: soldOut"),
                reached);
        pause(800);
        assertEquals("Buyer in Shop", view.getTitleToolTip());
    }

    @Test
    void itExportsEachFormat() throws Exception {
        edit("ping.mssr", DEADLOCK);
        waitUntil(() -> view.getTitleToolTip().equals("system Main"));
        Path folder = project.getLocation().toPath();
        Map<String, String> starts =
                Map.of("a.svg", "<svg", "a.mmd", "sequenceDiagram", "a.dot", "digraph", "a.png", "\u0089PNG");
        for (String name : starts.keySet()) {
            view.getAdapter(DiagramExport.class).write(folder.resolve(name));
            assertTrue(
                    Files.readString(folder.resolve(name), StandardCharsets.ISO_8859_1)
                            .startsWith(starts.get(name)),
                    name);
            waitUntil(project.getFile(name)::exists);
        }
    }
}
