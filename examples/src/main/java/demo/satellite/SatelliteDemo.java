package demo.satellite;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The ground station and the gyroscope race for the controller, each on its own thread. */
public final class SatelliteDemo {
    private SatelliteDemo() {}

    public static void main(String[] arguments) throws InterruptedException, ExecutionException {
        System.out.println("The controller served (G is the ground, y the gyroscope):");
        System.out.println(run());
    }

    static String run() throws InterruptedException, ExecutionException {
        ExecutorService pool = Executors.newCachedThreadPool();
        try (SatelliteSession session = SatelliteSession.open()) {
            Sources sources = session.sources();
            Future<Long> ground = pool.submit(() -> SatelliteRoles.operate(sources.ground()));
            Future<Long> gyro = pool.submit(() -> SatelliteRoles.measure(sources.gyro()));
            String served = SatelliteRoles.control(session.ctrl());
            ground.get();
            gyro.get();
            return served;
        } finally {
            pool.shutdown();
        }
    }
}
