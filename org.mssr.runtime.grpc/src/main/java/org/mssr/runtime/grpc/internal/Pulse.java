package org.mssr.runtime.grpc.internal;

import io.grpc.Attributes;
import io.grpc.ClientStreamTracer;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import io.grpc.ServerTransportFilter;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts what comes in on one connection, before it makes up whole frames. Its streams share the wire, so a ping can be
 * stuck behind a large message of any of them. Only changes of the counts mean anything.
 */
final class Pulse {
    static final Attributes.Key<Pulse> KEY = Attributes.Key.create("pulse");

    /** Gives each incoming connection its pulse. */
    static final ServerTransportFilter FILTER = new ServerTransportFilter() {
        @Override
        public Attributes transportReady(Attributes connection) {
            return connection.toBuilder().set(KEY, new Pulse()).build();
        }
    };

    /** Frames that only steer the rendezvous are smaller. */
    private static final int BULK_BYTES = 1024;

    private final AtomicLong beats = new AtomicLong();
    private final AtomicLong bulk = new AtomicLong();

    /** Grows with anything that comes in. */
    long beats() {
        return beats.get();
    }

    /** Grows with each part of a large message. */
    long bulk() {
        return bulk.get();
    }

    private void arrived(long bytes) {
        beats.incrementAndGet();
        if (bytes >= BULK_BYTES) {
            bulk.incrementAndGet();
        }
    }

    /** Feeds this pulse from outgoing calls. */
    ClientStreamTracer.Factory callerTracers() {
        return new ClientStreamTracer.Factory() {
            @Override
            public ClientStreamTracer newClientStreamTracer(ClientStreamTracer.StreamInfo info, Metadata headers) {
                return new ClientStreamTracer() {
                    @Override
                    public void inboundWireSize(long bytes) {
                        arrived(bytes);
                    }

                    @Override
                    public void inboundTrailers(Metadata trailers) {
                        arrived(0);
                    }
                };
            }
        };
    }

    /** Feeds the pulse that {@link #FILTER} has given to an incoming call's connection. */
    static final class CalleeTracers extends ServerStreamTracer.Factory {
        @Override
        public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
            return new ServerStreamTracer() {
                private volatile Pulse pulse = new Pulse();

                @Override
                public void serverCallStarted(ServerCallInfo<?, ?> call) {
                    pulse = call.getAttributes().get(KEY);
                }

                @Override
                public void inboundWireSize(long bytes) {
                    pulse.arrived(bytes);
                }
            };
        }
    }
}
