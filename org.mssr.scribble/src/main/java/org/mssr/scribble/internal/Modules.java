package org.mssr.scribble.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.internal.syntax.TextDecoding;

/** Finds what a name means in a module, and reads the modules that it imports. */
final class Modules {
    /** A declaration, with the module in which its own names are looked up. */
    record Found<T>(Module module, T declaration) {}

    private final Map<Path, Module> loaded = new HashMap<>();

    Module load(Path file) throws IOException {
        Path identity = file.toAbsolutePath().normalize();
        if (!loaded.containsKey(identity)) {
            loaded.put(identity, new Module(file, TextDecoding.read(file).text()));
        }
        return loaded.get(identity);
    }

    /** Looks for {@code a/b/C.scr} under each folder above the importing file, and then for {@code C.scr} beside it. */
    Module imported(Module from, ScribbleParser.ImportLineContext line) {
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

    Optional<Found<ScribbleParser.ProtocolContext>> protocol(Module from, ScribbleParser.QualifiedContext name) {
        return find(
                from,
                name.getText(),
                module -> module.tree.protocol(),
                protocol -> protocol.name(0).getText());
    }

    /** A {@code data}, {@code type} or {@code sig} declaration. */
    Optional<Found<ScribbleParser.PayloadTypeContext>> type(Module from, ScribbleParser.QualifiedContext name) {
        return find(from, name.getText(), module -> module.tree.payloadType(), type -> type.alias.getText());
    }

    private <T> Optional<Found<T>> find(
            Module from, String name, Function<Module, List<T>> members, Function<T, String> nameOf) {
        int dot = name.lastIndexOf('.');
        String qualifier = name.substring(0, Math.max(0, dot));
        String simple = name.substring(dot + 1);
        Module home = dot < 0 || names(from.name(), qualifier) ? from : null;
        for (ScribbleParser.ImportLineContext line : from.tree.importLine()) {
            if (line.member != null
                    && (line.alias != null ? line.alias : line.member).getText().equals(name)) {
                home = imported(from, line);
                simple = line.member.getText();
            } else if (line.member == null
                    && home == null
                    && (names(line.path.getText(), qualifier)
                            || line.alias != null && line.alias.getText().equals(qualifier))) {
                home = imported(from, line);
            }
        }
        Module module = home;
        String wanted = simple;
        return module == null
                ? Optional.empty()
                : members.apply(module).stream()
                        .filter(one -> nameOf.apply(one).equals(wanted))
                        .findFirst()
                        .map(one -> new Found<>(module, one));
    }

    private static boolean names(String module, String qualifier) {
        return module.equals(qualifier) || module.endsWith("." + qualifier);
    }
}
