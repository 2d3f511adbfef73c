package org.mssr.runtime.tests;

import java.util.ArrayList;
import java.util.List;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.Session;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import org.mssr.runtime.grpc.internal.Membership;

/** Each role has a host of its own, and every host knows every address, so the calls cross. */
class GrpcContractTest extends Contract {
    @Override
    <S extends Session> List<S> open(Protocol<S> protocol, List<String> roles) throws Exception {
        List<GrpcHost> hosts = new ArrayList<>();
        while (hosts.size() < roles.size()) {
            hosts.add(GrpcHost.builder().listen(0).start());
        }
        resources.addAll(hosts);
        List<S> sessions = new ArrayList<>();
        List<Membership> parts = new ArrayList<>();
        for (String role : roles) {
            Join join = hosts.get(sessions.size()).join("contract", role);
            for (String peer : roles) {
                join = join.peer(
                        peer, "localhost", hosts.get(roles.indexOf(peer)).port());
            }
            Join complete = join;
            sessions.add(protocol.open(table -> {
                parts.add((Membership) complete.open(table));
                return parts.get(parts.size() - 1);
            }));
        }
        while (parts.stream().anyMatch(Membership::expectsPeers)) {
            Thread.sleep(5);
        }
        return sessions;
    }

    @Override
    void letOfferArrive() throws InterruptedException {
        Thread.sleep(200);
    }
}
