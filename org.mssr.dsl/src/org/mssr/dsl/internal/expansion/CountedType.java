package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.countedviews.CountedProjector;
import org.mssr.dsl.internal.countedviews.SizedViews;
import org.mssr.dsl.internal.countedviews.Unfolding;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.Size;

/** What a protocol is in an expansion whose members are counted: one proof, and from it the views at each size. */
final class CountedType {
    private final Expander expander;
    private final TypeInstance type;
    private final Map<Map<Size, Long>, Projection> sized = new HashMap<>();
    private CountedProjection proof;
    private SizedViews views;
    private boolean isProving;

    CountedType(Expander expander, TypeInstance type) {
        this.expander = expander;
        this.type = type;
    }

    /** Throws {@link Unproved}. */
    CountedProjection proof() {
        if (proof == null) {
            if (isProving || type.isLocal() || !expander.isWellFormed(type.declaration())) {
                throw Unproved.obstacle(type.span(), "only the families of a protocol can be counted");
            }
            if (type.bufferSpan().isPresent() && type.buffer() == 0) {
                throw Unproved.obstacle(type.bufferSpan().get(), "this is no fixed capacity");
            }
            isProving = true;
            Counting counting = expander.sizing.counting;
            Unfolding protocol =
                    expander.sizing.with(counting.oneOfEach(), () -> new ProtocolUnfolding(expander, type));
            proof = CountedProjector.project(protocol, counting.many(), counting.budget());
            views = new SizedViews(proof, type.span(), type.unreliable(), counting.isSample());
        }
        return proof;
    }

    /** At the sizes that the expansion has now. It has views but no graph. */
    Projection projection() {
        proof();
        return sized.computeIfAbsent(
                expander.sizing.values(),
                sizes -> new Projection(
                        new ProtocolGraph(List.copyOf(type.roles()), type.unreliable(), List.of()),
                        Maps.asMap(type.roles(), role -> views.of(role, sizes)),
                        List.of()));
    }
}
