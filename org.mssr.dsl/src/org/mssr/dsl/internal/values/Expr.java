package org.mssr.dsl.internal.values;

import java.util.List;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Origin;

/** An expression in which every static has been replaced by its value. */
public sealed interface Expr {
    Origin origin();

    /** The value is one of those that {@link Values} lists. */
    record Literal(Object value, Origin origin) implements Expr {}

    /** A variable or an endpoint, by its slot in the process's frame. */
    record Read(int slot, String name, Origin origin) implements Expr {}

    /** An operator as it is written, a function's name, <code>{}</code> for a set or {@code []} for a queue. */
    record Operation(String operator, List<Expr> operands, Origin origin) implements Expr {}

    default Stream<Read> reads() {
        if (this instanceof Operation operation) {
            return operation.operands().stream().flatMap(Expr::reads);
        }
        return this instanceof Read read ? Stream.of(read) : Stream.empty();
    }
}
