package org.mssr.dsl.ui.internal.workspace;

import com.google.common.base.Ascii;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspace;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ICoreRunnable;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.ui.internal.preferences.Limits;

/** Shows diagnostics as markers, which editors and the Problems view pick up. */
public final class Markers {
    public static final String TYPE = "org.mssr.dsl.ui.problem";
    static final String PLACES = "places";

    private static final int MOST_PLACES = 20;
    private static final int LONGEST_MESSAGE = 2000;

    /** Their markers have the generator's problems too, which checking alone would lose. */
    private static final Set<FileAnalysis> BUILT =
            Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

    private Markers() {}

    /** Markers that the editor's check has made already stay, since the user may be acting on one. */
    public static void replaceAsBuilt(
            IResource file, FileAnalysis analysis, List<Diagnostic> problems, BooleanSupplier isCurrent)
            throws CoreException {
        List<Map<String, Object>> wanted = attributes(problems, true);
        exclusively(file, monitor -> {
            if (isCurrent.getAsBoolean()) {
                BUILT.add(analysis);
                if (!isMarkedWith(file, wanted)) {
                    replace(file, wanted);
                }
            }
        });
    }

    public static boolean isBuilt(FileAnalysis analysis) {
        return BUILT.contains(analysis);
    }

    /** @param isKept whether they outlive Eclipse, which is right only if a builder keeps them up to date */
    static void replaceAsChecked(IResource file, FileAnalysis analysis, boolean isKept, BooleanSupplier isCurrent)
            throws CoreException {
        List<Map<String, Object>> wanted = attributes(analysis.diagnostics(), isKept);
        exclusively(file, monitor -> {
            if (!isBuilt(analysis) && isCurrent.getAsBoolean()) {
                replace(file, wanted);
            }
        });
    }

    /** The builder and the editors both write markers, so each sees in here whether its result still holds. */
    private static void exclusively(IResource file, ICoreRunnable work) throws CoreException {
        ICoreRunnable guarded = monitor -> {
            synchronized (Markers.class) {
                if (file.isAccessible()) {
                    work.run(monitor);
                }
            }
        };
        file.getWorkspace().run(guarded, null, IWorkspace.AVOID_UPDATE, null);
    }

    private static boolean isMarkedWith(IResource file, List<Map<String, Object>> wanted) throws CoreException {
        Multiset<Map<String, Object>> present = HashMultiset.create();
        for (IMarker marker : file.findMarkers(TYPE, false, IResource.DEPTH_ZERO)) {
            present.add(marker.getAttributes());
        }
        return present.equals(HashMultiset.create(wanted));
    }

    private static void replace(IResource file, List<Map<String, Object>> wanted) throws CoreException {
        file.deleteMarkers(TYPE, false, IResource.DEPTH_ZERO);
        for (Map<String, Object> attributes : wanted) {
            file.createMarker(TYPE, attributes);
        }
    }

    private static List<Map<String, Object>> attributes(List<Diagnostic> problems, boolean isKept) {
        List<Map<String, Object>> wanted = new ArrayList<>();
        for (Diagnostic problem : Lists.transform(problems, Limits::withOwnHint)) {
            String hint = problem.hint().isEmpty() || isStuck(problem) ? "" : " (" + problem.hint() + ")";
            wanted.add(attributes(
                    problem,
                    problem.span(),
                    problem.message() + hint,
                    problem.isError() ? IMarker.SEVERITY_ERROR : IMarker.SEVERITY_WARNING));
            problem.related().stream()
                    .filter(mark -> isStuck(problem)
                            && mark.span().source() == problem.span().source())
                    .limit(MOST_PLACES)
                    .forEach(mark -> wanted.add(attributes(
                            problem, mark.span(), problem.code().id() + ": " + mark.text(), IMarker.SEVERITY_INFO)));
        }
        wanted.forEach(attributes -> attributes.put(IMarker.TRANSIENT, !isKept));
        return wanted;
    }

    private static boolean isStuck(Diagnostic problem) {
        return problem.code() == Code.DEADLOCK || problem.code() == Code.STARVATION;
    }

    private static Map<String, Object> attributes(Diagnostic problem, Span span, String message, int severity) {
        String places = Stream.concat(Stream.of(problem.primary()), problem.related().stream())
                .filter(mark -> !mark.span().equals(span))
                .limit(MOST_PLACES)
                .map(mark -> Place.of(mark.span(), shortened(mark.text(), LONGEST_MESSAGE / 10))
                        .asLine())
                .collect(Collectors.joining("\n"));
        return new HashMap<>(Map.of(
                IMarker.MESSAGE,
                shortened(message, LONGEST_MESSAGE),
                IMarker.SEVERITY,
                severity,
                IMarker.LINE_NUMBER,
                span.line(),
                IMarker.CHAR_START,
                span.start(),
                IMarker.CHAR_END,
                span.end(),
                PLACES,
                places));
    }

    /** Eclipse refuses an attribute of more than 65,535 bytes. */
    private static String shortened(String text, int length) {
        return Ascii.truncate(text, length, "...");
    }
}
