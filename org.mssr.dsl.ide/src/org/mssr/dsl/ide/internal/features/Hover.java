package org.mssr.dsl.ide.internal.features;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.projection.LocalTypes;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.typing.EndpointUse;
import org.mssr.dsl.mssr.Buffer;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.JavaType;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.Select;
import org.mssr.dsl.mssr.SortParameter;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.Timeout;
import org.mssr.dsl.mssr.Variable;

/** What to show for the text under the pointer. The code is MSSR, and the documentation is the user's plain text. */
public record Hover(Span span, String code, String documentation) {
    private static final int MOST_LINES = 60;
    private static final int MOST_TYPES = 3;

    public static Optional<Hover> at(Models models, URI file, int offset) {
        Source source = models.file(file).source();
        if (offset >= source.text().length()) {
            return Optional.empty();
        }
        Symbols symbols = new Symbols(models);
        EObject element = models.elementAt(new Span(source, offset, offset));
        if (element instanceof Choice race
                && race.isRace()
                && Locations.headOf(race).contains(offset)) {
            return ofTypes(Locations.headOf(race), domainsOf(models, race), "");
        }
        if (element instanceof Buffer || element instanceof Select || element instanceof Timeout) {
            Span head = element instanceof Statement statement ? Locations.headOf(statement) : Locations.of(element);
            return Optional.of(new Hover(head, head.text(), meaningOf(element).strip()))
                    .filter(hover -> head.contains(offset));
        }
        return symbols.at(file, offset)
                .flatMap(found -> remainingType(symbols, element, found).or(() -> declaration(models, found)));
    }

    private static Optional<Hover> remainingType(Symbols symbols, EObject element, Symbols.Occurrence found) {
        if (!(found.symbol().owner() instanceof Variable variable) || Structure.isStatic(variable)) {
            return Optional.empty();
        }
        List<EndpointUse> uses = element instanceof ChannelAction action
                ? symbols.statesAt(action)
                : element instanceof NameUse && EcoreUtil2.getContainerOfType(element, Statement.class) != null
                        ? symbols.usesIn(EcoreUtil2.getContainerOfType(element, Statement.class)).stream()
                                .filter(use -> use.name().contains(found.span().start()))
                                .toList()
                        : List.of();
        return ofTypes(
                found.span(),
                uses.stream()
                        .map(use -> "// What is left of " + use.name().text() + "\n"
                                + ViewPrinter.body(use.view(), use.state())),
                "");
    }

    private static Optional<Hover> declaration(Models models, Symbols.Occurrence found) {
        Named owner = found.symbol().owner();
        if (found.symbol().label() != null) {
            Statement message = (Statement) models.elementAt(found.symbol().declaration());
            return Optional.of(new Hover(
                    found.span(),
                    Locations.headOf(message).text(),
                    (meaningOf(message) + Locations.documentationOf(message)).strip()));
        }
        String documentation = (meaningOf(owner) + Locations.documentationOf(owner)).strip();
        Stream<String> views = owner instanceof Role role
                ? entriesOf(models, role)
                        .filter(entry -> !entry.isDomain()
                                && entry.subject().replaceAll("\\[.*", "").equals(role.getName()))
                        .limit(1)
                        .map(entry -> entry.text().get())
                : Stream.empty();
        String header = Locations.of(owner).text();
        String shown = owner instanceof Constant || owner instanceof JavaType
                ? header
                : header.replaceAll("(?s)\\s*\\{\\s.*", "");
        return ofTypes(found.span(), views, documentation)
                .or(() -> Optional.of(new Hover(found.span(), shown, documentation)));
    }

    private static String meaningOf(EObject owner) {
        if (owner instanceof Role role && role.isUnreliable()) {
            return "Unreliable: it may vanish at any point, and whoever waits for it then gets gone.\n\n";
        } else if (owner instanceof Buffer) {
            return "So many messages can wait between each sender and each receiver. A send waits only if there is no room.";
        } else if (owner instanceof Select) {
            return "Waits for the first of its sends and receives. The other endpoints stay as they were.";
        } else if (owner instanceof Timeout) {
            return "Can be taken at any time, even if a message is ready. All endpoints stay as they were.";
        } else if (owner instanceof Protocol protocol && protocol.getBuffer() != null) {
            return "Its messages are buffered: " + Written.text(protocol.getBuffer()) + "\n\n";
        } else if (owner instanceof SortParameter sort) {
            return "Stands for the sort that each use of " + ((Named) sort.eContainer()).getName() + " gives.\n\n";
        } else if (Structure.isGone(owner)) {
            return "Nobody sends this. The receiver gets it once the unreliable role has left.\n\n";
        }
        return owner instanceof Constant size && size.isOpen()
                ? "Stands for every size from " + Objects.requireNonNullElse(size.getLeast(), "1") + ".\n\n"
                : "";
    }

    private static Stream<String> domainsOf(Models models, Choice race) {
        Span head = Locations.headOf(race);
        return Instances.of(models, race).stream()
                .flatMap(type -> {
                    Projection projection = type.projection().orElseThrow();
                    return projection.domains().stream()
                            .filter(domain -> domain.races().stream()
                                    .anyMatch(node -> projection
                                            .graph()
                                            .node(node)
                                            .origin()
                                            .span()
                                            .equals(head)))
                            .flatMap(domain -> entriesOf(type)
                                    .filter(entry ->
                                            entry.isDomain() && entry.subject().equals(domain.name())));
                })
                .limit(1)
                .map(entry -> entry.text().get());
    }

    private static Stream<LocalTypes.Entry> entriesOf(Models models, Role role) {
        return Instances.of(models, role).stream().flatMap(Hover::entriesOf);
    }

    private static Stream<LocalTypes.Entry> entriesOf(TypeName type) {
        try {
            return LocalTypes.of(type).stream();
        } catch (Budget.Exhausted tooLarge) {
            return Stream.empty();
        }
    }

    private static Optional<Hover> ofTypes(Span span, Stream<String> types, String documentation) {
        List<String> lines = types.distinct()
                .limit(MOST_TYPES)
                .flatMap(String::lines)
                .limit(MOST_LINES + 1L)
                .toList();
        String code = String.join("\n", lines.subList(0, Math.min(lines.size(), MOST_LINES)))
                + (lines.size() > MOST_LINES ? "\n// ..." : "");
        return lines.isEmpty() ? Optional.empty() : Optional.of(new Hover(span, code, documentation));
    }

    /** For an editor that shows no markup. */
    public String plainText() {
        return (code + "\n\n" + documentation).strip();
    }

    /** Neither the code nor the documentation can act as markup. */
    public String markdown() {
        int longestRun = Pattern.compile("`+")
                .matcher(code)
                .results()
                .mapToInt(run -> run.group().length())
                .max()
                .orElse(0);
        String fence = "`".repeat(Math.max(3, longestRun + 1));
        return (fence + "mssr\n" + code + "\n" + fence + "\n\n"
                        + documentation.replaceAll("[\\p{Punct}&&[^,;?'\"]]", "\\\\$0"))
                .strip();
    }
}
