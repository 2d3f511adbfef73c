package org.mssr.dsl.ui.internal.views;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eclipse.jface.dialogs.PopupDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.features.Outline;

/** The outline in a pop-up. Typing narrows it, and Enter goes to the selected entry. */
public final class QuickOutline extends PopupDialog {
    private final ITextEditor editor;
    private final List<Outline> entries;
    private Text filter;
    private TreeViewer tree;

    public QuickOutline(ITextEditor editor, List<Outline> entries) {
        super(editor.getSite().getShell(), INFOPOPUPRESIZE_SHELLSTYLE, true, false, false, false, false, null, null);
        this.editor = editor;
        this.entries = entries;
    }

    @Override
    protected Control createDialogArea(Composite parent) {
        Composite area = (Composite) super.createDialogArea(parent);
        filter = new Text(area, SWT.SINGLE);
        filter.setMessage("Type a name");
        GridDataFactory.fillDefaults().grab(true, false).applyTo(filter);
        tree = new TreeViewer(area, SWT.SINGLE);
        GridDataFactory.fillDefaults().grab(true, true).hint(380, 320).applyTo(tree.getTree());
        OutlineTree.configure(tree);
        filter.addListener(SWT.Modify, event -> narrow());
        filter.addListener(SWT.DefaultSelection, event -> go());
        filter.addListener(SWT.KeyDown, event -> {
            if (event.keyCode == SWT.ARROW_DOWN || event.keyCode == SWT.ARROW_UP) {
                tree.getTree().setFocus();
            }
        });
        tree.getTree().addListener(SWT.DefaultSelection, event -> go());
        narrow();
        return area;
    }

    private void narrow() {
        List<Outline> shown = narrowed(entries);
        tree.setInput(shown);
        shown.stream()
                .flatMap(entry -> Stream.concat(Stream.of(entry), entry.children().stream()))
                .filter(this::matches)
                .findFirst()
                .ifPresent(first -> tree.setSelection(new StructuredSelection(first)));
    }

    private List<Outline> narrowed(List<Outline> all) {
        return all.stream()
                .map(entry -> new Outline(
                        entry.name(), entry.kind(), entry.whole(), entry.nameSpan(), narrowed(entry.children())))
                .filter(entry -> matches(entry) || !entry.children().isEmpty())
                .toList();
    }

    private boolean matches(Outline entry) {
        return entry.name()
                .toLowerCase(Locale.ROOT)
                .contains(filter.getText().strip().toLowerCase(Locale.ROOT));
    }

    private void go() {
        if (tree.getStructuredSelection().getFirstElement() instanceof Outline entry) {
            close();
            OutlineTree.reveal(entry, editor);
        }
    }

    @Override
    protected Control getFocusControl() {
        return filter;
    }
}
