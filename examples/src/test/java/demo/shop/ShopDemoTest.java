package demo.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.testing.StandIns;

@Timeout(60)
class ShopDemoTest {
    @RepeatedTest(5)
    void oneVisitorIsServedAndTheOtherIsTold() throws Exception {
        List<String> buyerWins = List.of("seller: sold", "buyer: paid 100", "distributor: came too late");
        List<String> distributorWins =
                List.of("seller: ordered bread", "buyer: came too late", "distributor: brings bread");
        assertThat(ShopDemo.run()).isIn(buyerWins, distributorWins);
    }

    @Test
    void theBuyerKeepsToItsBudget() {
        StandIns.of(ShopSession.PROTOCOL)
                .expect("Seller", "purchase")
                .send("Seller", "price", 121)
                .expect("Seller", "quit")
                .run((session, trace) ->
                        assertThat(ShopDemo.buy(session.buyer())).isEqualTo("buyer: walked away"));
    }

    @Test
    void theBuyerCopesWithLosingTheRace() {
        StandIns.of(ShopSession.PROTOCOL)
                .send("Distributor", "deliver")
                .run((session, trace) ->
                        assertThat(ShopDemo.buy(session.buyer())).isEqualTo("buyer: came too late"));
    }

    @Test
    void theSellerSellsOnlyWhenTheBuyerAgrees() {
        StandIns.of(ShopSession.PROTOCOL).runAtRandom(50, (session, trace) -> {
            boolean isSold = ShopDemo.sell(session.seller()).equals("seller: sold");
            assertThat(isSold).isEqualTo(trace.contains("Buyer -> Seller: ok"));
        });
    }
}
