package org.mssr.dsl.internal.typing;

import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.View;

/** A statement reads an endpoint, which has this much of its view left there. Editors show and complete from this. */
public record EndpointUse(Span statement, Span name, View view, int state) {
    public View.Position position() {
        return view.state(state);
    }
}
