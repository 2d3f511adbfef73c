package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The views of a protocol that is well formed at each value of its sizes.
 *
 * @param many the count of a cell that has this many indices or more. It is at least 2.
 * @param views one for each counted family, and one for each other role, in the order of declaration
 * @param domains the senders of each domain, as {@link CountedView#role} names them
 * @param joinable the sizes of the open families: a member that never speaks changes no run of theirs
 */
public record CountedProjection(
        List<Size> sizes, int many, List<CountedView> views, Map<String, List<RoleId>> domains, Set<Size> joinable) {}
