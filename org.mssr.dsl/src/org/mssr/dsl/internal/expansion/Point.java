package org.mssr.dsl.internal.expansion;

import java.util.List;
import org.mssr.dsl.internal.diagnostics.Origin;

/** A place in a graph that is being built. It exists before anything is known of it, so that loops can be tied. */
final class Point {
    /** The point that this one turned out to be, or null. */
    Point same;

    /** The {@code continue} that made it so, if one did. */
    Origin jump;

    /** The {@code rec} or {@code state} that starts here, or null. */
    String name;

    /** Null until a statement stands here. */
    List<Point> successors;

    /** Which of its expansion's drafts stands here. */
    int draft;

    /** The number in the finished graph, or -1. */
    int number = -1;
}
