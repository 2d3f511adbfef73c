package org.mssr.runtime.tests;

import java.util.Collections;
import java.util.List;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.Session;

class InProcessTest extends Contract {
    @Override
    <S extends Session> List<S> open(Protocol<S> protocol, List<String> roles) {
        S session = protocol.open();
        resources.add(session);
        return Collections.nCopies(roles.size(), session);
    }
}
