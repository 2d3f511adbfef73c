package org.mssr.dsl.ui.internal.workspace;

import org.eclipse.core.resources.IMarker;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.IMarkerResolutionGenerator2;

/** Offers to go from a marker to each other place that is involved, such as the statements of a deadlock. */
public final class RelatedPlaces implements IMarkerResolutionGenerator2 {
    private record GoTo(Place place) implements IMarkerResolution {
        @Override
        public String getLabel() {
            return "Go to " + place.label();
        }

        @Override
        public void run(IMarker marker) {
            // The editor moves the caret once a proposal is applied, so this has to come after that.
            Display.getCurrent().asyncExec(place::open);
        }
    }

    @Override
    public boolean hasResolutions(IMarker marker) {
        return !marker.getAttribute(Markers.PLACES, "").isEmpty();
    }

    @Override
    public IMarkerResolution[] getResolutions(IMarker marker) {
        return marker.getAttribute(Markers.PLACES, "")
                .lines()
                .map(Place::parse)
                .map(GoTo::new)
                .toArray(IMarkerResolution[]::new);
    }
}
