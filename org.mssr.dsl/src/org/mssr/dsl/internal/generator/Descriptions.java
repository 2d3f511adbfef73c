package org.mssr.dsl.internal.generator;

import java.util.List;
import org.mssr.dsl.internal.generator.Api.Move;
import org.mssr.dsl.internal.generator.Api.RoleClass;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** The documentation comments of generated code. They name no index, so they do not depend on a family's size. */
final class Descriptions {
    private static final int MOST_STATES_SHOWN = 40;

    private Descriptions() {}

    static String plain(String sentence) {
        return of(sentence, "");
    }

    /** The user's own comment comes first. */
    static String of(String sentence, String documentation) {
        return JavaText.comment(List.of(JavaText.doc(documentation), JavaText.doc(sentence)));
    }

    static String role(Api api, RoleClass role) {
        TypeName type = api.type();
        String sentence = type.isLocal()
                ? "The states of the local type `" + type.name() + "`."
                : "The states of " + (role.isFamily() ? "every" : "the role") + " `" + role.role() + "` in `"
                        + type.name() + "`.";
        View view =
                api.projection().views().get(role.statesOf().keySet().iterator().next());
        boolean isShown = api.roles().stream().noneMatch(RoleClass::isFamily)
                && view.states().size() <= MOST_STATES_SHOWN;
        // A view holds only names and punctuation, in which a brace can start no tag.
        String listing = isShown
                ? "<pre>\n"
                        + JavaText.doc(ViewPrinter.body(view, 0))
                                .replace("&#123;", "{")
                                .replace("&#125;", "}") + "</pre>"
                : "";
        return JavaText.comment(
                List.of(JavaText.doc(type.isLocal() ? type.documentation() : ""), JavaText.doc(sentence), listing));
    }

    static String state(StateClass state) {
        if (state.moves.isEmpty()) {
            return plain("The role has finished. There is no need to close it.");
        }
        List<View.Key> keys = state.moves.stream()
                .map(move -> new View.Key(
                        RoleId.of(move.message().peer()), move.message().label()))
                .distinct()
                .toList();
        String duty = View.describe(state.sample.kind(), keys);
        return plain(state.sample.mayStop() ? "The role may " + duty + ", or stop." : "The role has to " + duty + ".");
    }

    static String send(Move move, boolean isInvitation) {
        String peer = move.hasIndex()
                ? "the " + move.message().peer() + " with this index"
                : move.message().peer();
        return of(
                "Sends `" + move.message().label() + "` to " + peer + ", and returns when it has been taken."
                        + (isInvitation ? " Throws `RaceOverException` if it never can be." : ""),
                move.signal().documentation());
    }

    static String received(Move move, String verb) {
        return of(
                verb + " `" + move.message().label() + "` from "
                        + move.message().peer() + ".",
                move.signal().documentation());
    }

    static String record(Move move) {
        return of(
                "The message `" + move.message().label() + "` from "
                        + move.message().peer() + ". The role goes on from `next`."
                        + (move.hasIndex() ? " `index` is the sender's." : ""),
                move.signal().documentation());
    }
}
