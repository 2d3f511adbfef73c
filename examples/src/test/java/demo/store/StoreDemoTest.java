package demo.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class StoreDemoTest {
    @Test
    void theServerOutlivesItsClientsAndLosesNothing() throws Exception {
        List<String> log = new CopyOnWriteArrayList<>();
        StoreDemo.run(log::add);
        assertThat(log).filteredOn(line -> line.contains("was killed")).hasSize(6);
        assertThat(log).filteredOn(line -> line.endsWith("all its 100 values")).hasSize(3);
        assertThat(log).endsWith("the server holds 300 values");
    }
}
