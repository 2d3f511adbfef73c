package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Streams;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mssr.dsl.internal.countedsystems.CountedTyping;
import org.mssr.dsl.internal.countedsystems.SampledProgram;
import org.mssr.dsl.internal.countedviews.CountedProjector;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.typing.Recursion;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Continue;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.LocalType;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.SystemDefinition;

/** A declaration that is expanded with its members counted. */
public final class Samples implements SampledProgram {
    private final Declaration declaration;
    private final Counting counting;
    private final Expander expander;
    private final Map<Span, Declaration> declarations = new HashMap<>();

    private CountedTyping.Result typing;

    public Samples(Source file, Declaration declaration, Counting counting) {
        this.declaration = declaration;
        this.counting = counting;
        this.expander = Expander.counting(file, counting);
    }

    /** Throws {@link Unproved} unless a type is well formed, or a process or a system well typed, at every size. */
    public void prove() {
        with(counting.oneOfEach(), () -> {
            if (declaration instanceof LocalType local) {
                CountedProjector.visit(new ProtocolUnfolding(expander, expander.type(local)), many(), budget());
                return declaration;
            } else if (declaration instanceof SessionType type) {
                return expander.type(type).proof();
            }
            typing = CountedTyping.check(this);
            with(counting.few(), () -> {
                Recursion.check(root().closure(), problem -> {
                    if (problem.isError()) {
                        throw Unproved.of(problem);
                    }
                });
                return declaration;
            });
            expander.proveTypes();
            return declaration;
        });
    }

    /** What {@link #prove} has also shown of a system. */
    public CountedTyping.Result typing() {
        return typing;
    }

    /** The {@code buffer} line of a protocol that a system opens, if any has one. */
    public Optional<Span> buffer() {
        return with(
                few(),
                () -> root().closure().stream()
                        .flatMap(process -> process.steps().stream())
                        .flatMap(step -> step instanceof Step.Open open && open.protocol() != null
                                ? open.protocol().bufferSpan().stream()
                                : Stream.empty())
                        .findFirst());
    }

    @Override
    public boolean hasNoRaceOrLoop(TypeName protocol) {
        return Streams.stream(((TypeInstance) protocol.resolved()).declaration().eAllContents())
                .noneMatch(
                        element -> element instanceof Continue || element instanceof Choice choice && choice.isRace());
    }

    @Override
    public int largestBound() {
        return Bounds.of(declaration).max().orElse(0);
    }

    @Override
    public List<Size> sizes() {
        return counting.sizes();
    }

    @Override
    public Map<Size, Long> few() {
        return counting.few();
    }

    @Override
    public int many() {
        return counting.many();
    }

    @Override
    public Budget budget() {
        return counting.budget();
    }

    @Override
    public <T> T with(Map<Size, Long> sizes, Supplier<T> work) {
        try {
            return expander.sizing.with(sizes, work);
        } catch (Failure failure) {
            throw Unproved.of(failure, Locations.nameOf(declaration));
        }
    }

    @Override
    public Definition root() {
        return instanceOf(declaration, List.of(), List.of());
    }

    @Override
    public Definition definition(Span name, List<Object> statics, List<Sort> sorts) {
        return instanceOf(declarations.computeIfAbsent(name, expander::declarationAt), statics, sorts);
    }

    private Definition instanceOf(Declaration process, List<Object> statics, List<Sort> sorts) {
        return process instanceof SystemDefinition system
                ? expander.system(system)
                : expander.process((ProcessDefinition) process, expander.sorts.of(process, statics, sorts), null);
    }
}
