package org.mssr.dsl.ide.internal.features;

import com.google.common.collect.Iterables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.scoping.IScope;
import org.eclipse.xtext.scoping.IScopeProvider;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.syntax.Expectation;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.RepairingParser;
import org.mssr.dsl.internal.syntax.Scanner.Piece;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.typing.EndpointUse;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.New;
import org.mssr.dsl.mssr.Print;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Role;

/** Proposes what can stand at the cursor. For a send or a receive, that is what the protocol allows there. */
public final class Completion {
    private static final int MOST_MEMBERS = 8;

    /** {@code text} replaces what stands from {@code start} to the cursor. {@code kind} is a word like "role". */
    public record Proposal(String text, String kind, String detail, int start) {}

    private final Models models;
    private final URI file;
    private final Cursor cursor;
    private final Map<String, Proposal> proposals = new LinkedHashMap<>();

    private Completion(Models models, URI file, Cursor cursor) {
        this.models = models;
        this.file = file;
        this.cursor = cursor;
    }

    public static List<Proposal> at(Models models, URI file, int offset) {
        Cursor cursor = new Cursor(models.file(file).source().text(), offset);
        if (cursor.isInCommentOrString(offset)) {
            return List.of();
        }
        Completion completion = new Completion(models, file, cursor);
        if (!completion.proposeForChannel()) {
            completion.proposeByGrammar();
        }
        String typed = cursor.text.substring(cursor.wordStart, offset);
        return completion.proposals.values().stream()
                .filter(proposal -> proposal.text.regionMatches(true, 0, typed, 0, typed.length()))
                .toList();
    }

    private void add(String text, String kind, String detail) {
        proposals.putIfAbsent(text, new Proposal(text, kind, detail, cursor.wordStart));
    }

    /** Handles {@code c[}, {@code s[A][}, {@code c[B] !} and {@code c[B] ?}. Returns whether the cursor is at one of them. */
    private boolean proposeForChannel() {
        List<Piece> statement = cursor.statement;
        if (!cursor.isInProcess() || statement.size() < 2 || !statement.get(1).is("[")) {
            return false;
        }
        int bracket = 1;
        int depth = 0;
        for (int position = 1; position < statement.size(); position++) {
            bracket = depth == 0 && statement.get(position).is("[") ? position : bracket;
            depth += statement.get(position).is("[")
                    ? 1
                    : statement.get(position).is("]") ? -1 : 0;
        }
        Piece last = statement.get(statement.size() - 1);
        boolean wantsPeer = bracket == statement.size() - 1;
        if (!wantsPeer
                && !(last.is("!", "?")
                        && statement.get(statement.size() - 2).is("]")
                        && bracket + 3 < statement.size())) {
            return false;
        }
        String channel = cursor.text.substring(
                statement.get(0).start(), statement.get(bracket).start());
        List<View.Position> states = statesOf(channel);
        if (wantsPeer && states.isEmpty() && bracket == 1) {
            proposeRolesOf(statement.get(0).text());
        } else if (wantsPeer) {
            proposePeers(states);
        } else {
            View.Kind kind = last.is("!") ? View.Kind.SEND : View.Kind.RECEIVE;
            String peer = statement.get(bracket + 1).text();
            String index = cursor.text
                    .substring(
                            statement.get(bracket + 1).end(),
                            statement.get(statement.size() - 2).start())
                    .replace(" ", "");
            common(states.stream().filter(state -> state.kind() == kind).toList()).stream()
                    .filter(move -> index.matches("\\[\\d+]")
                            ? move.peer().toString().equals(peer + index)
                            : move.peer().name().equals(peer))
                    .forEach(move -> add(move.label(), "label", move.signal().labelAndPayload()));
        }
        return true;
    }

