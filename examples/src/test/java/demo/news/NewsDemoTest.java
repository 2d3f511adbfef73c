package demo.news;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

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
}
