package org.mssr.dsl.ui.internal.commands;

import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.ui.handlers.HandlerUtil;
import org.mssr.dsl.ui.internal.project.Nature;

/** Makes the selected projects build their {@code .mssr} files. */
public final class AddNatureHandler extends AbstractHandler {
    @Override
    public Object execute(ExecutionEvent event) throws ExecutionException {
        try {
            for (Object selected : HandlerUtil.getCurrentStructuredSelection(event)) {
                IProject project = Adapters.adapt(selected, IProject.class);
                if (project != null) {
                    Nature.add(project, Nature.ID);
                }
            }
        } catch (CoreException problem) {
            throw new ExecutionException(problem.getMessage(), problem);
        }
        return null;
    }
}
