package demo.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ShopDemoTest {
    @RepeatedTest(5)
    void oneVisitorIsServedAndTheOtherIsTold() throws Exception {
        List<String> buyerWins = List.of("seller: sold", "buyer: paid 100", "distributor: came too late");
        List<String> distributorWins =
                List.of("seller: ordered bread", "buyer: came too late", "distributor: brings bread");
        assertThat(ShopDemo.run()).isIn(buyerWins, distributorWins);
    }
}
