package org.mssr.dsl.ui.internal.views;

import java.util.List;
import org.eclipse.jface.viewers.ITreeContentProvider;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ui.internal.Icons;

/** Puts a list of {@link Outline} entries into a tree, with an icon for each kind. */
final class OutlineTree implements ITreeContentProvider {
    private OutlineTree() {}

    static void configure(TreeViewer tree) {
        tree.setContentProvider(new OutlineTree());
        tree.setLabelProvider(LabelProvider.createTextImageProvider(
                entry -> ((Outline) entry).name() + " : " + ((Outline) entry).kind(),
                entry -> Icons.ofKind(((Outline) entry).kind())));
        tree.setAutoExpandLevel(2);
    }

    static void reveal(Outline entry, ITextEditor editor) {
        editor.selectAndReveal(entry.nameSpan().start(), entry.nameSpan().length());
    }

    @Override
    public Object[] getElements(Object input) {
        return ((List<?>) input).toArray();
    }

    @Override
    public Object[] getChildren(Object parent) {
        return ((Outline) parent).children().toArray();
    }

    @Override
    public boolean hasChildren(Object element) {
        return !((Outline) element).children().isEmpty();
    }

    @Override
    public Object getParent(Object element) {
        return null;
    }
}
