package org.mssr.runtime.tests;

/** The same cases, with a host for each role or family. */
class GrpcConcurrentHandlersTest extends ConcurrentHandlersTest {
    @Override
    Spread spread() {
        return new Spread();
    }
}
