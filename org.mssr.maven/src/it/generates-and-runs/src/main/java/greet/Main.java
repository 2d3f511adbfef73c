package greet;

import java.util.concurrent.FutureTask;

/** Sends one message on generated endpoints. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws InterruptedException {
        try (GreetSession session = GreetSession.open()) {
            new Thread(new FutureTask<>(() -> session.caller().sendHello("Maven"))).start();
            System.out.println("Hello, " + session.callee().receiveHello().name());
        }
    }
}
