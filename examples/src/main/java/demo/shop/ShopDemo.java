package demo.shop;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.mssr.runtime.RaceOverException;

/** A buyer and a distributor race for a seller who serves one visitor. */
public final class ShopDemo {
    private static final long PRICE = 100;
    private static final long BUDGET = 120;

    private ShopDemo() {}

    public static void main(String[] arguments) throws InterruptedException, ExecutionException {
        run().forEach(System.out::println);
    }

    /** What the seller, the buyer and the distributor each have to tell. */
    static List<String> run() throws InterruptedException, ExecutionException {
        ExecutorService pool = Executors.newCachedThreadPool();
        try (ShopSession session = ShopSession.open()) {
            Visitors visitors = session.visitors();
            Future<String> buyer = pool.submit(() -> buy(visitors.buyer()));
            Future<String> distributor = pool.submit(() -> deliver(visitors.distributor()));
            return List.of(sell(session.seller()), buyer.get(), distributor.get());
        } finally {
            pool.shutdown();
        }
    }

    static String sell(Seller.ReceivePurchaseOrDeliver seller) throws InterruptedException {
        return seller.receive(
                on -> on.purchase(purchase -> haggle(purchase.next())).deliver(deliver -> {
                    deliver.next().sendRestock("bread");
                    return "seller: ordered bread";
                }));
    }

    private static String haggle(Seller.SendPrice seller) throws InterruptedException {
        return seller.sendPrice(PRICE).receive(on -> on.ok(ok -> "seller: sold").quit(quit -> "seller: too dear"));
    }

    static String buy(Buyer.SendPurchase buyer) throws InterruptedException {
        try (buyer) {
            var price = buyer.sendPurchase().receivePrice();
            if (price.amount() > BUDGET) {
                price.next().sendQuit();
                return "buyer: walked away";
            }
            price.next().sendOk();
            return "buyer: paid " + price.amount();
        } catch (RaceOverException lost) {
            return "buyer: came too late";
        }
    }

    private static String deliver(Distributor.SendDeliver distributor) throws InterruptedException {
        try (distributor) {
            return "distributor: brings "
                    + distributor.sendDeliver().receiveRestock().item();
        } catch (RaceOverException lost) {
            return "distributor: came too late";
        }
    }
}
