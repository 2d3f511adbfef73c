package org.mssr.dsl.ui.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.text.ITextOperationTarget;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.text.source.ISourceViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.Tree;
import org.eclipse.swt.widgets.TreeItem;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;

class TypingTest extends WorkbenchTestCase {
    private ITextEditor editor;

    /** Keys reach the widget as they do from the keyboard. */
    private void type(String keys) {
        for (char key : keys.replace('\n', SWT.CR).toCharArray()) {
            Event press = new Event();
            press.character = key;
            press.keyCode = key;
            widgetOf(editor).notifyListeners(SWT.KeyDown, press);
        }
    }

    /** Both texts have a dollar sign at the caret. */
    private void assertTyping(String before, String keys, String after) throws CoreException {
        editor = editor != null ? editor : edit("a.mssr", "");
        documentOf(editor).set(before.replace("$", ""));
        editor.selectAndReveal(before.indexOf('$'), 0);
        type(keys);
        int caret = ((ITextSelection) editor.getSelectionProvider().getSelection()).getOffset();
        assertEquals(
                after,
                new StringBuilder(documentOf(editor).get()).insert(caret, '$').toString());
    }

    @Test
    void bracketsCloseAndAreTypedOver() throws Exception {
        assertTyping("$", "c[W[", "c[W[$]]");
        assertTyping("$", "c[W[1]] ! x(\"a(\");", "c[W[1]] ! x(\"a(\");$");
        assertTyping("$", "x(\"a\\\"b\\\\\")", "x(\"a\\\"b\\\\\")$");
        assertTyping("f$", "(\b", "f$");
        assertTyping("f$", "\"\b", "f$");
        assertTyping("// $", "(\"", "// (\"$");
        assertTyping("f$x", "(", "f($x");
        assertTyping("f$);", "(", "f($);");
        assertTyping("f(g(x$);", ")", "f(g(x)$);");
    }

    @Test
    void linesAreIndented() throws Exception {
        assertTyping("$", "system M {\npar {\n", "system M {\n  par {\n    $\n  }\n}");
        assertTyping("{\n  a;$\n}", "\n", "{\n  a;\n  $\n}");
        assertTyping("{\n  a;$ }", "\n", "{\n  a;\n$}");
        assertTyping("{\n$  a;\n}", "\n", "{\n\n$  a;\n}");
        assertTyping("{\n  a; // {$\n}", "\n", "{\n  a; // {\n  $\n}");
        assertTyping("\tpar {$\r\n", "\n", "\tpar {\r\n\t\t$\r\n");
        assertTyping("  par {\n    a;\n    $", "}", "  par {\n    a;\n  }$");
        assertTyping("  /**$\n", "\n", "  /**\n   * $\n   */\n");
        assertTyping("/**\n * a\n */$", "\n", "/**\n * a\n */\n$");
    }

    @Test
    void commentsToggleAsOneEdit() throws Exception {
        String text = "system M {\n  par {\n\n    end;\n  }\n}\n";
        editor = edit("a.mssr", text);
        editor.selectAndReveal(text.indexOf("  par"), "  par {\n\n    end;\n  }\n".length());
        execute("org.mssr.dsl.ui.toggleComment");
        String commented = "system M {\n  // par {\n\n  //   end;\n  // }\n}\n";
        assertEquals(commented, documentOf(editor).get());
        execute("org.mssr.dsl.ui.toggleComment");
        assertEquals(text, documentOf(editor).get());
        editor.getAdapter(ITextOperationTarget.class).doOperation(ITextOperationTarget.UNDO);
        assertEquals(commented, documentOf(editor).get());
    }

    @Test
    void completionOpensAfterABracketAndASendAlsoWhileAWordsListIsOpen() throws Exception {
        create("shop.mssr", PROTOCOL);
        editor = edit("buy.mssr", "package shop;\nprocess Buy(c: Shop[Buyer]) {\n  $\n}\n");
        type("c");
        editor.getAdapter(ITextOperationTarget.class).doOperation(ISourceViewer.CONTENTASSIST_PROPOSALS);
        waitUntil(() -> proposals().stream().anyMatch(label -> label.startsWith("choice")));
        type("[");
        pick("Seller");
        type("] ! ");
        pick("ask");
        assertTrue(
                documentOf(editor).get().contains("  c[Seller] ! ask\n"),
                documentOf(editor).get());
    }

    @Test
    void aTemplateIsIndentedAndItsFieldsAreLinked() throws Exception {
        editor = edit("a.mssr", "protocol P {\n  roles A, B;\n  re$\n}\n");
        editor.getAdapter(ITextOperationTarget.class).doOperation(ISourceViewer.CONTENTASSIST_PROPOSALS);
        pick("rec - A loop");
        type("Go");
        assertEquals(
                "protocol P {\n  roles A, B;\n  rec Go {\n    \n    continue Go;\n  }\n}\n",
                documentOf(editor).get());
    }

    @Test
    void theQuickOutlineNarrowsAndGoesToAnEntry() throws Exception {
        edit("shop.mssr", PROTOCOL);
        execute("org.mssr.dsl.ui.quickOutline");
        waitUntil(() -> !inPopUps(Tree.class).isEmpty());
        Text filter = inPopUps(Text.class).get(0);
        filter.setText("sel");
        TreeItem protocol = inPopUps(Tree.class).get(0).getItem(0);
        assertEquals(1, protocol.getItemCount());
        assertNotNull(protocol.getItem(0).getImage());
        assertNotEquals(protocol.getImage(), protocol.getItem(0).getImage());
        filter.notifyListeners(SWT.DefaultSelection, new Event());
        assertEquals("shop.mssr:4:Seller", selection());
    }
}
