package kitchen;

import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs the kitchen on threads. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws InterruptedException {
        List<String> dishes = List.of("soup", "rice");
        ExecutorService threads = Executors.newCachedThreadPool();
        try (KitchenSession session = KitchenSession.open()) {
            for (int index : session.waiterIndices()) {
                threads.submit(() -> {
                    try (var waiter = session.waiter(index)) {
                        System.out.println(waiter.sendOrder(dishes.get(index - 1))
                                .receiveReady()
                                .plate());
                    }
                    return null;
                });
            }
            // This returns once both waiters have left.
            session.cook().serve(order -> order.next().sendReady("a plate of " + order.dish()));
        } finally {
            threads.shutdown();
        }
    }
}
