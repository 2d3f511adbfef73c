package org.mssr.javac.internal;

import java.util.Objects;

/**
 * A holder that is reached through another: a field of an object, an endpoint in a message, or a role of a session.
 *
 * @param index the constant or variable that picks a family's member, or null
 */
record Slot(Object owner, Object member, Object index) {
    boolean dependsOn(Object holder) {
        return owner.equals(holder) || holder.equals(index) || owner instanceof Slot outer && outer.dependsOn(holder);
    }

    // Written out, since linking a record's own would take a good part of the check's time.
    @Override
    public boolean equals(Object other) {
        return other instanceof Slot slot
                && owner.equals(slot.owner)
                && member.equals(slot.member)
                && Objects.equals(index, slot.index);
    }

    @Override
    public int hashCode() {
        return Objects.hash(owner, member, index);
    }
}
