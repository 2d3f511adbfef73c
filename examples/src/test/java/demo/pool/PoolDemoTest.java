package demo.pool;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SortedMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.testing.StandIns;

@Timeout(60)
class PoolDemoTest {
    @Test
    void everyJobIsDoneOnce() throws Exception {
        SortedMap<Integer, Long> sums = PoolDemo.run();
        assertThat(sums.keySet()).isSubsetOf(1, 2, 3, 4);
        assertThat(sums.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(333_833_500L);
    }

    @Test
    void aWorkerSquaresUntilNoJobIsLeft() {
        StandIns.of(PoolSession.PROTOCOL)
                .expect("Boss", "ready")
                .send("Boss", "job", 12)
                .expect("Boss", "done", 144)
                .expect("Boss", "ready")
                .send("Boss", "none")
                .run((session, trace) -> PoolDemo.work(session.worker(2)));
    }
}
