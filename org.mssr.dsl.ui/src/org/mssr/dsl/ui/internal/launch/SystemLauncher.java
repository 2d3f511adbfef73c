package org.mssr.dsl.ui.internal.launch;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.Status;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.model.ILaunchConfigurationDelegate;

/** Starts a {@link SystemRun}, with a console and a Terminate button as any program has. */
public final class SystemLauncher implements ILaunchConfigurationDelegate {
    @Override
    public void launch(ILaunchConfiguration configuration, String mode, ILaunch launch, IProgressMonitor monitor)
            throws CoreException {
        RunSettings settings = RunSettings.of(configuration);
        Optional<String> fault = settings.fault();
        if (fault.isPresent()) {
            throw new CoreException(Status.error(fault.get()));
        }
        launch.setAttribute(DebugPlugin.ATTR_CONSOLE_ENCODING, StandardCharsets.UTF_8.name());
        try {
            WorkerProcess worker = new WorkerProcess();
            Transcript transcript = new Transcript(worker.output());
            new TraceLinks.Run(launch, worker, "seed " + settings.seed()).linkTo(transcript);
            worker.start(new SystemRun(settings, transcript)::run);
        } catch (IOException problem) {
            throw new CoreException(Status.error("The console could not be connected.", problem));
        }
    }
}
