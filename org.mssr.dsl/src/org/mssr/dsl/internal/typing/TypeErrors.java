package org.mssr.dsl.internal.typing;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.values.Values;

/** Puts the breaches of the typing rules into words. */
final class TypeErrors {
    private TypeErrors() {}

    /** {@code attempt} completes "cannot ...". */
    static Diagnostic violation(Origin origin, String channel, Endpoint endpoint, View.Kind kind, View.Key attempt) {
        View.Position expected = endpoint.position();
        String message = "`" + channel + "` cannot " + View.describe(kind, List.of(attempt)) + " here";
        Diagnostic error = Diagnostic.error(Code.PROTOCOL_VIOLATION, origin, message);
        if (kind == View.Kind.SEND && attempt.label().equals(Signal.GONE) && endpoint.isUnreliable()) {
            return error.saying(who(endpoint) + " is unreliable")
                    .withHint("nobody sends `gone`. Stop using the endpoint, and its peers get that by themselves.");
        } else if (expected.kind() == View.Kind.END) {
            return error.saying(who(endpoint) + " has finished")
                    .withHint("remove this, or add the message to the protocol.");
        }
        error = error.saying(duty(endpoint))
                .also(expected.first().signal().origin().span(), "what the protocol has here");
        List<String> labels = expected.byKey().keySet().stream()
                .filter(key -> key.peer().equals(attempt.peer()))
                .map(View.Key::label)
                .toList();
        List<String> peers =
                expected.byKey().keySet().stream().map(key -> key.peer().name()).toList();
        if (expected.kind() != kind) {
            return labels.contains(attempt.label())
                    ? error.withHint("write `" + (kind == View.Kind.SEND ? "?" : "!") + "` instead.")
                    : error;
        }
        return labels.isEmpty()
                ? suggest(error, attempt.peer().name(), peers)
                : suggest(error, attempt.label(), labels);
    }

    private static Diagnostic suggest(Diagnostic error, String written, List<String> candidates) {
        Span span = error.span();
        Matcher word = Pattern.compile("[\\[!?]\\s*(" + Pattern.quote(written) + ")\\s*(?:[\\[\\](]|$)")
                .matcher(span.text());
        return word.find()
                ? error.suggesting(
                        new Span(span.source(), span.start() + word.start(1), span.start() + word.end(1)), candidates)
                : error;
    }

    static Diagnostic unusedBranch(Step.Branch branch, Endpoint endpoint) {
        Diagnostic warning = Diagnostic.error(
                        Code.UNREACHABLE, branch.origin(), branch.peer() + " never sends `" + branch.label() + "` here")
                .saying(duty(endpoint))
                .asWarning();
        return suggest(
                warning,
                branch.label(),
                endpoint.position().transitions().stream()
                        .map(View.Transition::label)
                        .toList());
    }

    static Diagnostic missingBranches(Step.Receive receive, Endpoint endpoint, List<View.Transition> missing) {
        String listed = View.describe(
                View.Kind.RECEIVE, missing.stream().map(View.Transition::key).toList());
        return Diagnostic.error(
                        Code.MISSING_BRANCH,
                        receive.origin(),
                        "`" + receive.channel().name() + "` must also be ready to " + listed)
                .also(missing.get(0).signal().origin().span(), "the protocol allows this")
                .withHint("add a branch for " + (missing.size() == 1 ? "it." : "each."))
                .withFix(ProcessText.addBranches(receive, endpoint, missing));
    }

    static Diagnostic payloadCount(Origin origin, Signal signal, int given) {
        String message = "`" + signal.label() + "` carries "
                + Words.count(signal.payload().size(), "value") + ", not " + given;
        return Diagnostic.error(Code.PAYLOAD_TYPE, origin, message)
                .also(signal.origin().span(), "declared here");
    }

    static Diagnostic wrongSort(Origin origin, Object value, Sort expected, Span declared) {
        return Diagnostic.error(
                        Code.PAYLOAD_TYPE,
                        origin,
                        "expected " + describe(expected) + ", but this is " + describe(value))
                .also(declared, "declared here");
    }

