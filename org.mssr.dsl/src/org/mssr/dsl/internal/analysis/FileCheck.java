package org.mssr.dsl.internal.analysis;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.expansion.Expander;
import org.mssr.dsl.internal.expansion.OpenSizes;
import org.mssr.dsl.internal.expansion.Reachability;
import org.mssr.dsl.internal.expansion.ShapeCheck;
import org.mssr.dsl.internal.names.DuplicateCheck;
import org.mssr.dsl.internal.names.NameCheck;
import org.mssr.dsl.internal.names.Names;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Size;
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
    /** Below this many statements, expansion is done sooner than counting has started. */
    private static final long STATEMENTS_BEFORE_COUNTING = 5000;

    private final MssrResource file;
    private final Settings settings;
    private final Diagnostics found = new Diagnostics();
    private final Expander expander;
    private final List<TypeName> types = new ArrayList<>();
    private final List<Definition> processes = new ArrayList<>();
    private final Map<SystemDefinition, Optional<Definition>> systems = new LinkedHashMap<>();
    private final Map<String, List<Size>> proved = new LinkedHashMap<>();
    private final Map<Declaration, List<Size>> open = new LinkedHashMap<>();
    private final Set<EndpointUse> endpoints = new LinkedHashSet<>();
    private final Set<MssrResource> uses = new LinkedHashSet<>();
    private final Map<String, List<TypeName>> instances = new LinkedHashMap<>();
    private final Map<SystemDefinition, FileAnalysis.CheckedSystem> checked = new LinkedHashMap<>();

    /** What is being checked, for the message if that breaks down. */
    private Span current;

    /** The declaration that is being expanded, until counting has been tried on it. */
    private Declaration growing;

    private Counted counted;

    FileCheck(MssrResource file, Settings settings) {
        this.current = new Span(file.source(), 0, 0);
        this.file = file;
        this.settings = settings;
        this.expander = new Expander(file.source(), Map.of(), this::report, this::watchExpansion);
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
                        system, FileAnalysis.CheckedSystem.failed(system, Verdict.Kind.UNDECIDED, Map.of()));
            }
        });
        return new FileAnalysis(
                file.source(),
                found.toList().stream().sorted(Diagnostic.BY_POSITION).toList(),
                types,
                instances,
                proved,
                file.model().getDeclarations().stream()
                        .filter(checked::containsKey)
                        .map(checked::get)
                        .toList(),
                endpoints,
                uses);
    }

    private void check(Names names) {
        uses.addAll(new NameCheck(names, file, this::report).run(settings::checkCancelled));
        DuplicateCheck.checkFile(names, file.model(), this::report);
        OpenSizes sizes = new OpenSizes(file.source());
        file.model().getDeclarations().forEach(declaration -> expand(declaration, sizes.of(declaration)));
        Recursion.check(expander.definitions(), this::report);
        processes.stream().filter(Trial::isCheckedAlone).forEach(this::typeCheck);
        systems.forEach((declaration, system) -> checked.put(declaration, checkSystem(declaration, system)));
        addInstances(expander);
        open.forEach(this::checkEverySize);
        types.sort(Comparator.comparingInt(type -> type.span().start()));
    }

    private void addInstances(Expander from) {
        for (Protocol protocol : Iterables.filter(file.model().getDeclarations(), Protocol.class)) {
            if (Structure.isTemplate(protocol)) {
                List<TypeName> known = instances.computeIfAbsent(protocol.getName(), name -> new ArrayList<>());
                Set<String> names = known.stream().map(TypeName::toString).collect(Collectors.toSet());
                from.instancesOf(protocol).stream()
                        .filter(type -> names.add(type.toString()))
                        .forEach(known::add);
            }
        }
    }

    private void expand(Declaration declaration, List<Size> sizes) {
        current = Locations.of(declaration);
        if (!Structure.isDamaged(declaration)) {
            DuplicateCheck.checkInside(declaration, this::report);
            ShapeCheck.check(declaration, this::report);
            Reachability.check(declaration, this::report);
        }
        if (!sizes.isEmpty() && !Structure.isTemplate(declaration)) {
            open.put(declaration, sizes);
            return;
        }
        try {
            growing = settings.countsFixedSizes() ? declaration : null;
            expandPlainly(declaration);
        } catch (Overtaken overtaken) {
            if (declaration instanceof SessionType type) {
                types.add(Expander.onDemand(file.source(), type));
            } else if (declaration instanceof SystemDefinition system) {
                checked.put(
                        system,
                        ifOwnTextIsRight(
                                system,
                                FileAnalysis.CheckedSystem.typed(
                                        system,
                                        Optional.empty(),
                                        Optional.of(counted),
                                        Decision.countingFirst(system.getName(), counted))));
            }
        } finally {
            growing = null;
        }
    }

    /** Gives an expansion up once it has grown large, if counting shows that it would find nothing. */
    private void watchExpansion() {
        settings.checkCancelled();
        if (growing != null && expander.statements() > STATEMENTS_BEFORE_COUNTING) {
            counted = new Counted(file.source(), growing, expander.fixedSizes());
            growing = null;
            if (counted.hasSizes() && counted.hasRightTypes(settings::checkCancelled)) {
                throw new Overtaken();
            }
        }
    }

    private void checkEverySize(Declaration declaration, List<Size> sizes) {
        current = Locations.of(declaration);
        EverySize check = new EverySize(file.source(), declaration, sizes);
        Optional<Trial> wrong = check.checkSmallest(settings::checkCancelled, this::report);
        Trial typical = check.typical(settings::checkCancelled);
        typical.type.ifPresent(types::add);
        typical.typing.ifPresent(typing -> endpoints.addAll(typing.uses()));
        addInstances(typical.expander);
        if (declaration instanceof SystemDefinition system) {
            checked.put(
                    system,
                    wrong.map(trial -> FileAnalysis.CheckedSystem.failed(
                                    system, trial.failure(), Size.byName(trial.sizes)))
                            .orElseGet(() -> ifOwnTextIsRight(
                                    system,
                                    FileAnalysis.CheckedSystem.typed(
                                            system, typical.typing, Optional.empty(), check::decide))));
        } else if (wrong.isEmpty()
                && (typical.type.isPresent() || typical.typing.isPresent())
                && check.proveTypes(settings, this::report)
                && declaration instanceof Protocol) {
            proved.put(declaration.getName(), sizes);
        }
    }

    private void expandPlainly(Declaration declaration) {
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

    private Optional<Typing> typeCheck(Definition definition) {
        current = definition.origin().span();
        Optional<Typing> typing =
                Trial.typeCheck(definition, new Budget(Limit.TYPING, settings::checkCancelled), this::report);
        typing.ifPresent(its -> endpoints.addAll(its.uses()));
        return typing;
    }

    private FileAnalysis.CheckedSystem checkSystem(SystemDefinition declaration, Optional<Definition> system) {
        Optional<Typing> typing = system.flatMap(this::typeCheck).filter(Typing::isWellTyped);
        if (typing.isPresent()) {
            Counted members = new Counted(file.source(), declaration, expander.fixedSizes());
            return ifOwnTextIsRight(
                    declaration,
                    FileAnalysis.CheckedSystem.typed(
                            declaration, typing, Optional.empty(), Decision.plainFirst(typing.get(), members)));
        }
        return FileAnalysis.CheckedSystem.failed(declaration, Trial.failureOf(found), Map.of());
    }

    private FileAnalysis.CheckedSystem ifOwnTextIsRight(
            SystemDefinition declaration, FileAnalysis.CheckedSystem typed) {
        Span text = Locations.of(declaration);
        boolean hasOwnError = found.toList().stream()
                .anyMatch(problem ->
                        problem.isError() && text.contains(problem.span().start()));
        return hasOwnError ? FileAnalysis.CheckedSystem.failed(declaration, Verdict.Kind.ILL_TYPED, Map.of()) : typed;
    }
}
