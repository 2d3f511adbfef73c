package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Timestamp;
import java.math.BigDecimal;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import payloads.Goods.Line;
import payloads.Goods.Ok;
import payloads.Goods.Order;
import payloads.clocks.ClocksSession;
import payloads.orders.OrdersSession;
import payloads.parcels.ParcelsSession;
import transport.upload.UploadSession;

/** Java payloads between hosts. */
class PayloadsTest extends HostTestCase {
    private static final Line TEA = new Line("tea", 2, new BigDecimal("1.50"));
    private static final Order ORDER = new Order(
            List.of(TEA), Optional.of(LocalDate.EPOCH), List.of(new Order(List.of(), Optional.empty(), List.of())));

    @Test
    void theUsualTypesNeedNoCodec() throws Exception {
        GrpcHost host = listening();
        var shop = ParcelsSession.open(host.join("s", "Shop")).shop();
        var buyer = ParcelsSession.open(
                        start(GrpcHost.builder()).join("s", "Buyer").peer("Shop", "localhost", host.port()))
                .buyer();
        Timestamp stamp = Timestamp.newBuilder().setNanos(5).build();
        @SuppressWarnings("unchecked")
        Set<DayOfWeek>[] days = (Set<DayOfWeek>[]) new Set<?>[] {Set.of(DayOfWeek.MONDAY)};
        Future<?> outcome = threads.submit(() -> buyer.sendAll(
                        new byte[] {7}, List.of("a"), Optional.of(URI.create("b")), Map.of("c", days), stamp, ORDER)
                .receiveOutcome()
                .outcome());
        var all = shop.receiveAll();
        all.next().sendOutcome(new Ok<>(all.order().lines()));
        assertThat(List.of(all.bytes(), all.names(), all.found(), all.stock().get("c"), all.stamp(), all.order()))
                .containsExactly(new byte[] {7}, List.of("a"), Optional.of(URI.create("b")), days, stamp, ORDER);
        assertThat(outcome.get()).isEqualTo(new Ok<>(List.of(TEA)));
    }

    @Test
    void aCodecWinsInsideARecordAndARefusedValueLeavesTheStateUsable() throws Exception {
        List<LocalDate> decoded = new CopyOnWriteArrayList<>();
        GrpcHost host = start(watchingDays(decoded::add).listen(0));
        var shop = OrdersSession.open(host.join("s", "Shop")).shop();
        var buyer = OrdersSession.open(start(withDays()).join("s", "Buyer").peer("Shop", "localhost", host.port()))
                .buyer();
        Order loop = new Order(List.of(), Optional.empty(), new ArrayList<>());
        loop.parts().add(loop);
        assertThatThrownBy(() -> buyer.sendOrder(loop))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(
                        "`order` in payloads.Orders cannot carry this payloads.Goods.Order: it contains itself");
        threads.submit(() -> buyer.sendOrder(ORDER));
        Order got = shop.receive(on -> on.order(order -> order.order()).gone(gone -> null));
        assertThat(got).isEqualTo(ORDER);
        assertThat(decoded).containsExactly(LocalDate.EPOCH);
    }

    @Test
    void aCodecOnOneSideOnlyIsNamedAsTheFault() throws Exception {
        GrpcHost host = start(withDays().listen(0));
        UploadSession.open(host.join("s", "Server"));
        var client = UploadSession.open(
                        start(GrpcHost.builder()).join("s", "Client[1]").peer("Server", "localhost", host.port()))
                .client(1);
        assertThatThrownBy(() -> client.sendDay(LocalDate.EPOCH))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("a java.time.LocalDate for which only one of the two hosts has a codec");
    }

    @Test
    void aTypeThatCannotTravelIsRefusedAtOpening() throws Exception {
        GrpcHost host = listening();
        assertThatThrownBy(() -> ClocksSession.open(host.join("s", "To")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("`clocks` in payloads.Clocks", "codec(Clock.class, ...)");
    }
}
