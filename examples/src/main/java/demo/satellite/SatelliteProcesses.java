package demo.satellite;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.mssr.runtime.grpc.GrpcHost;

/** The satellite as three processes on this machine. Without arguments it is the controller, and starts the other two. */
public final class SatelliteProcesses {
    private static final String SESSION = "mission";

    private SatelliteProcesses() {}

    /** The arguments, if any, are a source's role and the controller's port. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length == 0) {
            System.out.println("The controller served (G is the ground, y the gyroscope):\n" + control());
            return;
        }
        String role = arguments[0];
        try (GrpcHost host = GrpcHost.builder().start();
                var session = SatelliteSession.open(
                        host.join(SESSION, role).peer("Ctrl", "localhost", Integer.parseInt(arguments[1])))) {
            long result = role.equals("Ground")
                    ? SatelliteRoles.operate(session.ground())
                    : SatelliteRoles.measure(session.gyro());
            System.out.println(role + ", process " + ProcessHandle.current().pid() + ", ends with " + result);
        }
    }

    static String control() throws IOException, InterruptedException {
        try (GrpcHost host = GrpcHost.builder().listen(0).start();
                var session = SatelliteSession.open(host.join(SESSION, "Ctrl"))) {
            List<Process> sources = List.of(start("Ground", host.port()), start("Gyro", host.port()));
            String served = SatelliteRoles.control(session.ctrl());
            for (Process source : sources) {
                source.inputReader().lines().forEach(System.out::println);
                if (source.waitFor() != 0) {
                    throw new IOException("a source has failed");
                }
            }
            return served;
        }
    }

    private static Process start(String role, int port) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(
                        java,
                        "-cp",
                        System.getProperty("java.class.path"),
                        SatelliteProcesses.class.getName(),
                        role,
                        Integer.toString(port))
                .redirectErrorStream(true)
                .start();
    }
}
