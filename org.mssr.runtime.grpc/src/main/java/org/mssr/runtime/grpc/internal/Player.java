package org.mssr.runtime.grpc.internal;

import com.google.common.primitives.Ints;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Turn;

/** One role, or one member of a family. In a counted family, {@link Turn#ONLY} stands for any member. */
record Player(Role role, int index) {
    private static final Pattern MEMBER = Pattern.compile("(.+)\\[(\\*|[1-9][0-9]{0,9})]");

    static Player of(Port port) {
        return new Player(port.role, port.index);
    }

    static Player any(Role role) {
        return new Player(role, role.index);
    }

    /** Null unless the table has a role of this name, like {@code Seller}, {@code Client[3]} or {@code Client[*]}. */
    static Player named(String name, ProtocolTable table) {
        Role role = table.role(name);
        Matcher member = MEMBER.matcher(name);
        if (role != null || !member.matches()) {
            return role == null ? null : any(role);
        }
        Role family = table.role(member.group(1));
        Integer index = member.group(2).equals("*") ? Integer.valueOf(Turn.ONLY) : Ints.tryParse(member.group(2));
        return family == null || family.size() == null || index == null ? null : new Player(family, index);
    }

    boolean isAny() {
        return role.size() != null && index == Turn.ONLY;
    }

    @Override
    public String toString() {
        return isAny() ? role.name + "[*]" : role.nameOf(index);
    }
}
