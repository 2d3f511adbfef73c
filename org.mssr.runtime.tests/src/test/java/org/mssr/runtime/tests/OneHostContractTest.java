package org.mssr.runtime.tests;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.Session;
import org.mssr.runtime.grpc.GrpcHost;

/** One host plays all the roles. */
class OneHostContractTest extends Contract {
    @Override
    <S extends Session> List<S> open(Protocol<S> protocol, List<String> roles) throws IOException {
        GrpcHost host = GrpcHost.builder().start();
        resources.add(host);
        return Collections.nCopies(roles.size(), protocol.open(host.join("contract", roles.toArray(String[]::new))));
    }

    @Override
    void letOfferArrive() throws InterruptedException {
        Thread.sleep(50);
    }
}
