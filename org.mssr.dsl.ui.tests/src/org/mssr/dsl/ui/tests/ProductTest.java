package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IPerspectiveDescriptor;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.actions.ActionFactory;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;

class ProductTest extends WorkbenchTestCase {
    @Test
    void helpContentsOpensTheManual() {
        answerDialog("Editors");
        ActionFactory.HELP_CONTENTS.create(page.getWorkbenchWindow()).run();
        waitUntil(() -> page.getActiveEditor() != null);
        assertTrue(documentOf((ITextEditor) page.getActiveEditor()).get().startsWith("# Editors"));
    }

    @Test
    void thePerspectiveHasProblemsInFront() throws Exception {
        IPerspectiveDescriptor before = page.getPerspective();
        PlatformUI.getWorkbench().showPerspective("org.mssr.dsl.ui.perspective", page.getWorkbenchWindow());
        page.resetPerspective();
        waitUntil(() -> page.isPartVisible(page.findView(IPageLayout.ID_PROBLEM_VIEW)));
        page.setPerspective(before);
    }
}
