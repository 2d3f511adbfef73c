package org.mssr.runtime.internal;

import java.util.List;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Roles;
import org.mssr.runtime.spi.Turn;

/** Hands out each role of a session once, on whichever transport. */
public abstract class Claims implements Roles {
    protected final ProtocolTable table;

    protected Claims(ProtocolTable table) {
        this.table = table;
    }

    protected abstract Port portOf(Role role);

    @Override
    public final Turn claim(String role) {
        return portOf(table.role(role)).claim();
    }

    @Override
    public final Turn claim(String family, int index) {
        return portOf(member(family, index)).claim();
    }

    @Override
    public final Turn claim(String family, int index, String state) {
        Role member = member(family, index);
        String start = member.states.get(0).name;
        if (!start.equals(state)) {
            throw new IllegalArgumentException(member + " starts in state " + start + ", not in " + state);
        }
        return portOf(member).claim();
    }

    private Role member(String family, int index) {
        Role role = table.role(family + "[" + index + "]");
        if (role == null) {
            throw new IllegalArgumentException(table.name() + " has no role " + family + "[" + index + "]");
        }
        return role;
    }

    @Override
    public final List<Integer> indices(String family) {
        return table.roles().stream()
                .filter(role -> role.family.equals(family))
                .map(role -> role.index)
                .sorted()
                .toList();
    }
}