    private void proposePeers(List<View.Position> states) {
        List<View.Transition> moves = common(states);
        boolean isOpen = Written.hasOpenSize(models.file(file));
        boolean namesMembers =
                !isOpen && moves.stream().map(View.Transition::peer).distinct().count() <= MOST_MEMBERS;
        for (View.Transition move : moves) {
            RoleId peer = move.peer();
            Message message = EcoreUtil2.getContainerOfType(
                    models.elementAt(move.signal().origin().span()), Message.class);
            EObject end = Written.endOf(message, peer.equals(move.signal().sender()));
            // An index with a variable in it means nothing outside its protocol.
            boolean isConstant = EcoreUtil2.eAllOfType(end, NameUse.class).stream()
                    .allMatch(use -> use.getTarget() instanceof Constant);
            String detail =
                    isOpen ? move.signal().labelAndPayload() : states.get(0).describe();
            if (isConstant) {
                add(Written.text(end), "role", detail);
            }
            if (namesMembers || !isConstant) {
                add(namesMembers ? peer.toString() : peer.name(), "role", detail);
            }
        }
    }

    /** What all the states allow. If they are those of a family's members, they have nothing in common, and any will do. */
    private static List<View.Transition> common(List<View.Position> states) {
        List<View.Transition> any =
                states.stream().flatMap(state -> state.transitions().stream()).toList();
        List<View.Transition> all = any.stream()
                .filter(move -> states.stream().allMatch(state -> state.byKey().containsKey(move.key())))
                .toList();
        return all.isEmpty() ? any : all;
    }

    private List<View.Position> statesOf(String channel) {
        return probe(
                "print(" + channel + ");",
                true,
                probe -> probe instanceof Print print
                        ? new Symbols(models)
                                .usesIn(print).stream()
                                        .map(EndpointUse::position)
                                        .distinct()
                                        .toList()
                        : List.<View.Position>of());
    }

    /** Asks about the element that a statement becomes if it is put where the cursor is. */
    private <T> T probe(String statement, boolean beforeChoice, Function<EObject, T> question) {
        int offset = cursor.probeOffset(beforeChoice);
        return models.supposing(
                Map.of(file, cursor.with(statement, beforeChoice)),
                () -> question.apply(
                        statement.isEmpty()
                                ? models.file(file).model()
                                : models.elementAt(new Span(models.file(file).source(), offset, offset))));
    }

    private void proposeRolesOf(String name) {
        probe(cursor.isInBlock() ? "end;" : "", false, context -> {
            for (EReference kind :
                    List.of(MssrPackage.Literals.CHANNEL_ACTION__SUBJECT, MssrPackage.Literals.REFERENCE__TARGET)) {
                EObject target = find(name, context, kind);
                Protocol protocol = Structure.templateOf(
                        target != null && target.eContainer() instanceof New open && open.getProtocol() != null
                                ? open.getProtocol().getTarget()
                                : target);
                Stream.ofNullable(protocol)
                        .flatMap(known -> known.getRoles().stream())
                        .forEach(role -> add(role.getName(), "role", "of " + protocol.getName()));
            }
            return null;
        });
    }

    /** The sort parameters of a template that have no argument yet. */
    private void proposeSortArguments(int angle) {
        List<Piece> given = cursor.statement.subList(angle, cursor.statement.size());
        probe(cursor.isInBlock() ? "end;" : "", false, context -> {
            Stream.of(MssrPackage.Literals.REFERENCE__TARGET, MssrPackage.Literals.CALL__CALLEE)
                    .flatMap(kind -> Structure.sortsOf(find(cursor.nameBefore(angle), context, kind)).stream())
                    .filter(sort -> IntStream.range(1, given.size())
                            .noneMatch(next -> given.get(next - 1).is(sort.getName())
                                    && given.get(next).is("=")))
                    .forEach(sort -> add(sort.getName() + " = ", Structure.kindOf(sort), Written.text(sort)));
            return null;
        });
    }

    /** Null if the name means nothing there. */
    private static EObject find(String name, EObject context, EReference kind) {
        IEObjectDescription found = name.isEmpty()
                ? null
                : scope(context, kind).getSingleElement(QualifiedName.create(name.split("\\.", -1)));
        return found == null ? null : EcoreUtil.resolve(found.getEObjectOrProxy(), context);
    }

