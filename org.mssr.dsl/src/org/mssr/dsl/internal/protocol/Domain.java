package org.mssr.dsl.internal.protocol;

import java.util.List;

/**
 * The senders of one or more races.
 *
 * @param races the nodes of those races in the protocol's graph
 */
public record Domain(String name, List<RoleId> members, List<Integer> races) {}
