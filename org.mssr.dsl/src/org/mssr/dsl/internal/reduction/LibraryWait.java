package org.mssr.dsl.internal.reduction;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;

/** The places at which a thread waits for a primitive of {@code std.sync}, in the words of that primitive. */
enum LibraryWait {
    NOTIFICATION(
            "condvar wake",
            "waits to be notified",
            null,
            null,
            "a notification is lost if nobody waits yet, and `notify_one` wakes only one. Keep the condition in the mutex"
                    + " and test it before each `Wait`. Use `NotifyAll` where several may have to go on."),
    BARRIER(
            "barrier leader follower",
            "waits at the barrier",
            "wait",
            "not arrived",
            "each party has to reach the barrier on every path, and equally often."),
    GROUP(
            "barrier wait",
            "waits for the group",
            "done",
            "not called `Done`",
            "each user counts from the start, and has to call `Done` on every path."),
    ONCE(
            "once call_once",
            "waits in `call_once`",
            "complete",
            "not completed its closure",
            "the closure must not wait for anything that calls the same `Once`."),
    PERMIT(
            "semaphore acquire",
            "waits for a permit",
            "release",
            "not released a permit",
            "release a permit on every path, and do not wait for one while holding another."),
    REENTRANT_LOCK(
            "reentrant lock",
            "waits for the lock",
            "unlock",
            "not unlocked it",
            "unlock as often as you lock, and take locks in the same order in every thread."),
    ITEM(
            "mpmc recv",
            "waits in `recv` on an empty channel",
            "drop Tx",
            "not been dropped",
            "`recv` waits while any sender is left. `Drop` each one where Rust would, or if the receiver may be left"
                    + " waiting, put it into a `service`."),
    ROOM(
            "mpmc send ok",
            "waits in `send` for a receiver to take an item",
            "drop Rx",
            "not been dropped",
            "`send` waits while the channel is full and any receiver is left. Receive, or `Drop` the receivers.");

    final String text;
    final String hint;

    /** The library's file, and then the labels that the thread offers. */
    private final List<String> place;

    /** The message, and perhaps its sender's family, by which the server's offers show who is in the way. */
    private final List<String> remedy;

    private final String failing;

    LibraryWait(String place, String text, String remedy, String failing, String hint) {
        this.place = List.of(place.split(" "));
        this.text = text;
        this.remedy = remedy == null ? List.of() : List.of(remedy.split(" "));
        this.failing = failing;
        this.hint = hint;
    }

    /** The condition variable has no other {@code either}. */
    static boolean decidesSpuriousWakeUp(Step step) {
        return !step.isIfOnData() && step.origin().span().source().libraryFile().equals(Optional.of("condvar"));
    }

    static Optional<LibraryWait> of(Offer offer) {
        View.Position position = offer.own().position();
        if (position == null || !offer.key().peer().name().equals("Server")) {
            return Optional.empty();
        }
        return position.transitions().stream()
                .findFirst()
                .flatMap(move -> move.signal().origin().span().source().libraryFile())
                .flatMap(file -> Arrays.stream(values())
                        .filter(wait -> wait.place.get(0).equals(file) && wait.place.lastIndexOf(offer.label()) > 0)
                        .findFirst());
    }

    /** For a thread that is no {@code select} over several things. */
    static Optional<LibraryWait> of(ThreadState thread) {
        return thread.waits().size() == 1
                ? Offer.of(thread).stream().flatMap(offer -> of(offer).stream()).findFirst()
                : Optional.empty();
    }

    /** Whether a service may rest here. The library sends for these, so that they can wait by not being on offer. */
    static boolean countsAsReceive(Offer offer) {
        return !offer.sends()
                || of(offer)
                        .filter(wait -> wait == ITEM || wait == NOTIFICATION)
                        .isPresent();
    }

    /** The users that keep a thread waiting, given the primitive's server. */
    List<Endpoint.Id> culprits(ThreadState server) {
        return remedy.isEmpty() || server == null
                ? List.of()
                : Offer.of(server).stream()
                        .filter(offer -> offer.label().equals(remedy.get(0))
                                && (remedy.size() == 1
                                        || offer.key().peer().name().equals(remedy.get(1))))
                        .map(Offer::peer)
                        .toList();
    }

    String blame(List<String> culprits) {
        return ", but " + Words.and(culprits) + (culprits.size() == 1 ? " has " : " have ") + failing;
    }
}
