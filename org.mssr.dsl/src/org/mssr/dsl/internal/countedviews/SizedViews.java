package org.mssr.dsl.internal.countedviews;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;

/** The plain views that one protocol's counted views have at each size. Each is made once, so that equal ones are the same. */
public final class SizedViews {
    private record Key(RoleId role, Map<Size, Long> sizes) {}

    final CountedProjection counted;
    final Span protocol;
    final Set<String> unreliable;

    /** If so, the order of indices means nothing, and a message for the least of some members is there for each. */
    final boolean areSamples;

    private final Map<Key, SizedView> views = new HashMap<>();

    public SizedViews(CountedProjection counted, Span protocol, Set<String> unreliable, boolean areSamples) {
        this.counted = counted;
        this.protocol = protocol;
        this.unreliable = unreliable;
        this.areSamples = areSamples;
    }

    public SizedView of(RoleId role, Map<Size, Long> sizes) {
        RoleId subject = role.size() == null ? role : RoleId.of(role.name());
        return views.computeIfAbsent(
                new Key(role, sizes),
                key -> new SizedView(
                        this,
                        counted.views().stream()
                                .filter(view -> view.role().equals(subject))
                                .findFirst()
                                .orElseThrow(),
                        role,
                        sizes));
    }
}
