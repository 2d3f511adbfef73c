package org.mssr.dsl.internal.countedsystems;

import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.Member;

/** A thread, and the member that a {@code for} has made it for, or null. It keeps that even if it forgets the index. */
record Actor(ThreadState state, Member owner) {}
