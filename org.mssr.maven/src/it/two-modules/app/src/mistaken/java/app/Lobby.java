package app;

import acme.app.refer.Porter;

final class Lobby {
    private Lobby() {}

    static void greet(Porter.ReceiveTake porter) throws InterruptedException {
        var host = porter.receiveTake().host();
        host.receiveHello();
    }
}
