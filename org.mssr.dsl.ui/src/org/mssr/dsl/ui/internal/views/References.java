package org.mssr.dsl.ui.internal.views;

import java.util.List;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;
import org.eclipse.jface.resource.ImageDescriptor;
import org.eclipse.search.ui.ISearchQuery;
import org.eclipse.search.ui.ISearchResult;
import org.eclipse.search.ui.text.AbstractTextSearchResult;
import org.eclipse.search.ui.text.IEditorMatchAdapter;
import org.eclipse.search.ui.text.IFileMatchAdapter;
import org.eclipse.search.ui.text.Match;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.ui.internal.workspace.Place;

/** The places that name a symbol, as the Search view wants them. They are known before the query runs. */
public final class References extends AbstractTextSearchResult implements ISearchQuery {
    private final List<Span> places;

    public References(List<Span> places) {
        this.places = places;
    }

    @Override
    public IStatus run(IProgressMonitor monitor) {
        removeAll();
        places.forEach(span ->
                addMatch(new Match(Place.of(span, span.source().lineText(span.line())), span.start(), span.length())));
        return Status.OK_STATUS;
    }

    @Override
    public String getLabel() {
        return "'" + places.get(0).text() + "' - " + Words.count(places.size(), "place");
    }

    @Override
    public String getTooltip() {
        return getLabel();
    }

    @Override
    public boolean canRerun() {
        return false;
    }

    @Override
    public boolean canRunInBackground() {
        return true;
    }

    @Override
    public ISearchResult getSearchResult() {
        return this;
    }

    @Override
    public ISearchQuery getQuery() {
        return this;
    }

    @Override
    public ImageDescriptor getImageDescriptor() {
        return null;
    }

    @Override
    public IEditorMatchAdapter getEditorMatchAdapter() {
        return null;
    }

    @Override
    public IFileMatchAdapter getFileMatchAdapter() {
        return null;
    }
}
