package org.mssr.runtime.tests;

/** The same cases, with a host for each role or family. */
class GrpcBufferTest extends BufferTest {
    @Override
    Spread spread() {
        return new Spread();
    }
}
