package org.mssr.dsl.ui.internal.launch;

import java.io.File;
import java.util.List;
import java.util.Optional;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchConfigurationType;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.debug.ui.ILaunchShortcut;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.viewers.ISelection;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.window.Window;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.dialogs.ElementListSelectionDialog;
import org.eclipse.ui.ide.IDE;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.OpenFile;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** Run As > MSSR System: the system at the caret, or the file's only one, or the one that the user picks. */
public final class SystemShortcut implements ILaunchShortcut {
    private static final String TITLE = "Run System";

    @Override
    public void launch(ISelection selection, String mode) {
        IFile file = selection instanceof IStructuredSelection some
                ? Adapters.adapt(some.getFirstElement(), IFile.class)
                : null;
        try {
            if (file != null) {
                launch(
                        IDE.openEditor(
                                PlatformUI.getWorkbench()
                                        .getActiveWorkbenchWindow()
                                        .getActivePage(),
                                file),
                        mode);
            }
        } catch (PartInitException problem) {
            Resources.log("open " + file.getName(), problem);
        }
    }

    @Override
    public void launch(IEditorPart editor, String mode) {
        OpenFile file = LiveFiles.INSTANCE.find(editor).orElse(null);
        if (file == null
                || !(editor.getEditorSite().getSelectionProvider().getSelection() instanceof ITextSelection caret)) {
            return;
        }
        Shell shell = editor.getSite().getShell();
        String path = Resources.fileOf(file.uri())
                .map(known -> known.getFullPath().toString())
                .orElse(file.uri().toFileString());
        Optional<Outline> system = file.await(models -> Outline.of(models.file(file.uri())))
                .flatMap(entries -> pick(entries, caret.getOffset(), shell));
        try {
            if (system.isPresent()) {
                DebugUITools.launch(configurationFor(path, system.get().name()), mode);
            }
        } catch (CoreException problem) {
            ErrorDialog.openError(shell, TITLE, null, problem.getStatus());
        }
    }

    private static Optional<Outline> pick(List<Outline> entries, int caret, Shell shell) {
        List<Outline> systems =
                entries.stream().filter(entry -> entry.kind().equals("system")).toList();
        if (systems.isEmpty()) {
            MessageDialog.openInformation(
                    shell, TITLE, "This file has no system to run. Write one, like: system Main { ... }");
            return Optional.empty();
        }
        return systems.stream()
                .filter(system -> systems.size() == 1 || system.whole().contains(caret))
                .findFirst()
                .or(() -> ask(systems, shell));
    }

    private static Optional<Outline> ask(List<Outline> systems, Shell shell) {
        ElementListSelectionDialog dialog = new ElementListSelectionDialog(
                shell, LabelProvider.createTextProvider(system -> ((Outline) system).name()));
        dialog.setTitle(TITLE);
        dialog.setMessage("Run the system:");
        dialog.setHelpAvailable(false);
        dialog.setElements(systems.toArray());
        return dialog.open() == Window.OK ? Optional.ofNullable((Outline) dialog.getFirstResult()) : Optional.empty();
    }

    private static ILaunchConfiguration configurationFor(String file, String system) throws CoreException {
        ILaunchManager launches = DebugPlugin.getDefault().getLaunchManager();
        ILaunchConfigurationType type = launches.getLaunchConfigurationType(RunSettings.TYPE);
        for (ILaunchConfiguration known : launches.getLaunchConfigurations(type)) {
            RunSettings settings = RunSettings.of(known);
            if (settings.file().equals(file) && settings.system().equals(system)) {
                return known;
            }
        }
        ILaunchConfigurationWorkingCopy fresh = type.newInstance(
                null, launches.generateLaunchConfigurationName(system + " in " + new File(file).getName()));
        RunSettings.standard(file, system).writeTo(fresh);
        return fresh.doSave();
    }
}
