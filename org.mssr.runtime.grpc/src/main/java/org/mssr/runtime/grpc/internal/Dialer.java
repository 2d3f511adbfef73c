package org.mssr.runtime.grpc.internal;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ClientResponseObserver;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** Calls a peer until it has joined, refuses for good, or is given up on. */
final class Dialer {
    private static final long LONGEST_PAUSE_MILLIS = 500;

    private final Network network;
    private final Membership membership;
    private final Station station;
    private final Link link;
    private final InetSocketAddress address;
    private volatile long pauseMillis = 10;

    Dialer(Network network, Membership membership, Station station, Link link, InetSocketAddress address) {
        this.network = network;
        this.membership = membership;
        this.station = station;
        this.link = link;
        this.address = address;
    }

    void dial() {
        if (!membership.isClosed() && station.isExpected(link)) {
            ManagedChannel channel = network.channelTo(address);
            // Left alone, gRPC's own pauses between attempts grow to two minutes.
            channel.resetConnectBackoff();
            // The call must not end with whatever gRPC call the user's thread happens to serve.
            Context.ROOT.run(() -> new Attempt(channel.newCall(StreamLine.METHOD, CallOptions.DEFAULT)).start());
        }
    }

    private final class Attempt extends StreamLine implements ClientResponseObserver<Wire.Frame, Wire.Frame> {
        private final ClientCall<Wire.Frame, Wire.Frame> call;
        private ClientCallStreamObserver<Wire.Frame> out;

        Attempt(ClientCall<Wire.Frame, Wire.Frame> call) {
            this.call = call;
        }

        void start() {
            ClientCalls.asyncBidiStreamingCall(call, this);
            send(membership.hello(station.port.role, link.peer));
            network.limitGreeting(this);
        }

        @Override
        public void beforeStart(ClientCallStreamObserver<Wire.Frame> requests) {
            out = requests;
        }

        @Override
        CallStreamObserver<Wire.Frame> out() {
            return out;
        }

        @Override
        void greeted(Wire.Hello hello) {
            String objection = network.vouchesFor(call.getAttributes(), link.peer.name)
                    ? membership.mismatchIn(hello)
                    : "its certificate is not for that role";
            if (objection != null) {
                station.lost(link, "cannot be trusted at " + place() + " (" + objection + ")");
            }
            if (!join(station, link, hello, null)) {
                abort("not expected");
            }
        }

        @Override
        void failedToJoin(Status status) {
            switch (status.getCode()) {
                case FAILED_PRECONDITION, PERMISSION_DENIED, ALREADY_EXISTS, INVALID_ARGUMENT, UNIMPLEMENTED ->
                    station.lost(link, "has refused at " + place() + " (" + describe(status) + ")");
                default -> {
                    station.noteObstacle(link, place() + ": " + describe(status));
                    pauseMillis = Math.min(2 * pauseMillis, LONGEST_PAUSE_MILLIS);
                    network.clock.schedule(Dialer.this::dial, pauseMillis, TimeUnit.MILLISECONDS);
                }
            }
        }

        private String place() {
            return address.getHostString() + ":" + address.getPort();
        }
    }
}
