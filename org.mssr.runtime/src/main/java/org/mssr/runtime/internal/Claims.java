package org.mssr.runtime.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mssr.runtime.SessionListener;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Roles;
import org.mssr.runtime.spi.Turn;

/** Hands out each role of a session once, on whichever transport. */
public abstract class Claims implements Roles {
    protected final ProtocolTable table;
    protected final Sizes sizes;
    public final Audience audience;

    protected Claims(ProtocolTable table, Map<String, Integer> sizes) {
        this.table = table;
        this.sizes = new Sizes(table, sizes);
        this.audience = new Audience(table.name());
    }

    @Override
    public void listen(SessionListener listener) {
        audience.add(listener);
    }

    /** The index matters only for a counted family, and is then within its size. */
    protected abstract Port portOf(Role role, int index);

    /** The first turn of a counted family's next member. */
    protected abstract Turn join(Role family);

    @Override
    public final Turn claim(String role) {
        return portOf(table.role(role), Turn.ONLY).claim();
    }

    @Override
    public final Turn claim(String family, int index) {
        return member(family, index).claim();
    }

    @Override
    public final Turn claim(String family, int index, String state) {
        Port member = member(family, index);
        if (!member.start.name.equals(state)) {
            throw new IllegalArgumentException(member + " starts in state " + member.start.name + ", not in " + state);
        }
        return member.claim();
    }

    @Override
    public final Turn join(String family) {
        return join(table.role(family));
    }

    private Port member(String family, int index) {
        Role counted = table.role(family);
        Role role = counted == null ? table.role(family + "[" + index + "]") : counted;
        if (role == null || counted != null && (index > sizeOf(counted) || index < 1)) {
            throw new IllegalArgumentException(table.name() + " has no role " + family + "[" + index + "]");
        }
        return portOf(role, index);
    }

    private int sizeOf(Role family) {
        if (sizes.of(family.size) == Sizes.UNBOUNDED) {
            throw new IllegalStateException("this session was opened without " + family.size.name() + ", so each "
                    + family + " gets its index by joining. Call `join` on its domain.");
        }
        return sizes.of(family.size);
    }

    @Override
    public final List<Integer> indices(String family) {
        Role counted = table.role(family);
        if (counted != null) {
            return IntStream.rangeClosed(1, sizeOf(counted)).boxed().toList();
        }
        return table.roles().stream()
                .filter(role -> role.family.equals(family))
                .map(role -> role.index)
                .sorted()
                .toList();
    }
}
