package org.mssr.dsl.internal.generator;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.Conformance;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** Generates the Java endpoints for checked files. It only makes text, and writes nothing. */
public final class JavaGenerator {
    private record Owner(TypeName type, Map<String, String> files) {}

    private final Map<TypeName, Api> apis = new HashMap<>();
    private final Map<String, Owner> packages = new HashMap<>();
    private final Predicate<TypeName> isInLibrary;
    private final Consumer<Diagnostic> problems;

    /** A library's types have no generated code of their own, so each file that needs one gets it. */
    public JavaGenerator(Predicate<TypeName> isInLibrary, Consumer<Diagnostic> problems) {
        this.isInLibrary = isInLibrary;
        this.problems = problems;
    }

    /** The text of each Java file by its path, for the types that one file without errors declares. */
    public SortedMap<String, String> generate(List<TypeName> declared) {
        Numbering<TypeName> needed = new Numbering<>();
        declared.forEach(needed::add);
        SortedMap<String, String> files = new TreeMap<>();
        for (int next = 0; next < needed.size(); next++) {
            TypeName type = needed.get(next);
            if (type.isLocal() && type.needsCounting()) {
                problems.accept(Diagnostic.error(
                                Code.LIMIT,
                                type.span(),
                                "`" + type + "` gets no Java, because it depends on an open size")
                        .asWarning()
                        .withHint("send the endpoint as a role of its protocol instead, like `P[Server]`."));
                continue;
            } else if (!isComplete(type)) {
                continue;
            }
            mentionedBy(type)
                    .filter(other -> !other.arguments().isEmpty() || isInLibrary.test(other))
                    .forEach(needed::add);
            Api api = apiOf(type);
            ClassFileLimits.check(api)
                    .or(() -> api.plain() == null ? CountedLimits.check(api.table()) : Optional.empty())
                    .ifPresentOrElse(problems, () -> files.putAll(claimPackage(api, filesOf(api, declared))));
        }
        return files;
    }

    /** False if the type, or one that it leads to, has errors or has met a limit. */
    private static boolean isComplete(TypeName type) {
        Numbering<TypeName> reached = new Numbering<>();
        reached.add(type);
        for (int next = 0; next < reached.size(); next++) {
            if (!hasViews(reached.get(next))) {
                return false;
            }
            mentionedBy(reached.get(next)).forEach(reached::add);
        }
        return true;
    }

    private static boolean hasViews(TypeName type) {
        return (type.needsCounting() ? type.counted() : type.projection()).isPresent();
    }

    private static Stream<TypeName> mentionedBy(TypeName type) {
        Stream<Signal> signals = type.needsCounting()
                ? TableViews.signals(type.counted().orElseThrow())
                : type.projection().orElseThrow().graph().signals();
        return signals.flatMap(signal -> signal.sorts().stream())
                .flatMap(sort -> Stream.ofNullable(
                        sort instanceof Sort.Channel channel
                                ? channel.type()
                                : sort instanceof Sort.Shared shared ? shared.protocol() : null));
    }

    private Api apiOf(TypeName type) {
        return apis.computeIfAbsent(type, ApiBuilder::of);
    }

    private Map<String, String> claimPackage(Api api, Map<String, String> files) {
        Owner first = packages.putIfAbsent(api.packageName().toLowerCase(Locale.ROOT), new Owner(api.type(), files));
        if (first != null && !first.files.equals(files)) {
            problems.accept(Diagnostic.error(
                            Code.DUPLICATE_NAME,
                            api.type().span(),
                            "two declarations need the Java package " + api.packageName())
                    .also(first.type.span(), "the other one")
                    .withHint("rename one, or give its file another `package`."));
        }
        return files;
    }

    private Map<String, String> filesOf(Api api, List<TypeName> siblings) {
        Map<String, String> files = new HashMap<>();
        BiConsumer<String, Function<JavaFile, CharSequence>> write = (name, template) -> {
            JavaFile file = new JavaFile(api, name, this::apiOf);
            files.put(file.path(), file.finish(template.apply(file)));
        };
        List<Api.StateClass> fitting =
                api.type().isLocal() && siblings.contains(api.type()) ? fitting(api, siblings) : List.of();
        api.roles()
                .forEach(role -> write.accept(role.name(), file -> new RoleTemplate(file, role).declaration(fitting)));
        if (!api.type().isLocal()) {
            Accessors accessors = new Accessors(api);
            write.accept(api.sessionClass(), file -> new SessionTemplate(file, accessors).session());
            api.domains()
                    .forEach(domain ->
                            write.accept(domain.name(), file -> new SessionTemplate(file, accessors).domain(domain)));
        }
        return files;
    }

    /** The states of the same file's other types from which the rest of the view fits the local type. */
    private List<Api.StateClass> fitting(Api local, List<TypeName> siblings) {
        View expected = local.plain().views().get(RoleId.SELF);
        Set<Api.StateClass> fitting = new LinkedHashSet<>();
        for (TypeName sibling : siblings) {
            if (sibling != local.type() && isComplete(sibling) && apiOf(sibling).plain() != null) {
                apiOf(sibling)
                        .roles()
                        .forEach(role -> role.statesOf().forEach((member, classes) -> {
                            View view = apiOf(sibling).plain().views().get(member);
                            IntStream.range(0, classes.size())
                                    .filter(state -> Conformance.fits(view, state, expected))
                                    .mapToObj(classes::get)
                                    .forEach(fitting::add);
                        }));
            }
        }
        return List.copyOf(fitting);
    }
}
