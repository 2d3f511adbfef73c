package org.mssr.dsl.ide.internal.features;

import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.expansion.OpenSizes;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.LocalAction;
import org.mssr.dsl.mssr.Message;

/** What only the source can tell, since an expansion has numbers in the place of sets and open sizes. */
public final class Written {
    private Written() {}

    /** The sender or the receiver of a protocol's message. A local type names only its peer. */
    public static EObject endOf(Message message, boolean isSender) {
        return message instanceof Interaction interaction
                ? isSender ? interaction.getSender() : interaction.getReceiver()
                : ((LocalAction) message).getPeer();
    }

    /** On one line. */
    static String text(EObject element) {
        return Locations.of(element)
                .text()
                .replaceAll("//.*|(?s:/\\*.*?\\*/)", " ")
                .replaceAll("\\s+", " ");
    }

    /** Whether naming a member by its number would be wrong for some of the file's code. */
    static boolean hasOpenSize(MssrResource file) {
        OpenSizes sizes = new OpenSizes(file.source());
        return file.model().getDeclarations().stream()
                .anyMatch(declaration -> !sizes.of(declaration).isEmpty());
    }
}
