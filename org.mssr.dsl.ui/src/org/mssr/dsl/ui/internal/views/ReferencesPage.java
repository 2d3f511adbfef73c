package org.mssr.dsl.ui.internal.views;

import java.util.Comparator;
import java.util.stream.Stream;
import org.eclipse.jface.viewers.IStructuredContentProvider;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.viewers.TableViewer;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.search.ui.text.AbstractTextSearchViewPage;
import org.eclipse.search.ui.text.Match;
import org.mssr.dsl.ui.internal.workspace.Place;

/** Lists {@link References} by file and position. */
public final class ReferencesPage extends AbstractTextSearchViewPage {
    public ReferencesPage() {
        super(FLAG_LAYOUT_FLAT);
    }

    @Override
    protected void configureTableViewer(TableViewer table) {
        table.setLabelProvider(LabelProvider.createTextProvider(place -> ((Place) place).label()));
        table.setContentProvider((IStructuredContentProvider) result -> Stream.of(((References) result).getElements())
                .map(Place.class::cast)
                .sorted(Comparator.comparing(Place::uri).thenComparingInt(Place::start))
                .toArray());
    }

    @Override
    protected void configureTreeViewer(TreeViewer tree) {
        throw new IllegalStateException("this page has only the flat layout");
    }

    @Override
    protected void elementsChanged(Object[] elements) {
        getViewer().refresh();
    }

    @Override
    protected void clear() {
        getViewer().refresh();
    }

    @Override
    protected void showMatch(Match match, int offset, int length, boolean activate) {
        ((Place) match.getElement()).open();
    }
}
