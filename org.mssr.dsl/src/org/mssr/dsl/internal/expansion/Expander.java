package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Maps;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.names.DuplicateCheck;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.SystemDefinition;

/** Expands the declarations of one file, and whatever they use from others. Each instance is expanded once. */
public final class Expander {
    private static final int INSTANCE_COST = 20;

    /** A process differs from sample to sample, so its instance has the sizes too. */
    private record Instance(Declaration declaration, Arguments arguments, Map<Size, Long> sizes) {}

    final Source file;
    final Sizing sizing;
    final Expressions expressions;
    final Sorts sorts = new Sorts(this);
    private final Consumer<Diagnostic> problems;
    private final Runnable checkCancelled;
    private final Map<Instance, TypeInstance> types = new LinkedHashMap<>();
    private final Map<Instance, Definition> definitions = new LinkedHashMap<>();
    private final Map<Declaration, Boolean> wellFormed = new HashMap<>();
    private final Deque<Runnable> pending = new ArrayDeque<>();
    private Budget expansion;
    private Budget projection;

    /** The place in this file that led to the instance being expanded, or null outside a template. */
    private Span site;

    /** An open size that has no value here has its least. */
    public Expander(Source file, Map<Size, Long> sizes, Consumer<Diagnostic> problems, Runnable checkCancelled) {
        this(file, new Sizing(sizes, null), problems, checkCancelled);
    }

    private Expander(Source file, Sizing sizing, Consumer<Diagnostic> problems, Runnable checkCancelled) {
        this.file = file;
        this.sizing = sizing;
        this.expressions = new Expressions(this);
        this.problems = problems;
        this.checkCancelled = checkCancelled;
        renewBudgets();
    }

    /** One that expands on demand, and throws {@link Unproved} at the first mistake. */
    static Expander counting(Source file, Counting counting) {
        Consumer<Diagnostic> suspect = problem -> {
            throw Unproved.of(problem);
        };
        Map<Size, Long> open = Maps.filterKeys(counting.oneOfEach(), Size::isOpen);
        return new Expander(
                file,
                new Sizing(Map.copyOf(open), counting),
                suspect,
                () -> counting.budget().spend(1));
    }

    /** A type that is expanded only if someone asks for its views, and has none if they meet a limit. */
    public static TypeName onDemand(Source file, SessionType declaration) {
        return new Expander(file, Map.of(), problem -> {}, () -> {})
                .type(declaration)
                .withinLimits();
    }

    /** Where members are counted: proves each protocol that has been mentioned, as a plain expansion checks each. */
    void proveTypes() {
        while (!pending.isEmpty()) {
            pending.remove().run();
        }
    }

    /** The fixed sizes of the families and of the threads that have been expanded. */
    public Set<Size> fixedSizes() {
        return sizing.fixedMet();
    }

    /** The statements that the last declaration has been expanded to so far. */
    public long statements() {
        return expansion.spent();
    }

    /** Empty for a template, and if the declaration is too broken to have roles or views. */
    public Optional<TypeName> expandType(SessionType declaration) {
        return Structure.isTemplate(declaration) ? Optional.empty() : whole(declaration, () -> type(declaration));
    }

    /** Empty for a template. */
    public Optional<Definition> expandProcess(ProcessDefinition declaration) {
        return Structure.isTemplate(declaration) ? Optional.empty() : whole(declaration, () -> process(declaration));
    }

    public Optional<Definition> expandSystem(SystemDefinition declaration) {
        return whole(declaration, () -> system(declaration));
    }

    Definition system(SystemDefinition declaration) {
        Instance key = new Instance(declaration, sorts.defaults(declaration), sizing.values());
        if (!definitions.containsKey(key)) {
            Definition system = new Definition(
                    declaration.getName(), Origin.of(Locations.nameOf(declaration)), List.of(), false, List.of());
            definitions.put(key, system);
            ProcessExpansion.define(system, List.of(), declaration.getBody(), Env.EMPTY, this, problems);
        }
        return definitions.get(key);
    }

    /** The processes and systems that have been expanded, by where their names stand. */
    Declaration declarationAt(Span name) {
        return definitions.keySet().stream()
                .map(Instance::declaration)
                .filter(declaration -> Locations.nameOf(declaration).equals(name))
                .findFirst()
                .orElseThrow();
    }

    public Optional<Object> evaluate(Constant declaration) {
        return whole(declaration, () -> expressions.valueOf(declaration));
    }

    /** Every process and system that has been expanded. */
    public Collection<Definition> definitions() {
        return definitions.values();
    }

    /** Every instance of a declaration that has been expanded. */
    public List<TypeName> instancesOf(SessionType declaration) {
        return types.values().stream()
                .filter(type -> type.declaration() == declaration)
                .sorted(Comparator.comparing(TypeInstance::toString))
                .map(TypeName.class::cast)
                .toList();
    }

