package org.mssr.scribble.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.names.DuplicateCheck;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.internal.syntax.TextDecoding;

/** Finds what a name means in a module, and reads the modules that it imports. */
final class Modules {
    /** A declaration, with the module in which its own names are looked up. */
    record Found<T>(Module module, T declaration) {}

    /** Where a name may lead, and the place that makes it do so. */
    private record Meaning(Module home, String member, Span declared) {}

    private final Map<Path, Module> loaded = new HashMap<>();

    Module load(Path file) throws IOException {
        Path identity = file.toAbsolutePath().normalize();
        if (!loaded.containsKey(identity)) {
            loaded.put(identity, new Module(file, TextDecoding.read(file).text()));
        }
        return loaded.get(identity);
    }

    /** Looks for {@code a/b/C.scr} under each folder above the importing file, and then for {@code C.scr} beside it. */
    Module imported(Module from, ScrParser.ImportLineContext line) {
        String relative = line.path.getText().replace('.', '/') + ".scr";
        Path home = from.file.toAbsolutePath().getParent();
        Optional<Path> file = Stream.concat(
                        Stream.iterate(home, Objects::nonNull, Path::getParent).map(folder -> folder.resolve(relative)),
                        Stream.of(home.resolve(Path.of(relative).getFileName())))
                .filter(Files::isRegularFile)
                .findFirst();
        try {
            return load(file.orElseThrow(() -> new NoSuchFileException(relative)));
        } catch (IOException unreadable) {
            throw new Failure(Diagnostic.error(
                            Code.UNKNOWN_NAME,
                            from.spanOf(line.path),
                            "cannot read the module `" + line.path.getText() + "`")
                    .withNote(SafeFiles.explain(unreadable)));
        }
    }

    Optional<Found<ScrParser.ProtocolContext>> protocol(Module from, ScrParser.QualifiedContext name) {
        return find(from, name, module -> module.tree.protocol(), protocol -> protocol.name(0));
    }

    /** A {@code data}, {@code type} or {@code sig} declaration. */
    Optional<Found<ScrParser.PayloadTypeContext>> type(Module from, ScrParser.QualifiedContext name) {
        return find(from, name, module -> module.tree.payloadType(), type -> type.alias);
    }

    private <T> Optional<Found<T>> find(
            Module from,
            ScrParser.QualifiedContext written,
            Function<Module, List<T>> members,
            Function<T, ScrParser.NameContext> nameOf) {
        String name = written.getText();
        int dot = name.lastIndexOf('.');
        String qualifier = name.substring(0, Math.max(0, dot));
        String simple = name.substring(dot + 1);
        List<Meaning> exact = new ArrayList<>();
        List<Meaning> loose = new ArrayList<>();
        if (dot < 0) {
            members.apply(from).stream()
                    .map(nameOf)
                    .filter(own -> own.getText().equals(name))
                    .limit(1)
                    .forEach(own -> exact.add(new Meaning(from, simple, from.spanOf(own))));
        } else if (names(from.name(), qualifier)) {
            exact.add(new Meaning(from, simple, from.spanOf(from.tree.qualified())));
        }
        for (ScrParser.ImportLineContext line : from.tree.importLine()) {
            ParserRuleContext visible = line.alias != null ? line.alias : line.member != null ? line.member : line.path;
            if (line.member != null && visible.getText().equals(name)) {
                exact.add(new Meaning(imported(from, line), line.member.getText(), from.spanOf(visible)));
            } else if (line.member == null
                    && (visible.getText().equals(qualifier) || names(line.path.getText(), qualifier))) {
                (visible.getText().equals(qualifier) ? exact : loose)
                        .add(new Meaning(imported(from, line), simple, from.spanOf(visible)));
            }
        }
        return only(exact.isEmpty() ? loose : exact, from.spanOf(written))
                .flatMap(meaning -> members.apply(meaning.home).stream()
                        .filter(one -> nameOf.apply(one).getText().equals(meaning.member))
                        .findFirst()
                        .map(one -> new Found<>(meaning.home, one)));
    }

    private static Optional<Meaning> only(List<Meaning> meanings, Span use) {
        for (Meaning other : meanings) {
            Meaning first = meanings.get(0);
            if (other.home != first.home || !other.member.equals(first.member)) {
                throw new Failure(DuplicateCheck.twice(other.declared.text(), first.declared, other.declared)
                        .also(use, "this could mean either")
                        .withHint("import it under another name, with `as`."));
            }
        }
        return meanings.stream().findFirst();
    }

    private static boolean names(String module, String qualifier) {
        return module.equals(qualifier) || module.endsWith("." + qualifier);
    }
}
