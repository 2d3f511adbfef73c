package org.mssr.dsl.ui.internal.launch;

import java.util.Map;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.model.IProcess;
import org.eclipse.debug.core.model.RuntimeProcess;
import org.eclipse.debug.ui.console.IConsole;
import org.eclipse.debug.ui.console.IConsoleLineTracker;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IRegion;
import org.eclipse.ui.console.IHyperlink;
import org.mssr.dsl.ui.internal.workspace.Place;

/** Turns the positions in a run's console into links. */
public final class TraceLinks implements IConsoleLineTracker {
    /** A process of the type that this tracker is declared for. It adds itself to its launch. */
    static final class Run extends RuntimeProcess {
        private volatile Transcript transcript;

        Run(ILaunch launch, Process process, String name) {
            super(launch, process, name, Map.of(IProcess.ATTR_PROCESS_TYPE, "mssr"));
        }

        void linkTo(Transcript written) {
            transcript = written;
        }
    }

    private record Link(Place place) implements IHyperlink {
        @Override
        public void linkActivated() {
            place.open();
        }

        @Override
        public void linkEntered() {
            // Nothing is previewed.
        }

        @Override
        public void linkExited() {
            // Nothing is previewed.
        }
    }

    private IConsole console;

    @Override
    public void init(IConsole newConsole) {
        console = newConsole;
    }

    @Override
    public void lineAppended(IRegion line) {
        try {
            ((Run) console.getProcess())
                    .transcript
                    .linkIn(console.getDocument().get(line.getOffset(), line.getLength()))
                    .ifPresent(link ->
                            console.addLink(new Link(link.place()), line.getOffset() + link.start(), link.length()));
        } catch (BadLocationException trimmed) {
            // The console has dropped the line already.
        }
    }

    @Override
    public void dispose() {
        // The console owns the links.
    }
}
