package org.mssr.dsl.internal.expansion;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Select;
import org.mssr.dsl.mssr.Statement;

/** The rules for the branches of one {@code choice} or {@code exists}. A mistake is thrown as a {@link Failure}. */
final class Branching {
    private Branching() {}

    static Diagnostic selfMessage(RoleId role, Origin origin) {
        return Diagnostic.error(Code.SELF_MESSAGE, origin, role + " is at both ends of this message")
                .withHint("a message goes from one role to another.");
    }

    static void requireSome(List<Item> branches, Origin origin) {
        if (branches.isEmpty()) {
            throw new Failure(Diagnostic.error(Code.MALFORMED_CHOICE, origin, "this has no branch")
                    .withHint("give it a message, or guard it with an `if`."));
        }
    }

    static void check(Statement owner, List<Signal> branches) {
        if (areOfOneSet(branches)) {
            return;
        }
        boolean isRace = owner instanceof Select || owner instanceof Choice choice && choice.isRace();
        Signal first = branches.get(0);
        Map<List<Object>, Signal> seen = new HashMap<>();
        for (Signal branch : branches) {
            if (isRace
                    ? !branch.receiver().equals(first.receiver())
                    : !branch.sender().equals(first.sender())) {
                throw new Failure(mismatch((Choice) owner, branches, first, branch));
            }
            Signal twin = seen.putIfAbsent(List.of(branch.sender(), branch.receiver(), branch.label()), branch);
            if (twin != null) {
                Diagnostic twice = Diagnostic.error(
                                Code.DUPLICATE_LABEL,
                                branch.origin(),
                                "two branches have the label `" + branch.label() + "`")
                        .withHint("the receiver could not tell them apart. Give each its own label.");
                throw new Failure(
                        twin.origin().span().equals(branch.origin().span())
                                ? twice
                                : twice.also(twin.origin().span(), "the first one"));
            }
        }
    }

    /** The members of a set are several senders, but they do not choose, even if each of them may be gone instead. */
    private static boolean areOfOneSet(List<Signal> branches) {
        int half = branches.size() / 2;
        if (haveOneOrigin(branches)) {
            return true;
        } else if (branches.size() % 2 != 0 || isGone(branches.get(0)) == isGone(branches.get(half))) {
            return false;
        }
        return haveOneOrigin(branches.subList(0, half))
                && haveOneOrigin(branches.subList(half, branches.size()))
                && IntStream.range(0, half)
                        .allMatch(member -> branches.get(member)
                                        .sender()
                                        .equals(branches.get(half + member).sender())
                                && branches.get(member)
                                        .receiver()
                                        .equals(branches.get(half + member).receiver()));
    }

    private static boolean haveOneOrigin(List<Signal> branches) {
        return branches.stream()
                .allMatch(branch -> branch.origin().equals(branches.get(0).origin()));
    }

    /** A process or a local type does not say who is unreliable. */
    private static boolean isGone(Signal branch) {
        return branch.isGone()
                || branch.receiver().equals(RoleId.SELF) && branch.label().equals(Signal.GONE);
    }

    private static Diagnostic mismatch(Choice choice, List<Signal> branches, Signal first, Signal odd) {
        if (first.sender().equals(RoleId.SELF) != odd.sender().equals(RoleId.SELF)) {
            return Diagnostic.error(Code.MALFORMED_CHOICE, odd.origin(), "branches cannot mix sends and receives")
                    .also(first.origin().span(), "the first branch goes the other way");
        }
        Function<Signal, RoleId> shared = choice.isRace() ? Signal::receiver : Signal::sender;
        Function<Signal, RoleId> opposite = choice.isRace() ? Signal::sender : Signal::receiver;
        String rule = choice.isRace() ? "an `exists` has one receiver" : "a `choice` has one sender";
        String verb = choice.isRace() ? " receives" : " sends";
        Diagnostic error = Diagnostic.error(
                        Code.MALFORMED_CHOICE,
                        odd.origin(),
                        rule + ", but this one has " + shared.apply(first) + " and " + shared.apply(odd))
                .saying(shared.apply(odd) + verb)
                .also(first.origin().span(), shared.apply(first) + verb);
        String other = choice.isRace() ? "choice" : "exists";
        String hint = choice.isRace()
                ? "use `choice` if one sender picks the receiver, and otherwise one `exists` for each receiver."
                : "use `exists` if the senders race for one receiver.";
        boolean otherFits = choice.getDomain() == null
                && branches.stream().map(opposite).distinct().count() == 1;
        return otherFits
                ? error.withHint(hint).withFix(new Fix("Change to '" + other + "'", Locations.headOf(choice), other))
                : error.withHint(hint);
    }
}
