package demo.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.testing.StandIns;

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

    @Test
    void theServerKeepsEachKeyThatWasPutHoweverClientsVanish() {
        StandIns.of(StoreSession.PROTOCOL)
                .payload("put", random -> List.of("key " + random.nextInt(5), "value"))
                .runAtRandom(100, (session, trace) -> {
                    Map<String, String> values = new HashMap<>();
                    StoreServer.serve(session.server(), Runnable::run, values);
                    assertThat(values).hasSize((int) trace.stream()
                            .filter(line -> line.contains(": put("))
                            .map(line -> line.split(": ")[1])
                            .distinct()
                            .count());
                });
    }
}
