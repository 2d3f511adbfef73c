package org.mssr.dsl.ui.internal.project;

import com.google.common.base.Splitter;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.IPath;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.dialogs.WizardNewFileCreationPage;
import org.eclipse.ui.ide.IDE;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** Creates a file with a small protocol that is named after it, in the package that its folder suggests. */
public final class NewFileWizard extends Wizard implements INewWizard {
    private static final String TEXT = """
            protocol %s {
              roles Client, Server;

              Client -> Server: request(text: string);
              Server -> Client: reply(text: string);
            }
            """;

    private WizardNewFileCreationPage page;
    private IWorkbench workbench;

    @Override
    public void init(IWorkbench newWorkbench, IStructuredSelection selection) {
        workbench = newWorkbench;
        setWindowTitle("New MSSR File");
        page = new WizardNewFileCreationPage("file", selection) {
            @Override
            protected InputStream getInitialContents() {
                return new ByteArrayInputStream(
                        textFor(getContainerFullPath(), getFileName()).getBytes(StandardCharsets.UTF_8));
            }
        };
        page.setTitle("MSSR File");
        page.setDescription("A file with a small protocol to start from.");
        page.setFileExtension("mssr");
        addPage(page);
    }

    private static String textFor(IPath folder, String fileName) {
        String name = Stream.of(fileName.replaceFirst("\\.mssr$", "").split("[^A-Za-z0-9]+"))
                .filter(word -> !word.isEmpty())
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(Collectors.joining());
        String path = folder.removeFirstSegments(1)
                .makeRelative()
                .addTrailingSeparator()
                .toString();
        List<String> segments = new ArrayList<>(
                Splitter.on('/').omitEmptyStrings().splitToList(path.replaceFirst("^src/((main|test)/\\w+/)?", "")));
        boolean hasPackage = !segments.isEmpty() && segments.stream().allMatch(NewFileWizard::isName);
        return (hasPackage ? "package " + String.join(".", segments) + ";\n\n" : "")
                + TEXT.formatted(isName(name) ? name : "Example");
    }

    private static boolean isName(String text) {
        return text.matches("[A-Za-z]\\w*") && Scanner.scan(text).get(0).kind() == Scanner.Kind.NAME;
    }

    @Override
    public boolean performFinish() {
        IFile file = page.createNewFile();
        try {
            if (file != null) {
                IDE.openEditor(workbench.getActiveWorkbenchWindow().getActivePage(), file);
            }
        } catch (PartInitException problem) {
            Resources.log("open " + file.getName(), problem);
        }
        return file != null;
    }
}
