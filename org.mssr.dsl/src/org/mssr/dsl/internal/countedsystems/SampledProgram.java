package org.mssr.dsl.internal.countedsystems;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;

/** A system or a process that is expanded on demand, for whichever sample of its members is asked for. */
public interface SampledProgram {
    List<Size> sizes();

    /** A step cannot tell this many members from more. */
    int many();

    /** Sizes that are small enough to expand all that a system calls. */
    Map<Size, Long> few();

    /** The largest number that a static may be bounded by. */
    int largestBound();

    boolean hasNoRaceOrLoop(TypeName protocol);

    Budget budget();

    /** Does some work with the definitions and the protocols of one sample. */
    <T> T with(Map<Size, Long> sizes, Supplier<T> work);

    /** The system or the process itself. */
    Definition root();

    /** The instance of the declaration whose name stands there. */
    Definition definition(Span name, List<Object> statics, List<Sort> sorts);
}
