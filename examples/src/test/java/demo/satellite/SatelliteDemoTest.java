package demo.satellite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.testing.StandIns;

@Timeout(60)
class SatelliteDemoTest {
    @Test
    void theSameRolesRunAsThreeProcesses() throws Exception {
        String served = SatelliteProcesses.control();
        assertThat(served.replace("y", "")).hasSize(SatelliteRoles.ROUNDS);
        assertThat(served.replace("G", "")).hasSize(SatelliteRoles.ROUNDS);
    }

    @Test
    void groundAndGyroscopeRaceForTheController() throws Exception {
        Set<String> orders = new HashSet<>();
        for (int run = 0; run < 20; run++) {
            String served = SatelliteDemo.run();
            assertThat(served.replace("y", "")).hasSize(SatelliteRoles.ROUNDS);
            assertThat(served.replace("G", "")).hasSize(SatelliteRoles.ROUNDS);
            orders.add(served);
        }
        assertThat(orders).hasSizeGreaterThan(1).anyMatch(order -> order.contains("GyG") || order.contains("yGy"));
    }

    @Test
    void theControllerSteersWithTheGainThatTheGroundHasSet() {
        StandIns.of(SatelliteSession.PROTOCOL)
                .send("Ground", "call")
                .send("Ground", "mod", "gain")
                .send("Ground", "para", 4)
                .send("Gyro", "tick")
                .send("Gyro", "data", "2.5")
                .expect("Gyro", "comm", 10)
                .run((session, trace) ->
                        assertThat(SatelliteRoles.control(session.ctrl())).isEqualTo("Gy"));
    }
}
