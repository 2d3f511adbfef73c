package demo.pool;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SortedMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PoolDemoTest {
    @Test
    void everyJobIsDoneOnce() throws Exception {
        SortedMap<Integer, Long> sums = PoolDemo.run();
        assertThat(sums.keySet()).isSubsetOf(1, 2, 3, 4);
        assertThat(sums.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(333_833_500L);
    }
}