    /**
     * Expands a declaration together with all the instances that it needs, within one budget. If the work is
     * given up, what it has half made is forgotten.
     */
    private <T> Optional<T> whole(Declaration declaration, Supplier<T> work) {
        renewBudgets();
        int typesBefore = types.size();
        int definitionsBefore = definitions.size();
        try {
            resolved(declaration);
            T result = work.get();
            while (!pending.isEmpty()) {
                pending.remove().run();
            }
            return Optional.of(result);
        } catch (Failure failure) {
            failure.diagnostic().ifPresent(problems);
        } catch (Budget.Exhausted exhausted) {
            problems.accept(exhausted.diagnostic(Locations.nameOf(declaration), "`" + declaration.getName() + "`"));
            pending.clear();
        } catch (RuntimeException givenUp) {
            pending.clear();
            List.copyOf(types.keySet()).subList(typesBefore, types.size()).forEach(types::remove);
            List.copyOf(definitions.keySet())
                    .subList(definitionsBefore, definitions.size())
                    .forEach(definitions::remove);
            throw givenUp;
        }
        return Optional.empty();
    }

    private void renewBudgets() {
        expansion = sizing.counts() ? sizing.counting.budget() : new Budget(Limit.EXPANSION, checkCancelled);
        projection = new Budget(Limit.PROJECTION, checkCancelled);
    }

    void spend(long statements) {
        expansion.spend(statements);
    }

    Budget projectionBudget() {
        return projection;
    }

    /** Does the work for the instance that {@code itsSite} asked for, and reports it if that fails. */
    void attempt(Span itsSite, Runnable work) {
        Span outer = site;
        site = itsSite;
        try {
            work.run();
        } catch (Failure failure) {
            failure.diagnostic().ifPresent(problemsFrom(itsSite));
        } finally {
            site = outer;
        }
    }

    Consumer<Diagnostic> problemsFrom(Span itsSite) {
        return itsSite == null ? problems : problem -> problems.accept(problem.also(itsSite, "in this instance"));
    }

    boolean isWellFormed(Declaration declaration) {
        return wellFormed.computeIfAbsent(declaration, key -> {
            Diagnostics found = new Diagnostics();
            DuplicateCheck.checkInside(declaration, found);
            return !found.hasErrors();
        });
    }

    /** Fails, without a word, on a name that has been reported as unknown or whose declaration has a syntax error. */
    static <T extends EObject> T resolved(T target) {
        if (target.eIsProxy() || target instanceof Declaration declaration && Structure.isDamaged(declaration)) {
            throw Failure.known();
        }
        return target;
    }

    private Span siteOf(Arguments arguments, Span use) {
        return arguments.isEmpty() ? null : site == null && use != null && use.source() == file ? use : site;
    }

    /** One that is named without arguments. */
    TypeInstance type(SessionType declaration) {
        return type(declaration, sorts.defaults(declaration), null);
    }

    TypeInstance type(SessionType declaration, Arguments given, Span use) {
        Arguments arguments = new Arguments(
                given.statics().stream()
                        .map(value -> expressions.indices.lasting(value, use))
                        .toList(),
                given.sorts().stream().map(sorts::adopted).toList(),
                given.written());
        Instance key = new Instance(declaration, arguments, Map.of());
        if (!types.containsKey(key)) {
            spend(INSTANCE_COST);
            TypeInstance template = null;
            if (declaration instanceof Protocol protocol) {
                if (Structure.templateOf(protocol) == null) {
                    throw Failure.known();
                }
                template = protocol.getTemplate() == null ? null : sorts.templateOf(protocol);
            }
            TypeInstance type = new TypeInstance(this, declaration, arguments, template, siteOf(arguments, use));
            types.put(key, type);
            pending.add(type::projection);
        }
        return types.get(key);
    }

    Definition process(ProcessDefinition declaration) {
        return process(declaration, sorts.defaults(declaration), null);
    }

    Definition process(ProcessDefinition declaration, Arguments arguments, Span use) {
        Instance key = new Instance(declaration, arguments, sizing.values());
        if (!definitions.containsKey(key)) {
            spend(INSTANCE_COST);
            Env env = arguments.bind(declaration);
            List<Definition.Parameter> parameters = declaration.getParameters().stream()
                    .map(parameter -> new Definition.Parameter(
                            parameter.getName(),
                            parameter.getSort() == null ? null : sorts.of(parameter.getSort(), env),
                            env.at(parameter)))
                    .toList();
            Definition definition = new Definition(
                    arguments.after(declaration.getName()),
                    env.at(Locations.nameOf(declaration)),
                    arguments.sorts(),
                    declaration.isService(),
                    parameters);
            definitions.put(key, definition);
            Span itsSite = siteOf(arguments, use);
            Runnable body = () -> ProcessExpansion.define(
                    definition, declaration.getParameters(), declaration.getBody(), env, this, problemsFrom(itsSite));
            if (sizing.counts()) {
                definition.defineLater(() -> sizing.with(key.sizes, () -> {
                    attempt(itsSite, body);
                    return definition;
                }));
            } else {
                pending.add(() -> attempt(itsSite, body));
            }
        }
        return definitions.get(key);
    }
}
