package org.mssr.dsl.internal.analysis;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.expansion.Expander;
import org.mssr.dsl.internal.expansion.Reachability;
import org.mssr.dsl.internal.expansion.ShapeCheck;
import org.mssr.dsl.internal.names.DuplicateCheck;
import org.mssr.dsl.internal.names.NameCheck;
import org.mssr.dsl.internal.names.Names;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.typing.EndpointUse;
import org.mssr.dsl.internal.typing.Recursion;
import org.mssr.dsl.internal.typing.Typing;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.SystemDefinition;

/** Takes one file from its syntax tree to its views and its typed processes. */
final class FileCheck {
    private final MssrResource file;
    private final Settings settings;
    private final Diagnostics found = new Diagnostics();
    private final Expander expander;
    private final List<TypeName> types = new ArrayList<>();
    private final List<Definition> processes = new ArrayList<>();
    private final Map<SystemDefinition, Optional<Definition>> systems = new LinkedHashMap<>();
    private final Set<EndpointUse> endpoints = new LinkedHashSet<>();
    private final Set<MssrResource> uses = new LinkedHashSet<>();
    private final Map<String, List<TypeName>> instances = new LinkedHashMap<>();
    private final Map<SystemDefinition, FileAnalysis.CheckedSystem> checked = new LinkedHashMap<>();

    /** What is being checked, for the message if that breaks down. */
    private Span current;

    FileCheck(MssrResource file, Settings settings) {
        this.current = new Span(file.source(), 0, 0);
        this.file = file;
        this.settings = settings;
        this.expander = new Expander(file.source(), Map.of(), this::report, settings::checkCancelled);
    }

    private void report(Diagnostic problem) {
        problem.anchoredIn(file.source()).ifPresent(found);
    }

    FileAnalysis run(Names names) {
        file.syntax().diagnostics().forEach(found);
        Crashes.during(() -> check(names), () -> current).ifPresent(crash -> {
            found.accept(crash);
            // A type may be half made, and nothing must be generated or drawn from it.
            types.clear();
            for (SystemDefinition system : Iterables.filter(file.model().getDeclarations(), SystemDefinition.class)) {
                checked.putIfAbsent(
                        system,
                        FileAnalysis.CheckedSystem.byTypes(system.getName(), Optional.empty(), Verdict.Kind.UNDECIDED));
            }
        });
        return new FileAnalysis(
                file.source(),
                found.toList().stream().sorted(Diagnostic.BY_POSITION).toList(),
                types,
                instances,
                List.copyOf(checked.values()),
                endpoints,
                uses);
    }

    private void check(Names names) {
        uses.addAll(new NameCheck(names, file, this::report).run(settings::checkCancelled));
        DuplicateCheck.checkFile(names, file.model(), this::report);
        file.model().getDeclarations().forEach(this::expand);
        Recursion.check(expander.definitions(), this::report);
        processes.forEach(this::checkProcess);
        systems.forEach((declaration, system) -> checked.put(declaration, checkSystem(declaration, system)));
        for (Protocol protocol : Iterables.filter(file.model().getDeclarations(), Protocol.class)) {
            if (!protocol.getStatics().isEmpty()) {
                instances.put(protocol.getName(), expander.instancesOf(protocol));
            }
        }
    }

    private void expand(Declaration declaration) {
        current = Locations.of(declaration);
        if (!Structure.isDamaged(declaration)) {
            DuplicateCheck.checkInside(declaration, this::report);
            ShapeCheck.check(declaration, this::report);
            Reachability.check(declaration, this::report);
        }
        if (declaration instanceof SessionType type) {
            expander.expandType(type).ifPresent(types::add);
        } else if (declaration instanceof Constant constant) {
            expander.evaluate(constant);
        } else if (declaration instanceof ProcessDefinition process) {
            expander.expandProcess(process).ifPresent(processes::add);
        } else if (declaration instanceof SystemDefinition system) {
            systems.put(system, expander.expandSystem(system));
        }
    }

    /** A process with a parameter that has no sort is checked at its calls instead. */
    private void checkProcess(Definition process) {
        if (process.parameters().stream().allMatch(parameter -> parameter.sort() != null)) {
            typeCheck(process);
        }
    }

    private Optional<Typing> typeCheck(Definition definition) {
        current = definition.origin().span();
        try {
            Typing typing = Typing.of(definition, new Budget(Limit.TYPING, settings::checkCancelled), this::report);
            endpoints.addAll(typing.uses());
            return Optional.of(typing);
        } catch (Budget.Exhausted exhausted) {
            report(exhausted.diagnostic(definition.origin().span(), "`" + definition.name() + "`"));
            return Optional.empty();
        }
    }

    private FileAnalysis.CheckedSystem checkSystem(SystemDefinition declaration, Optional<Definition> system) {
        Optional<Typing> typing = system.flatMap(this::typeCheck).filter(Typing::isWellTyped);
        Span text = Locations.of(declaration);
        boolean hasOwnError = found.toList().stream()
                .anyMatch(problem ->
                        problem.isError() && text.contains(problem.span().start()));
        if (typing.isPresent() && !hasOwnError) {
            return FileAnalysis.CheckedSystem.byTypes(declaration.getName(), typing, Verdict.Kind.UNDECIDED);
        }
        boolean isUndecided =
                !found.hasErrors() && found.toList().stream().anyMatch(problem -> problem.code() == Code.LIMIT);
        Verdict.Kind kind = isUndecided ? Verdict.Kind.UNDECIDED : Verdict.Kind.ILL_TYPED;
        return FileAnalysis.CheckedSystem.byTypes(declaration.getName(), Optional.empty(), kind);
    }
}
