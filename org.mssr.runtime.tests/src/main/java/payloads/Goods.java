package payloads;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Types of the payloads in payloads.mssr. */
public final class Goods {
    private Goods() {}

    /** It checks its components. */
    public record Line(String item, int count, BigDecimal price) {
        /** Refuses a negative count. */
        public Line {
            if (count < 0) {
                throw new IllegalArgumentException("a negative count");
            }
        }
    }

    /** It is recursive. */
    public record Order(List<Line> lines, Optional<LocalDate> due, List<Order> parts) {}

    /** It is generic. */
    public sealed interface Result<T> {}

    /** With a value. */
    public record Ok<V>(V value) implements Result<V> {}

    /** Without one. */
    public record Failed<V>(String why) implements Result<V> {}
}
