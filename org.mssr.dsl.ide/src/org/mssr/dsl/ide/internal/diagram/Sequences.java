package org.mssr.dsl.ide.internal.diagram;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Rec;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.RoleReference;
import org.mssr.dsl.mssr.SortParameter;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.Variable;

/** Makes a protocol's sequence diagram. It follows its source, so a family is one lane and a {@code for} one box. */
final class Sequences {
    private static final int LONGEST_TEXT = 90;

    private final Typical typical;

    private Sequences(Typical typical) {
        this.typical = typical;
    }

    /** Messages whose roles are unknown are left out, so that a half-typed protocol still has a picture. */
    static Sequence of(Protocol protocol, Typical typical) {
        return new Sequences(typical).sequence(protocol);
    }

    private Sequence sequence(Protocol protocol) {
        List<Sequence.Item> items = new ArrayList<>();
        if (typical.isOpen()) {
            items.add(new Sequence.Note(typical.caption(), null));
        }
        if (protocol.getBuffer() != null) {
            items.add(new Sequence.Note(
                    "buffer " + text(protocol.getBuffer().getCapacity())
                            + ": a send waits only while its queue is full",
                    Locations.of(protocol.getBuffer())));
        }
        items.addAll(items(protocol.getStatements()));
        protocol.getStates()
                .forEach(state -> items.add(
                        frame("state " + state.getName() + statics(state), state.getBody(), Locations.nameOf(state))));
        List<String> lanes =
                protocol.getRoles().stream().map(this::lane).distinct().toList();
        return new Sequence("protocol " + protocol.getName() + statics(protocol), lanes, List.of(), items);
    }

    private String lane(Role role) {
        String written = role.getName() + (role.getIndices() == null ? "" : "[" + text(role.getIndices()) + "]");
        return (role.isUnreliable() ? "unreliable " : "") + typical.nameOf(role.getName(), written);
    }

    private static String statics(EObject owner) {
        List<String> names = owner.eContents().stream()
                .filter(part -> part instanceof Variable || part instanceof SortParameter)
                .sorted(Comparator.comparingInt(part -> Locations.of(part).start()))
                .map(Sequences::text)
                .toList();
        return names.isEmpty() ? "" : "<" + String.join(", ", names) + ">";
    }

    private List<Sequence.Item> items(List<Statement> statements) {
        return statements.stream()
                .flatMap(statement -> items(statement).stream())
                .toList();
    }

    private List<Sequence.Item> items(Statement statement) {
        if (statement instanceof Block block) {
            return items(block.getStatements());
        } else if (statement instanceof Interaction message) {
            List<Sequence.Item> items = new ArrayList<>();
            if (!message.getSender().getRole().eIsProxy()
                    && !message.getReceiver().getRole().eIsProxy()) {
                items.add(arrow(message));
            }
            items.addAll(message.getBody() == null ? List.of() : items(message.getBody()));
            return items;
        } else if (statement instanceof Choice choice) {
            return List.of(choice(choice));
        } else if (statement instanceof Rec rec) {
            return List.of(frame("loop " + rec.getName(), rec.getBody(), Locations.headOf(rec)));
        } else if (statement instanceof For loop) {
            String title = (Structure.listOwner(loop.getBody()) == null ? "for each " : "for any one ")
                    + loop.getVariable().getName() + " in " + text(loop.getValues());
            return List.of(alternatives(title, Sequence.Accent.NONE, loop.getBody(), loop));
        } else if (statement instanceof If test) {
            List<Sequence.Item> items = new ArrayList<>(List.of(
                    alternatives("if " + text(test.getCondition()), Sequence.Accent.NONE, test.getThen(), test)));
            Stream.ofNullable(test.getOtherwise())
                    .forEach(otherwise -> items.add(alternatives("else", Sequence.Accent.NONE, otherwise, otherwise)));
            return items;
        }
        Span head = Locations.headOf(statement);
        return List.of(new Sequence.Note(shortened(head.text()), head));
    }

    private Sequence.Frame frame(String title, Block body, Span span) {
        return new Sequence.Frame(title, "", Sequence.Accent.NONE, List.of(items(body)), span);
    }

    private Sequence.Frame alternatives(String title, Sequence.Accent accent, Statement body, Statement owner) {
        return new Sequence.Frame(title, "or", accent, sections(body), Locations.headOf(owner));
    }

    private List<List<Sequence.Item>> sections(Statement body) {
        return body instanceof Block block
                        && Structure.listOwner(block) != null
                        && !block.getStatements().isEmpty()
                ? block.getStatements().stream().map(this::items).toList()
                : List.of(items(body));
    }

    private Sequence.Frame choice(Choice choice) {
        Optional<Interaction> first =
                EcoreUtil2.eAllOfType(choice, Interaction.class).stream().findFirst();
        String who = first.map(message -> text(choice.isRace() ? message.getReceiver() : message.getSender()))
                .orElse("nobody");
        return choice.isRace()
                ? alternatives(
                        "race" + (choice.getDomain() == null ? "" : " " + choice.getDomain()) + ": " + who
                                + " takes whichever comes first",
                        Sequence.Accent.RACE,
                        choice.getBody(),
                        choice)
                : alternatives("choice: " + who + " decides", Sequence.Accent.NONE, choice.getBody(), choice);
    }

    private Sequence.Arrow arrow(Interaction message) {
        RoleReference sender = message.getSender();
        RoleReference receiver = message.getReceiver();
        String payloads = message.getPayloads().stream().map(Sequences::text).collect(Collectors.joining(", "));
        String text = message.getLabel()
                + (payloads.isEmpty() ? "" : "(" + payloads + ")")
                + (sender.getIndex() == null ? "" : " from " + text(sender))
                + (receiver.getIndex() == null ? "" : " to " + text(receiver));
        boolean races = Structure.listOwner(message.eContainer()) instanceof Choice choice && choice.isRace();
        return new Sequence.Arrow(
                lane(sender.getRole()),
                lane(receiver.getRole()),
                shortened(text),
                Structure.isGone(message) ? Sequence.Accent.GONE : races ? Sequence.Accent.RACE : Sequence.Accent.NONE,
                Locations.headOf(message));
    }

    static String text(EObject element) {
        return shortened(Locations.of(element).text());
    }

    static String shortened(String text) {
        String line = text.replaceAll("[\\s\\p{Cc}\\p{Z}]+", " ");
        return line.codePointCount(0, line.length()) <= LONGEST_TEXT
                ? line
                : line.substring(0, line.offsetByCodePoints(0, LONGEST_TEXT)) + "...";
    }
}
