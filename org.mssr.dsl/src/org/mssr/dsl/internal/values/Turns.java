package org.mssr.dsl.internal.values;

/**
 * How far a thread has got through the members of a set.
 *
 * @param current the member whose round it is, or null
 * @param left as {@link Members#setOf} gives it
 */
public record Turns(Member current, Object left) {}
