package org.mssr.dsl.ide.internal.features;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.scoping.IScopeProvider;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Conformance;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.typing.EndpointUse;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Import;
import org.mssr.dsl.mssr.LocalType;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.NamedValue;
import org.mssr.dsl.mssr.New;
import org.mssr.dsl.mssr.PeerName;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.Statement;

/**
 * Finds where things are named. Most names are cross-references. The peers and labels in processes and local types are
 * not, since which protocol they belong to is only known from type checking.
 */
public final class Symbols {
    /** A declaration, or with a label all the messages of a protocol or a local type that have it. */
    public record Symbol(Named owner, String label) {
        public Span declaration() {
            if (label == null) {
                return Locations.nameOf(owner);
            }
            return EcoreUtil2.eAllOfType(owner, Message.class).stream()
                    .filter(message -> message.getLabel().equals(label))
                    .map(Symbols::labelOf)
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** One place where a symbol is named. */
    public record Occurrence(Span span, Symbol symbol) {}

    private final Models models;
    private final Map<LocalType, SessionType> originals = new HashMap<>();
    private final Set<MssrResource> asked = new HashSet<>();
    private final ListMultimap<Span, EndpointUse> endpoints = ArrayListMultimap.create();

    public Symbols(Models models) {
        this.models = models;
    }

    /** An offset at the end of a name still counts as in it. */
    public Optional<Occurrence> at(URI file, int offset) {
        Source source = models.file(file).source();
        return IntStream.of(offset, offset - 1)
                .filter(inside -> inside >= 0 && inside < source.text().length())
                .boxed()
                .flatMap(inside -> in(models.elementAt(new Span(source, inside, inside))))
                .filter(occurrence -> occurrence.span.contains(offset))
                .findFirst();
    }

    public List<Span> referencesAt(URI file, int offset) {
        return at(file, offset).map(found -> occurrencesOf(found.symbol)).orElse(List.of());
    }

    /** In all of the project's files, the declaration first. What a library declares is looked for in libraries too. */
    public List<Span> occurrencesOf(Symbol symbol) {
        Set<Span> spans = new LinkedHashSet<>(List.of(symbol.declaration()));
        List<MssrResource> files = new ArrayList<>(models.files());
        if (!files.contains(MssrResource.of(symbol.owner))) {
            files.addAll(models.borrowed());
        }
        for (MssrResource file : files) {
            file.model()
                    .eAllContents()
                    .forEachRemaining(element -> in(element)
                            .filter(found -> found.symbol.equals(symbol))
                            .forEach(found -> spans.add(found.span)));
        }
        return List.copyOf(spans);
    }

    /** The states that the endpoint of a send or a receive can be in there. */
    public List<EndpointUse> statesAt(ChannelAction action) {
        Statement owner = Structure.listOwner(action.eContainer()) instanceof Choice choice ? choice : action;
        List<EndpointUse> uses = usesIn(owner);
        int subject = uses.stream().mapToInt(use -> use.name().start()).min().orElse(-1);
        return uses.stream()
                .filter(use -> use.name().start() == subject
                        && (owner != action || subject == Locations.of(action).start()))
                .toList();
    }

    /** Any file may call a process, so all are asked. */
    public List<EndpointUse> usesIn(Statement statement) {
        if (asked.isEmpty()) {
            models.files().forEach(this::ask);
        }
        ask(MssrResource.of(statement));
        return endpoints.get(Locations.headOf(statement));
    }

    private void ask(MssrResource file) {
        if (asked.add(file)) {
            models.analysis(file).endpoints().forEach(use -> endpoints.put(use.statement(), use));
        }
    }

    private Stream<Occurrence> in(EObject element) {
        List<Occurrence> found = new ArrayList<>();
        BiConsumer<Span, Named> add =
                (span, target) -> found.add(new Occurrence(lastSegment(span), new Symbol(target, null)));
        if (element instanceof Named named) {
            add.accept(Locations.nameOf(named), named);
        } else if (element instanceof Import line && !line.isWildcard()) {
            imported(line).forEach(target -> add.accept(Locations.of(line, MssrPackage.Literals.IMPORT__PATH), target));
        } else if (element instanceof PeerName peer) {
            Iterables.filter(Stream.ofNullable(protocolOf(peer)).toList(), Protocol.class)
                    .forEach(protocol -> protocol.getRoles().stream()
                            .filter(role -> role.getName().equals(peer.getRole()))
                            .forEach(role ->
                                    add.accept(Locations.of(peer, MssrPackage.Literals.PEER_NAME__ROLE), role)));
        } else if (element instanceof Message message) {
            SessionType type = typeOf(message, written -> ownerOfLabel(written, message.getLabel()));
            if (type != null && (!(message instanceof ChannelAction action) || isDeclared(action))) {
                found.add(new Occurrence(labelOf(message), new Symbol(type, message.getLabel())));
            }
        }
        for (EReference reference : element.eClass().getEAllReferences()) {
            if (!reference.isContainment() && element.eGet(reference) instanceof Named target && !target.eIsProxy()) {
                add.accept(Locations.of(element, reference), target);
            }
        }
        return found.stream().filter(occurrence -> occurrence.span.length() > 0);
    }

    private boolean isDeclared(ChannelAction action) {
        return statesAt(action).stream()
                .flatMap(use -> use.position().transitions().stream())
                .anyMatch(move -> move.label().equals(action.getLabel()));
    }

    private static Stream<Named> imported(Import line) {
        QualifiedName path = QualifiedName.create(line.getPath().split("\\."));
        return Stream.of(
                        MssrPackage.Literals.REFERENCE__TARGET,
                        MssrPackage.Literals.CALL__CALLEE,
                        MssrPackage.Literals.NAME_USE__TARGET)
                .map(kind -> Language.injector()
                        .getInstance(IScopeProvider.class)
                        .getScope(line, kind)
                        .getSingleElement(path))
                .filter(Objects::nonNull)
                .map(found -> (Named) EcoreUtil.resolve(found.getEObjectOrProxy(), line))
                .distinct();
    }

    /** Null if it is not known. */
    private SessionType protocolOf(PeerName peer) {
        EObject user = peer.eContainer();
        if (user instanceof NameUse use) {
            return protocolOfSession(use.getTarget());
        }
        return typeOf((Message) user, this::original);
    }

    private static Protocol protocolOfSession(NamedValue session) {
        return session.eContainer() instanceof New open && open.getProtocol() != null
                ? Structure.templateOf(open.getProtocol().getTarget())
                : null;
    }

    /** Null if it is not known, or if a process serves several protocols. */
    private SessionType typeOf(Message message, UnaryOperator<SessionType> toOwner) {
        if (!(message instanceof ChannelAction action)) {
            return toOwner.apply(EcoreUtil2.getContainerOfType(message, SessionType.class));
        } else if (action.getRoles().size() == 2) {
            return protocolOfSession(action.getSubject());
        }
        return onlyOne(statesAt(action).stream().map(use -> toOwner.apply(declarationOf(use.view()))));
    }

    /** Null for a view without messages. */
    private SessionType declarationOf(View view) {
        View.Position start = view.state(0);
        return start.kind() == View.Kind.END
                ? null
                : EcoreUtil2.getContainerOfType(
                        models.elementAt(start.first().signal().origin().span()), SessionType.class);
    }

    /** A local type may be ready for more than its protocol sends, and those labels are its own. */
    private SessionType ownerOfLabel(SessionType type, String label) {
        SessionType original = original(type);
        boolean isShared = original == type
                || EcoreUtil2.eAllOfType(original, Message.class).stream()
                        .anyMatch(message -> label.equals(message.getLabel()));
        return isShared ? original : type;
    }

    /** A local type that is the rest of a role in just one protocol uses that protocol's names. */
    private SessionType original(SessionType type) {
        if (!(type instanceof LocalType local)) {
            return type;
        }
        return originals.computeIfAbsent(local, key -> {
            List<View> own = viewsOf(models.analysis(MssrResource.of(local)).types().stream()
                    .filter(one -> one.span().equals(Locations.nameOf(local))));
            Stream<View> fitting =
                    viewsOf(models.files().stream().flatMap(file -> models.analysis(file).protocols().stream()))
                            .stream()
                            .filter(view -> own.stream()
                                    .anyMatch(rest -> IntStream.range(
                                                    0, view.states().size())
                                            .anyMatch(state -> Conformance.fits(view, state, rest))));
            return Objects.requireNonNullElse(onlyOne(fitting.map(this::declarationOf)), local);
        });
    }

    private static List<View> viewsOf(Stream<TypeName> types) {
        return types.flatMap(type -> type.projection().stream())
                .flatMap(projection -> projection.views().values().stream())
                .toList();
    }

    private static SessionType onlyOne(Stream<SessionType> candidates) {
        List<SessionType> distinct = candidates.distinct().toList();
        return distinct.size() == 1 ? distinct.get(0) : null;
    }

    private static Span labelOf(Message message) {
        return Locations.of(message, MssrPackage.Literals.MESSAGE__LABEL);
    }

    private static Span lastSegment(Span name) {
        String text = name.text();
        return new Span(
                name.source(),
                name.end()
                        - text.substring(text.lastIndexOf('.') + 1)
                                .stripLeading()
                                .length(),
                name.end());
    }
}
