package org.mssr.javac.internal;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Plugin;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;

/** Starts the check in any javac that finds it on its class path or processor path. */
public final class CheckPlugin implements Plugin {
    /** What each finding starts with. */
    public static final String PREFIX = "[mssr] ";

    /** For the service loader, and for tools that run javac themselves. */
    public CheckPlugin() {}

    @Override
    public String getName() {
        return "mssr";
    }

    @Override
    public boolean autoStart() {
        return true;
    }

    @Override
    public void init(JavacTask task, String... arguments) {
        task.addTaskListener(new TaskListener() {
            private Api api;

            /** Only now has a class all its types, and javac has not yet rewritten its lambdas and switches. */
            @Override
            public void finished(TaskEvent event) {
                if (event.getKind() == TaskEvent.Kind.ANALYZE && event.getTypeElement() != null) {
                    api = api == null ? new Api() : api;
                    ClassCheck.run(task, api, event.getCompilationUnit(), event.getTypeElement());
                }
            }
        });
    }
}
