package demo.news;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.testing.StandIns;

@Timeout(60)
class NewsDemoTest {
    @Test
    void eachStoryGoesToThoseWhoAreSubscribed() throws Exception {
        List<String> log = new ArrayList<>();
        NewsDemo.run(log::add);
        assertThat(log)
                .containsSubsequence(
                        "rain goes to [1]",
                        "strike goes to [1, 2]",
                        "reader 2 leaves",
                        "election goes to [1, 3]",
                        "comet goes to [3, 4]",
                        "final goes to [3, 4]",
                        "thaw goes to []");
    }

    @Test
    void theBrokerSendsToJustThoseWhoAreSubscribed() {
        StandIns.of(NewsSession.PROTOCOL)
                .send("Reader[1]", "subscribe")
                .send("Reader[2]", "subscribe")
                .send("Author", "publish", "rain")
                .expect("Reader[1]", "story", "rain")
                .expect("Reader[2]", "story", "rain")
                .send("Reader[2]", "more")
                .send("Reader[1]", "stop")
                .send("Author", "publish", "thaw")
                .expect("Reader[2]", "story", "thaw")
                .send("Reader[2]", "more")
                .run((session, trace) -> NewsDemo.relay(session.broker(), line -> {}));
    }

    @Test
    void theBrokerEndsWhateverTheOthersDo() {
        StandIns.of(NewsSession.PROTOCOL)
                .runAtRandom(100, (session, trace) -> NewsDemo.relay(session.broker(), line -> {}));
    }
}
