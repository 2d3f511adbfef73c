package demo.satellite;

import java.util.HashMap;
import java.util.Map;

/** What each role of the satellite does. It is the same code on threads and across machines. */
final class SatelliteRoles {
    static final int ROUNDS = 200;

    private final Map<String, Long> parameters = new HashMap<>(Map.of("gain", 1L));
    private final StringBuilder served = new StringBuilder();

    private SatelliteRoles() {}

    /** Serves until both sources have left. Returns who won each race: `G` for the ground, `y` for the gyroscope. */
    static String control(Ctrl.Serve start) throws InterruptedException {
        SatelliteRoles controller = new SatelliteRoles();
        try (start) {
            start.serve(
                    on -> on.call(call -> controller.answer(call.next())).tick(tick -> controller.steer(tick.next())));
        }
        return controller.served.toString();
    }

    private Ctrl.Serve answer(Ctrl.ReceiveInqOrMod request) throws InterruptedException {
        served.append('G');
        return request.receive(on -> on.inq(inq -> inq.next().sendPara(parameters.getOrDefault(inq.name(), 0L)))
                .mod(mod -> {
                    var para = mod.next().receivePara();
                    parameters.put(mod.name(), para.value());
                    return para.next();
                }));
    }

    private Ctrl.Serve steer(Ctrl.ReceiveData measurement) throws InterruptedException {
        served.append('y');
        var data = measurement.receiveData();
        return data.next().sendComm(Math.round(Double.parseDouble(data.reading()) * parameters.get("gain")));
    }

    /** Raises the gain step by step, and returns its last value. */
    static long operate(Ground.Serve start) throws InterruptedException {
        try (start) {
            Ground.Serve ground = start;
            long gain = 0;
            for (int round = 0; round < ROUNDS / 2; round++) {
                var para = ground.sendCall().sendInq("gain").receivePara();
                gain = para.value() + 1;
                ground = para.next().sendCall().sendMod("gain").sendPara(gain);
            }
            return gain;
        }
    }

    /** Reports a steady drift, and returns the last command. */
    static long measure(Gyro.Serve start) throws InterruptedException {
        try (start) {
            Gyro.Serve gyro = start;
            long command = 0;
            for (int round = 0; round < ROUNDS; round++) {
                var comm = gyro.sendTick().sendData("1.0").receiveComm();
                command = comm.command();
                gyro = comm.next();
            }
            return command;
        }
    }
}
