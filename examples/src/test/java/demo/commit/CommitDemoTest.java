package demo.commit;

import static org.assertj.core.api.Assertions.assertThat;

import demo.commit.CommitDemo.Mood;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.testing.StandIns;

@Timeout(60)
class CommitDemoTest {
    @Test
    void allStoresEndAlike() throws Exception {
        assertThat(CommitDemo.run(50, Mood.AGREES)).isEqualTo("commit: {committed=50}");
        assertThat(CommitDemo.run(50, Mood.REFUSES)).isEqualTo("abort, for a refusal: {aborted=50}");
        assertThat(CommitDemo.run(50, Mood.CRASHES)).isEqualTo("abort, without [50]: {aborted=49, crashed=1}");
        assertThat(CommitDemo.run(1, Mood.CRASHES)).isEqualTo("abort, without [1]: {crashed=1}");
    }

    @Test
    void theCoordinatorCommitsExactlyIfAllAgree() {
        StandIns.of(CommitSession.PROTOCOL).size("N", 3).runAtRandom(200, (session, trace) -> {
            String decision = CommitDemo.coordinate(session.coordinator());
            long agreed =
                    trace.stream().filter(line -> line.endsWith("vote(true)")).count();
            assertThat(decision).startsWith(agreed == 3 ? "commit" : "abort");
        });
    }
}