    private void proposeByGrammar() {
        Expectation expected =
                ((RepairingParser) models.file(file).getParser()).expectationAfter(cursor.declarationText());
        Piece last = Iterables.getLast(cursor.declaration, null);
        boolean wantsSort = expected.phrases().contains(Expectation.SORT);
        if (last != null && last.is("[") && expected.phrases().contains(Expectation.ROLE)) {
            proposeRolesOf(cursor.nameBefore(cursor.statement.size() - 1));
            return;
        }
        int angle = cursor.openAngle(cursor.statement.size());
        if (angle > 0 && last.is("<", ",") && expected.phrases().contains(Expectation.EXPRESSION)) {
            proposeSortArguments(angle);
        }
        if (wantsSort) {
            // A probe cuts off the head of a declaration. A default cannot name its own parameter.
            cursor.sortParameters().stream()
                    .filter(name -> cursor.isInBlock()
                            || !cursor.declarationText()
                                    .matches("(?s).*\\btype\\s+" + Pattern.quote(name) + "\\s*=\\s*"))
                    .forEach(name -> add(name, "sort parameter", ""));
        }
        List<EReference> kinds = last == null ? List.of() : kindsOfName(expected, last);
        if (!kinds.isEmpty()) {
            boolean needsProtocol = !wantsSort && kinds.contains(MssrPackage.Literals.REFERENCE__TARGET);
            probe(cursor.isInBlock() ? "end;" : "", false, context -> {
                kinds.forEach(kind ->
                        scope(context, kind).getAllElements().forEach(found -> propose(found, context, needsProtocol)));
                return null;
            });
        }
        if (cursor.declarationText().matches("const\\s+\\S+?\\s*=\\s*(\\d+\\s*\\.\\.\\s*)?")) {
            add("*", "keyword", "every size");
        }
        if (last != null && last.is(":") && cursor.statement.stream().anyMatch(piece -> piece.is("->")) && !wantsSort) {
            proposeGone(cursor.statement.get(0).text());
        }
        expected.keywords().stream().filter(this::fits).forEach(keyword -> add(keyword, "keyword", ""));
    }

    /** The grammar takes any statement as a branch, and a {@code timeout} anywhere. */
    private boolean fits(String keyword) {
        return cursor.isInSelect() && cursor.statement.isEmpty()
                ? List.of("timeout", "for", "if", "else").contains(keyword)
                : !keyword.equals("timeout");
    }

    private void proposeGone(String sender) {
        probe("end;", false, context -> {
            if (find(sender, context, MssrPackage.Literals.ROLE_REFERENCE__ROLE) instanceof Role role
                    && role.isUnreliable()) {
                add(Signal.GONE, "label", sender + " has left");
            }
            return null;
        });
    }

    private void propose(IEObjectDescription found, EObject context, boolean needsProtocol) {
        EObject target = EcoreUtil.resolve(found.getEObjectOrProxy(), context);
        if (!needsProtocol || target instanceof Protocol) {
            add(
                    found.getName().toString(),
                    Structure.kindOf(target),
                    Locations.documentationOf(target).lines().findFirst().orElse(""));
        }
    }

    private List<EReference> kindsOfName(Expectation expected, Piece last) {
        boolean isInProtocol = cursor.declaration.get(0).is("protocol");
        String opening =
                cursor.statement.isEmpty() ? "" : cursor.statement.get(0).text();
        if (last.is("continue") && opening.equals("continue")) {
            return List.of(MssrPackage.Literals.CONTINUE__TARGET);
        } else if (expected.phrases().contains(Expectation.EXPRESSION)) {
            return List.of(MssrPackage.Literals.NAME_USE__TARGET);
        } else if (expected.phrases().contains(Expectation.SORT)
                || last.is(":") && opening.equals("new")
                || last.is("=") && opening.equals("protocol")) {
            return List.of(MssrPackage.Literals.REFERENCE__TARGET);
        } else if (isInProtocol && (last.is("->") || expected.phrases().contains(Expectation.STATEMENT))) {
            return List.of(MssrPackage.Literals.ROLE_REFERENCE__ROLE);
        } else if (expected.phrases().contains(Expectation.STATEMENT) && cursor.isInSelect()) {
            return List.of(MssrPackage.Literals.CHANNEL_ACTION__SUBJECT);
        } else if (expected.phrases().contains(Expectation.STATEMENT)
                && !cursor.declaration.get(0).is("local")) {
            return List.of(MssrPackage.Literals.CHANNEL_ACTION__SUBJECT, MssrPackage.Literals.CALL__CALLEE);
        }
        return List.of();
    }

    private static IScope scope(EObject context, EReference kind) {
        return Language.injector().getInstance(IScopeProvider.class).getScope(context, kind);
    }
}
