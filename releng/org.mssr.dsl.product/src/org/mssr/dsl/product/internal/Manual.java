package org.mssr.dsl.product.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.Status;
import org.eclipse.help.IContext;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.window.Window;
import org.eclipse.ui.IWorkbenchWindow;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.dialogs.ElementListSelectionDialog;
import org.eclipse.ui.editors.text.EditorsUI;
import org.eclipse.ui.help.AbstractHelpUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.statushandlers.StatusManager;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.wiring.BundleWiring;

/** Answers each request for help with the pages of MSSR's manual. Eclipse's own help needs a web server and a browser. */
public final class Manual extends AbstractHelpUI {
    private record Page(String file, String text) {
        String title() {
            return text.lines().findFirst().orElse(file).replaceFirst("^# ", "");
        }
    }

    @Override
    public void displayHelp() {
        IWorkbenchWindow window = PlatformUI.getWorkbench().getActiveWorkbenchWindow();
        Bundle bundle = FrameworkUtil.getBundle(getClass());
        ElementListSelectionDialog dialog = new ElementListSelectionDialog(
                PlatformUI.getWorkbench().getModalDialogShellProvider().getShell(),
                LabelProvider.createTextProvider(page -> ((Page) page).title()));
        dialog.setTitle("MSSR Manual");
        dialog.setMessage("Open the page:");
        dialog.setHelpAvailable(false);
        try {
            dialog.setElements(pagesOf(bundle).toArray());
            if (dialog.open() == Window.OK && dialog.getFirstResult() instanceof Page page && window != null) {
                File copy = Platform.getStateLocation(bundle).append(page.file).toFile();
                copy.setWritable(true);
                Files.writeString(copy.toPath(), page.text);
                copy.setReadOnly();
                IDE.openEditor(window.getActivePage(), copy.toURI(), EditorsUI.DEFAULT_TEXT_EDITOR_ID, true);
            }
        } catch (IOException | PartInitException problem) {
            StatusManager.getManager()
                    .handle(Status.error("The manual could not be opened.", problem), StatusManager.SHOW);
        }
    }

    @Override
    public void displaySearch() {
        displayHelp();
    }

    @Override
    public void displayDynamicHelp() {
        displayHelp();
    }

    @Override
    public void displayContext(IContext context, int x, int y) {
        displayHelp();
    }

    @Override
    public void displayHelpResource(String href) {
        displayHelp();
    }

    @Override
    public boolean isContextHelpDisplayed() {
        return false;
    }

    private static List<Page> pagesOf(Bundle bundle) throws IOException {
        List<Page> pages = new ArrayList<>();
        for (String name :
                bundle.adapt(BundleWiring.class).listResources("manual", "*.md", BundleWiring.LISTRESOURCES_LOCAL)) {
            try (InputStream text = bundle.getResource(name).openStream()) {
                pages.add(new Page(
                        name.substring("manual/".length()), new String(text.readAllBytes(), StandardCharsets.UTF_8)));
            }
        }
        return pages;
    }
}