    /** {@code type} is the protocol that the endpoint is of, if that is known. */
    static Diagnostic wrongEndpoint(
            Origin origin, Endpoint endpoint, Optional<TypeName> type, Sort.Channel expected, Span declared) {
        Function<String, Diagnostic> error =
                message -> Diagnostic.error(Code.PAYLOAD_TYPE, origin, message).also(declared, "declared here");
        TypeName wanted = expected.type().resolved();
        boolean areRoles =
                !endpoint.role().equals(RoleId.SELF) && !expected.role().equals(RoleId.SELF);
        if (areRoles && type.isPresent() && type.get().resolved() != wanted) {
            boolean isSameTemplate = type.get().resolved().span().equals(wanted.span());
            return error.apply("this is an endpoint of `" + type.get() + "`, where one of `" + expected.type()
                            + "` is wanted")
                    .withHint(
                            isSameTemplate
                                    ? "the statics differ. Give the same ones here and where the session is opened."
                                    : "open the session with `" + expected.type()
                                            + "`, or give this endpoint to something that is written for `" + type.get()
                                            + "`.");
        } else if (areRoles && !endpoint.role().equals(expected.role())) {
            return error.apply("this is the " + endpoint.role() + "'s endpoint, where the " + expected.role()
                            + "'s is wanted")
                    .withHint("pass an endpoint of type `" + expected + "`. Are two endpoints swapped?");
        }
        return error.apply("what is left of this endpoint is not `" + expected + "`")
                .withNote("left: " + oneLine(endpoint.view(), endpoint.state()))
                .withNote(expected + ": " + oneLine(expected.view().orElseThrow(), 0))
                .withHint(
                        "the type may leave out sends, and add branches to a `choice` from one sender. All else has to be the same.");
    }

    static Diagnostic mayBeDropped(Origin origin, Endpoint endpoint, Sort.Channel expected, Span declared) {
        return Diagnostic.error(
                        Code.PAYLOAD_TYPE,
                        origin,
                        "this endpoint is reliable, where the unreliable `" + expected + "` is wanted")
                .also(declared, "whoever gets this may drop it anywhere")
                .withHint("the peers of `" + endpoint + "` count on it. Declare the type of its own role there.");
    }

    static Diagnostic selfMessage(Origin origin, String channel, Endpoint endpoint) {
        List<String> peers = endpoint.view() == null
                ? List.of()
                : endpoint.position().transitions().stream()
                        .map(transition -> Words.code(channel + "[" + transition.peer() + "]"))
                        .distinct()
                        .toList();
        return Diagnostic.error(Code.SELF_MESSAGE, origin, endpoint.role() + " is at both ends of this message")
                .saying("`" + channel + "` is the " + endpoint.role() + "'s own endpoint")
                .withHint("the brackets after an endpoint name the peer, the role at the other end"
                        + (peers.isEmpty() ? "." : ": write " + Words.or(peers) + "."));
    }

    private static String oneLine(View view, int state) {
        String text = ViewPrinter.body(view, state).strip().replaceAll("\\s+", " ");
        return text.length() > 200 ? text.substring(0, 200) + "..." : text;
    }

    static String describe(Object value) {
        if (value instanceof Endpoint) {
            return "an endpoint";
        } else if (value == Values.Unsorted.DATA) {
            return "data";
        }
        Sort sort = Values.sortOf(value);
        return sort instanceof Sort.Channel
                ? "an endpoint of type `" + sort + "`"
                : sort == Sort.Basic.INT ? "an int" : "a " + sort;
    }

    static Diagnostic unfinished(Step after, Origin origin, String name, Endpoint endpoint) {
        String message = after instanceof Step.Open
                ? "nobody plays " + endpoint.role() + " in `"
                        + endpoint.session().name() + "`"
                : after == null ? "`" + name + "` is never used" : "`" + name + "` is left unfinished";
        String when = after instanceof Step.Decide
                ? "on one path from here, "
                : after instanceof Step.Select
                        ? "after the timeout, "
                        : after == null || after instanceof Step.Open ? "" : "after this, ";
        return Diagnostic.error(Code.UNFINISHED_CHANNEL, origin, message)
                .saying(when + duty(endpoint))
                .also(endpoint.position().first().signal().origin().span(), "what the protocol has next")
                .withHint(
                        after instanceof Step.Open
                                ? "give `" + name + "` to a thread."
                                : "finish its conversation, or hand it to someone who will.");
    }

    static Diagnostic reuse(Origin origin, String name, Span first, String what) {
        Diagnostic error = Diagnostic.error(Code.CHANNEL_REUSE, origin, "`" + name + "` " + what)
                .withHint("an endpoint has one owner at a time.");
        return first.equals(origin.span())
                ? error
                : error.also(first, what.contains("given away") ? "given away here" : "also used here");
    }

    static Diagnostic shared(Origin origin, String name, Span first) {
        return reuse(origin, name, first, "is used by two threads")
                .withHint(
                        "each statement of a `par` is a thread of its own, and an endpoint has one owner. Put the statements"
                                + " of one thread into braces: `{ ... }`.");
    }

    private static String duty(Endpoint endpoint) {
        return who(endpoint)
                + (endpoint.position().mayStop() ? " may only " : " has to ")
                + endpoint.position().describe();
    }

    private static String who(Endpoint endpoint) {
        return endpoint.role().equals(RoleId.SELF) ? "it" : endpoint.role().toString();
    }
}
