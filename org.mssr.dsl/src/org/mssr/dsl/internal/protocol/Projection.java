package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.Map;

/** A well-formed protocol with the view of each role, in the order of declaration. */
public record Projection(ProtocolGraph graph, Map<RoleId, View> views, List<Domain> domains) {}
