package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.eclipse.core.commands.common.CommandException;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ILogListener;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Platform;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchWizard;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.handlers.IHandlerService;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.mssr.dsl.ui.internal.project.Nature;
import org.mssr.dsl.ui.internal.workspace.Markers;

/** A project with the nature, and what a user does with it. Tests run on the UI thread. */
abstract class WorkbenchTestCase {
    static final String PROTOCOL = """
            package shop;
            /** Sells <b>bread</b>. */
            protocol Shop {
              roles Buyer, Seller;
              Buyer -> Seller: ask(item: string);
              choice {
                Seller -> Buyer: price(int);
                Seller -> Buyer: soldOut;
              }
            }
            """;

    static final String DEADLOCK = """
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

    final IWorkbenchPage page =
            PlatformUI.getWorkbench().getActiveWorkbenchWindow().getActivePage();
    final IProject project = ResourcesPlugin.getWorkspace().getRoot().getProject("my demo");

    private final List<IStatus> logged = new CopyOnWriteArrayList<>();
    private final ILogListener log = (status, plugin) -> {
        // At start-up, Eclipse complains if the machine has no desktop to register links with.
        if (status.matches(IStatus.ERROR)
                && !status.getPlugin().equals("org.eclipse.urischeme")
                && !isOfDebugView(status)) {
            logged.add(status);
        }
    };

    /** On GTK, Eclipse's Debug view can paint the row of a thread that has just ended. */
    private static boolean isOfDebugView(IStatus status) {
        String trace = status.getException() == null ? "" : Throwables.getStackTraceAsString(status.getException());
        return trace.contains("org.eclipse.debug.internal.ui.viewers.") && !trace.contains("org.mssr.dsl.ui.internal.");
    }

    @BeforeEach
    void createProject() throws CoreException {
        Platform.addLogListener(log);
        project.create(null);
        project.open(null);
        Nature.add(project, Nature.ID);
        page.getWorkbenchWindow().getShell().setBounds(0, 0, 1280, 800);
    }

    @AfterEach
    void deleteProjects() throws CoreException {
        page.closeAllEditors(false);
        for (IProject any : project.getWorkspace().getRoot().getProjects()) {
            any.delete(true, null);
        }
        pause(50);
        Platform.removeLogListener(log);
        assertEquals(List.of(), logged);
    }

    IFile create(String name, String text) throws CoreException {
        return create(name, text.getBytes(StandardCharsets.UTF_8));
    }

    IFile create(String name, byte[] content) throws CoreException {
        IFile file = project.getFile(name);
        file.create(new ByteArrayInputStream(content), true, null);
        return file;
    }

    /** Opens a new file, with the caret where the text has a dollar sign. */
    ITextEditor edit(String name, String text) throws CoreException {
        ITextEditor editor = (ITextEditor) IDE.openEditor(page, create(name, text.replace("$", "")));
        editor.selectAndReveal(Math.max(0, text.indexOf('$')), 0);
        page.getWorkbenchWindow().getShell().forceActive();
        editor.setFocus();
        waitUntil(() -> widgetOf(editor).isFocusControl());
        return editor;
    }

    static IDocument documentOf(ITextEditor editor) {
        return editor.getDocumentProvider().getDocument(editor.getEditorInput());
    }

    static StyledText widgetOf(ITextEditor editor) {
        return editor.getAdapter(ITextViewer.class).getTextWidget();
    }

    static void replace(ITextEditor editor, String old, String text) throws BadLocationException {
        documentOf(editor).replace(documentOf(editor).get().indexOf(old), old.length(), text);
    }

    /** Like {@code a.mssr:3:Shop}. */
    String selection() {
        ITextEditor editor = (ITextEditor) page.getActiveEditor();
        ITextSelection selected = (ITextSelection) editor.getSelectionProvider().getSelection();
        return editor.getEditorInput().getName() + ":" + (selected.getStartLine() + 1) + ":" + selected.getText();
    }

    static void execute(String command) throws CommandException {
        PlatformUI.getWorkbench().getService(IHandlerService.class).executeCommand(command, null);
    }

    static List<IMarker> errors(IResource resource) {
        try {
            return Stream.of(resource.findMarkers(Markers.TYPE, false, IResource.DEPTH_INFINITE))
                    .filter(marker -> marker.getAttribute(IMarker.SEVERITY, -1) == IMarker.SEVERITY_ERROR)
                    .toList();
        } catch (CoreException problem) {
            throw new IllegalStateException(problem);
        }
    }

    /** The messages of all problems, the Java compiler's too. */
    static List<String> problems(IResource resource) {
        try {
            return Stream.of(resource.findMarkers(IMarker.PROBLEM, true, IResource.DEPTH_INFINITE))
                    .map(marker -> marker.getResource().getName() + ": " + marker.getAttribute(IMarker.MESSAGE, ""))
                    .toList();
        } catch (CoreException problem) {
            throw new IllegalStateException(problem);
        }
    }

    void runWizard(String id, IStructuredSelection selection, String name) throws CoreException {
        IWorkbenchWizard wizard =
                PlatformUI.getWorkbench().getNewWizardRegistry().findWizard(id).createWizard();
        wizard.init(PlatformUI.getWorkbench(), selection);
        answerDialog(name);
        new WizardDialog(page.getWorkbenchWindow().getShell(), wizard).open();
    }

    /** The visible controls of a type, in windows other than the workbench's. */
    static <T extends Control> List<T> inPopUps(Class<T> type) {
        Shell workbench = PlatformUI.getWorkbench().getActiveWorkbenchWindow().getShell();
        return Stream.of(Display.getCurrent().getShells())
                .filter(shell -> shell != workbench)
                .flatMap(shell -> inside(shell, type).stream())
                .toList();
    }

    static <T extends Control> List<T> inside(Control root, Class<T> type) {
        List<T> found =
                new ArrayList<>(type.isInstance(root) && root.isVisible() ? List.of(type.cast(root)) : List.of());
        if (root instanceof Composite parent) {
            Stream.of(parent.getChildren()).forEach(child -> found.addAll(inside(child, type)));
        }
        return found;
    }

    /** The rows of the list of proposals, if one is open. */
    static List<String> proposals() {
        return inPopUps(Table.class).stream()
                .flatMap(table -> Stream.of(table.getItems()))
                .map(TableItem::getText)
                .toList();
    }

    static void pick(String start) {
        waitUntil(() -> proposals().stream().anyMatch(label -> label.startsWith(start)));
        Table table = inPopUps(Table.class).get(0);
        table.setSelection(proposals().stream()
                .map(label -> label.startsWith(start))
                .toList()
                .indexOf(true));
        table.notifyListeners(SWT.DefaultSelection, new Event());
    }

    /** Fills in the first empty field, or else the first, of the next dialog, if it has one, and presses its default button. */
    static void answerDialog(String text) {
        Display.getCurrent().timerExec(50, () -> {
            List<Button> buttons = inPopUps(Button.class);
            if (buttons.isEmpty()) {
                answerDialog(text);
            } else {
                inPopUps(Text.class).stream()
                        .max(Comparator.comparing(field -> field.getText().isEmpty()))
                        .ifPresent(field -> field.setText(text));
                // A list is filtered in the background.
                waitUntil(() -> inPopUps(Table.class).stream()
                        .allMatch(list -> list.getItemCount() == 1 && list.getSelectionCount() == 1));
                buttons.get(0).getShell().getDefaultButton().notifyListeners(SWT.Selection, new Event());
            }
        });
    }

    static void waitUntil(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        while (!condition.getAsBoolean()) {
            assertTrue(System.nanoTime() < deadline, "timed out");
            if (!Display.getCurrent().readAndDispatch()) {
                LockSupport.parkNanos(5_000_000);
            }
        }
    }

    static void pause(long millis) {
        long end = System.currentTimeMillis() + millis;
        waitUntil(() -> System.currentTimeMillis() > end);
    }
}
