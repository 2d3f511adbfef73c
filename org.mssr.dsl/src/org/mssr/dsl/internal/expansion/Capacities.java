package org.mssr.dsl.internal.expansion;

import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.values.Values;
import org.mssr.dsl.mssr.Buffer;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Reference;

/** Works out the K of {@code buffer K;}. */
final class Capacities {
    private static final int LARGEST = 1_000_000;

    private Capacities() {}

    /** Throws a {@link Failure}. */
    static int of(Buffer buffer, Env statics, Expander expander) {
        Expression capacity = buffer.getCapacity();
        if (openSizeIn(capacity).isPresent()) {
            throw Failure.known();
        }
        Object value = expander.expressions.evaluate(capacity, statics);
        if (Indices.sizeOf(value) != null) {
            throw Unproved.asymmetry(
                    Indices.sizeOf(value), Locations.of(capacity), "this makes a buffer grow with the size");
        } else if (!(value instanceof Long size)) {
            throw new Failure(Diagnostic.error(
                    Code.PAYLOAD_TYPE,
                    statics.at(capacity),
                    "a buffer's capacity has to be an int, but this is " + Values.quote(value)));
        } else if (size < 1 || size > LARGEST) {
            throw new Failure(Diagnostic.error(
                            Code.EVALUATION,
                            statics.at(capacity),
                            "a buffer holds from 1 to " + Words.number(LARGEST) + " messages, but this is " + size)
                    .withHint(
                            size < 1
                                    ? "for a rendezvous, leave the `buffer` line out."
                                    : "choose a smaller capacity."));
        } else {
            return size.intValue();
        }
    }

    /** Reports an open size in a capacity. */
    static void check(Buffer buffer, Consumer<Diagnostic> problems) {
        openSizeIn(buffer.getCapacity()).map(Capacities::leftOpen).ifPresent(problems);
    }

    /** The error for an open size in a static that a capacity is made of. */
    static Optional<Diagnostic> openArgumentOf(Reference instance) {
        if (!(instance.getTarget() instanceof Protocol template) || template.getBuffer() == null) {
            return Optional.empty();
        }
        return EcoreUtil2.eAllOfType(template.getBuffer(), NameUse.class).stream()
                .map(use -> template.getStatics().indexOf(use.getTarget()))
                .filter(index -> index >= 0 && index < instance.getArguments().size())
                .flatMap(index -> openSizeIn(instance.getArguments().get(index)).stream())
                .findFirst()
                .map(use -> leftOpen(use).also(Locations.of(template.getBuffer()), "it is used here"));
    }

    private static Optional<NameUse> openSizeIn(Expression expression) {
        OpenSizes sizes = new OpenSizes(Locations.of(expression).source());
        return EcoreUtil2.eAllOfType(expression, NameUse.class).stream()
                .filter(use -> use.getTarget() instanceof Constant constant
                        && !constant.eIsProxy()
                        && !sizes.of(constant).isEmpty())
                .findFirst();
    }

    private static Diagnostic leftOpen(NameUse use) {
        return Diagnostic.error(
                        Code.EVALUATION,
                        Locations.of(use),
                        "a buffer's capacity cannot depend on an open size, as `"
                                + use.getTarget().getName() + "` does")
                .withHint(
                        "give it a number. Each sender has a queue of its own, so it need not grow with their count.");
    }
}
