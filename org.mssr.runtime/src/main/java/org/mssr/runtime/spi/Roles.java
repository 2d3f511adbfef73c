package org.mssr.runtime.spi;

import java.util.List;
import org.mssr.runtime.SessionListener;

/** The roles of one session. A role is given by its name and, in a family, its index. */
public interface Roles {
    /** The first turn of a role that is no member of a family. Each role can be claimed once. */
    Turn claim(String role);

    /** The first turn of a family's member. */
    Turn claim(String family, int index);

    /** The same, for a member that has to start in the named state. */
    Turn claim(String family, int index, String state);

    /** The first turn of a new member, or in a family with a size, of the next that nobody has claimed. */
    Turn join(String family);

    /** The indices of a family, in ascending order. */
    List<Integer> indices(String family);

    /** Closes the members of a domain that nobody has claimed, and lets no more join. */
    void closeUnclaimed(String domain);

    /** See {@link org.mssr.runtime.Session#listen}. */
    default void listen(SessionListener listener) {
        throw new UnsupportedOperationException("this transport has no listeners");
    }

    /** See {@link org.mssr.runtime.Session#toString}. */
    default String describe() {
        return "A session on a transport that cannot describe it";
    }

    /** Ends the session. */
    void close();
}
