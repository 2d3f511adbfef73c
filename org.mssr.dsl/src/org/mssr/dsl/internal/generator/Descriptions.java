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
        View view = api.plain() == null || api.roles().stream().anyMatch(RoleClass::isFamily)
                ? null
                : api.plain().views().get(RoleId.of(role.role()));
        // A view holds only names and punctuation, in which a brace can start no tag.
        String listing = view != null && view.states().size() <= MOST_STATES_SHOWN
                ? "<pre>\n"
                        + JavaText.doc(ViewPrinter.body(view, 0))
                                .replace("&#123;", "{")
                                .replace("&#125;", "}") + "</pre>"
                : "";
        return JavaText.comment(
                List.of(JavaText.doc(type.isLocal() ? type.documentation() : ""), JavaText.doc(sentence), listing));
    }

    static String state(StateClass state, boolean queues) {
        if (state.moves.isEmpty()) {
            return plain("The role has finished. There is no need to close it."
                    + (queues ? " What it has sent may still be queued." : ""));
        }
        List<View.Key> keys = state.moves.stream()
                .map(move -> new View.Key(
                        RoleId.of(move.message().peer()), move.message().label()))
                .distinct()
                .toList();
        String duty = View.describe(state.shape.kind(), keys);
        return plain(state.isInvitation() ? "The role may " + duty + ", or stop." : "The role has to " + duty + ".");
    }

    static String send(Move move, boolean isInvitation, boolean isBuffered) {
        if (move.message().isSet()) {
            return of(
                    "Sends `" + move.message().label() + "` to each "
                            + move.message().peer()
                            + " of the set, in the order of their indices, and returns when "
                            + (isBuffered ? "it is queued for all." : "all have taken it."),
                    move.signal().documentation());
        }
        String peer = move.hasIndex()
                ? "the " + move.message().peer() + " with this index"
                : move.message().peer();
        return of(
                "Sends `" + move.message().label() + "` to " + peer + ", and returns when it "
                        + (isBuffered ? "is queued." : "has been taken.")
                        + (isInvitation
                                ? " Throws `RaceOverException` if the race is over, and `DeadlockException` if every role waits."
                                : ""),
                move.signal().documentation());
    }

    static String received(Move move, String verb) {
        return of(verb + " " + what(move) + ".", move.signal().documentation());
    }

    private static String what(Move move) {
        String peer = move.message().peer();
        if (move.isGone()) {
            return "the news that " + (move.message().isSet() ? "some " : "") + peer + " has gone";
        }
        return "`" + move.message().label() + "` from "
                + (move.message().isSet() ? "each " + peer + " of the set" : peer);
    }

    static String record(Move move) {
        return of(
                (move.isGone() ? "Brings " : "The message ") + what(move) + ". The role goes on from `next`."
                        + (move.hasIndex() ? " `index` is the sender's." : "")
                        + (move.isGone() && move.message().isSet() ? " `indices` are of those that have." : "")
                        + (move.message().isSet() ? " `messages` are in the order of their senders' indices." : ""),
                move.signal().documentation());
    }

    static String serve() {
        return plain("Handles message after message, until all who could send one have left or the domain is closed."
                + " Each handler brings the role back to this state.");
    }

    static String serveConcurrently(boolean hasTieBreaker) {
        return plain("The same with each exchange on the executor, so that a slow handler or a silent sender holds up"
                + " nobody else. A sender has one exchange at a time. A handler that throws is logged and ends only its"
                + " own, and that sender gets a `PeerFailedException`. Returns once all exchanges are over."
                + (hasTieBreaker ? " Leave `none` out." : ""));
    }
}
