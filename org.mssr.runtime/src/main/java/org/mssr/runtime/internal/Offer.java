package org.mssr.runtime.internal;

/**
 * A message that waits to be taken.
 *
 * @param send null for {@code gone}, which nobody sends
 * @param number rises with each offer of a session, so that the oldest is served first
 */
public record Offer(Port sender, Route route, Wait send, long number) {}
