package org.mssr.runtime.grpc.internal;

import java.util.List;
import org.mssr.runtime.DomainLeftException;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Turn;

/** The parts of frames that both ends have to write and read alike. */
final class Frames {
    static final Wire.Nothing NOTHING = Wire.Nothing.getDefaultInstance();
    static final Wire.Frame PING = Wire.Frame.newBuilder().setPing(NOTHING).build();
    static final Wire.Frame WITHDRAW =
            Wire.Frame.newBuilder().setWithdraw(NOTHING).build();
    static final Wire.Frame WITHDRAWN =
            Wire.Frame.newBuilder().setWithdrawn(NOTHING).build();

    static final Wire.Frame RECEIPT =
            Wire.Frame.newBuilder().setReceipt(NOTHING).build();

    /** What a frame adds to a message at most. */
    private static final int ENVELOPE_BYTES = 40;

    private Frames() {}

    static Wire.Message message(Role peer, int index, Edge edge, List<Wire.Value> values) {
        return Wire.Message.newBuilder()
                .setPeer(peer.family)
                .setIndex(index == Turn.ONLY ? 0 : index)
                .setLabel(edge.route().label)
                .addAllPayload(values)
                .build();
    }

    static int frameBytes(Wire.Message message) {
        return message.getSerializedSize() + ENVELOPE_BYTES;
    }

    static String tooLarge(int limit, Object receiver) {
        return "this message has more than the " + limit + " bytes that " + receiver + " accepts";
    }

    /** The edge on which the port sends or receives the message now, or null. */
    static Edge edgeOf(Wire.Message message, Port port) {
        for (Edge edge : port.state.edges) {
            if (edge.route().label.equals(message.getLabel())
                    && edge.peer().family.equals(message.getPeer())
                    && (edge.peer().index == Turn.ONLY || edge.peer().index == message.getIndex())
                    && edge.part() != ProtocolTable.Part.EMPTY
                    && port.pick(List.of(edge), message.getIndex()) != null) {
                return edge;
            }
        }
        return null;
    }

    static List<Wire.Frame> partsOf(Wire.Frame frame) {
        return frame.hasBatch() ? frame.getBatch().getFramesList() : List.of(frame);
    }

    static Violation misplaced() {
        return new Violation("sent a frame that has no place in this session");
    }

    static int peerIndex(Wire.Message message, Edge edge) {
        return edge.peer().size() == null ? edge.peer().index : message.getIndex();
    }

    static Wire.Cause cause(Departure departure) {
        return Wire.Cause.newBuilder()
                .setRole(departure.role())
                .setState(departure.state())
                .setQuiet(departure.isQuiet())
                .setHow(Violation.sentence(departure.how()))
                .build();
    }

    static Departure departure(Wire.Cause cause, boolean isQuiet) {
        return new Departure(
                Violation.tamed(cause.getRole()),
                Violation.tamed(cause.getState()),
                isQuiet,
                Violation.sentence(cause.getHow()));
    }

    static Wire.Failure failure(RuntimeException thrown) {
        Wire.Failure.Builder failure = Wire.Failure.newBuilder().setText(Violation.sentence(thrown.getMessage()));
        if (thrown instanceof PeerFailedException failed) {
            failure.setRole(failed.role()).setState(failed.state());
        } else if (thrown instanceof RaceOverException) {
            failure.setKind(Wire.Failure.Kind.RACE_OVER);
        } else if (thrown instanceof DomainLeftException) {
            failure.setKind(Wire.Failure.Kind.DOMAIN_LEFT);
        } else if (thrown instanceof SessionClosedException) {
            failure.setKind(Wire.Failure.Kind.CLOSED);
        } else {
            failure.setKind(Wire.Failure.Kind.REJECTED);
        }
        return failure.build();
    }

    static RuntimeException exception(Wire.Failure failure) {
        String text = Violation.sentence(failure.getText());
        return switch (failure.getKind()) {
            case RACE_OVER -> new RaceOverException(text);
            case DOMAIN_LEFT -> new DomainLeftException(text);
            case CLOSED -> new SessionClosedException(text);
            case REJECTED -> new IllegalArgumentException(text);
            default ->
                new PeerFailedException(text, Violation.tamed(failure.getRole()), Violation.tamed(failure.getState()));
        };
    }
}
