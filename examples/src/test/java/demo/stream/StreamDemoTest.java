package demo.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LongSummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.testing.StandIns;

@Timeout(60)
class StreamDemoTest {
    @Test
    void theSinkGetsEveryItemOnce() throws Exception {
        LongSummaryStatistics items = StreamDemo.run(5, 10_000);
        assertThat(items.getCount()).isEqualTo(50_000);
        assertThat(items.getSum()).isEqualTo(5 * 50_005_000L);
    }

    @Test
    void aProducerCountsUpFromOne() {
        StandIns.of(StreamSession.PROTOCOL)
                .expect("Sink", "item", 1)
                .expect("Sink", "item", 2)
                .run((session, trace) -> StreamDemo.produce(session.producers().join(), 2));
    }
}
