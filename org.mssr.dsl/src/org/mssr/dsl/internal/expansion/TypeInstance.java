package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.overtaking.Overtaking;
import org.mssr.dsl.internal.projection.Projector;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Buffer;
import org.mssr.dsl.mssr.LocalType;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.RoleReference;
import org.mssr.dsl.mssr.SessionType;

/** A protocol or a local type, for one choice of its statics. Its roles and views are worked out when first needed. */
final class TypeInstance implements TypeName {
    private final Expander expander;
    private final SessionType declaration;
    private final Arguments arguments;
    private final Span site;
    private final TypeInstance resolved;
    private final Map<Map<Size, Long>, Set<RoleId>> roles = new HashMap<>();
    private final CountedType countedType;
    private Optional<CountedProjection> counted;
    private Optional<Projection> projection = Optional.empty();
    private Integer buffer;
    private boolean isStarted;
    private boolean keepsToLimits;

    /** Whether the expansion has met a message to or from a set. */
    boolean hasSet;

    /** {@code template} is what an instance declaration stands for, and otherwise null. */
    TypeInstance(Expander expander, SessionType declaration, Arguments arguments, TypeInstance template, Span site) {
        this.expander = expander;
        this.declaration = declaration;
        this.arguments = arguments;
        this.site = site;
        this.resolved = template == null ? this : template.resolved;
        this.countedType = new CountedType(expander, this);
    }

    /** From now on a limit leaves it without views, and unwinds nothing. */
    TypeInstance withinLimits() {
        resolved.keepsToLimits = true;
        return this;
    }

    /** Only where members are counted. Throws {@link Unproved}. */
    CountedProjection proof() {
        return resolved.countedType.proof();
    }

    SessionType declaration() {
        return declaration;
    }

    Env statics() {
        return arguments.bind(declaration);
    }

    /** The same instance in an expansion, which may be another. */
    TypeInstance in(Expander other) {
        return other == expander ? this : other.type(declaration, arguments, span());
    }

    Set<RoleId> roles() {
        if (resolved != this) {
            return resolved.roles();
        }
        Map<Size, Long> sizes = expander.sizing.values();
        if (roles.putIfAbsent(sizes, Set.of()) == null) {
            expander.attempt(site, () -> roles.put(sizes, declaredRoles()));
        }
        if (roles.get(sizes).isEmpty()) {
            throw Failure.known();
        }
        return roles.get(sizes);
    }

    private Set<RoleId> declaredRoles() {
        if (!(declaration instanceof Protocol protocol)) {
            return Set.of(RoleId.SELF);
        }
        Set<RoleId> all = new LinkedHashSet<>();
        Env env = statics();
        for (Role role : protocol.getRoles()) {
            if (role.getIndices() == null) {
                all.add(RoleId.of(role.getName()));
                continue;
            }
            Object set = expander.expressions.set(role.getIndices(), env);
            expander.sizing.meet(set);
            IntSet indices = Members.indicesOf(set);
            long largest = Limit.FAMILY.configured();
            if (indices.size() > largest - all.size()) {
                throw new Failure(Limit.FAMILY.exceeded(Locations.of(role), "`" + role.getName() + "`", largest));
            }
            expander.spend(indices.size() / 10);
            Members.elementsOf(set).forEach(index -> all.add(Expressions.member(role.getName(), index, env.at(role))));
        }
        if (all.isEmpty()) {
            throw new Failure(Diagnostic.error(Code.EVALUATION, env.at(span()), "`" + name() + "` has no role"));
        }
        return all;
    }

    /** The role that a reference names. It has to be one of this protocol's. */
    RoleId member(RoleReference reference, Env env) {
        RoleId role =
                expander.expressions.role(Expander.resolved(reference.getRole()).getName(), reference.getIndex(), env);
        if (!roles().contains(role)) {
            requireRole(role, env.at(reference));
        }
        return role;
    }

    void requireRole(RoleId role, Origin origin) {
        if (roles().contains(role)) {
            return;
        }
        Optional<Role> family = ((Protocol) resolved.declaration)
                .getRoles().stream()
                        .filter(one -> one.getName().equals(role.name()))
                        .findFirst();
        if (family.isEmpty()) {
            throw Failure.known();
        }
        Size size = roles().stream()
                .filter(other -> other.name().equals(role.name()) && other.size() != null)
                .map(RoleId::size)
                .findFirst()
                .orElse(role.size());
        if (size != null) {
            throw Unproved.asymmetry(size, origin.span(), "this singles out one " + role.name());
        }
        String name = role.name();
        String hint = family.get().getIndices() == null
                ? name + " is a single role, so it takes no index."
                : (role.isMember() ? "the" : "a member needs an index. The") + " indices of " + name + " are "
                        + expander.expressions.set(family.get().getIndices(), resolved.statics()) + ".";
        throw new Failure(Diagnostic.error(Code.UNKNOWN_NAME, origin, "there is no role " + role)
                .withHint(hint));
    }

    @Override
    public Optional<Projection> projection() {
        if (resolved != this) {
            return resolved.projection();
        }
        if (expander.sizing.counts() && roles().stream().anyMatch(role -> role.size() != null)) {
            return Optional.of(countedType.projection());
        } else if (!isStarted) {
            isStarted = true;
            try {
                // Without a family to count, a protocol has to be the same in every sample.
                expander.attempt(
                        site,
                        () -> projection =
                                expander.sizing.counts() ? expander.sizing.with(Map.of(), this::project) : project());
            } catch (Budget.Exhausted exhausted) {
                if (!keepsToLimits) {
                    throw exhausted;
                }
            }
        }
        return projection;
    }

    @Override
    public Optional<CountedProjection> counted() {
        if (counted == null) {
            counted = count();
        }
        return counted;
    }

    private Optional<CountedProjection> count() {
        try {
            List<Size> sizes = new ArrayList<>(openSizes());
            roles();
            sizes.addAll(expander.sizing.fixedMet());
            return Optional.of(Counting.attempt(
                    declaration,
                    sizes,
                    () -> {},
                    counting -> in(Expander.counting(expander.file, counting)).proof()));
        } catch (Unproved | Failure | Budget.Exhausted impossible) {
            return Optional.empty();
        }
    }

    private Set<Size> openSizes() {
        Set<Size> sizes = new LinkedHashSet<>(new OpenSizes(expander.file).of(declaration));
        arguments.statics().stream()
                .map(Indices::sizeOf)
                .filter(size -> size != null && size.isOpen())
                .forEach(sizes::add);
        arguments.sorts().stream()
                .map(Sorts::typeIn)
                .filter(Objects::nonNull)
                .forEach(type -> sizes.addAll(type.openSizes()));
        return sizes;
    }

    @Override
    public boolean needsCounting() {
        return !openSizes().isEmpty()
                || (projection().isEmpty() || resolved.hasSet) && counted().isPresent();
    }

    private Optional<Projection> project() {
        Consumer<Diagnostic> problems = expander.problemsFrom(site);
        Budget budget = expander.projectionBudget();
        boolean hasRightBuffer = bufferSpan().isEmpty() || buffer() > 0;
        return ProtocolExpansion.graphOf(expander, this, problems)
                .filter(graph -> hasRightBuffer && expander.isWellFormed(declaration))
                .flatMap(graph -> isLocal()
                        ? Optional.of(Projector.unchecked(graph, budget))
                        : Projector.project(graph, budget, problems))
                .filter(views -> buffer() == 0 || Overtaking.isSafe(views, buffer(), budget, problems));
    }

    @Override
    public String name() {
        return declaration.getName();
    }

    @Override
    public String packageName() {
        return Structure.packageOf(declaration);
    }

    @Override
    public List<String> arguments() {
        return arguments.texts();
    }

    @Override
    public String documentation() {
        String own = Locations.documentationOf(declaration);
        return own.isEmpty() && resolved != this ? resolved.documentation() : own;
    }

    @Override
    public Span span() {
        return Locations.nameOf(declaration);
    }

    @Override
    public boolean isLocal() {
        return declaration instanceof LocalType;
    }

    @Override
    public Set<String> unreliable() {
        return resolved.declaration instanceof Protocol protocol
                ? protocol.getRoles().stream()
                        .filter(Role::isUnreliable)
                        .map(Role::getName)
                        .collect(Collectors.toCollection(LinkedHashSet::new))
                : Set.of();
    }

    @Override
    public int buffer() {
        if (resolved != this) {
            return resolved.buffer();
        } else if (buffer == null) {
            buffer = 0;
            declaredBuffer()
                    .ifPresent(line -> expander.attempt(site, () -> buffer = Capacities.of(line, statics(), expander)));
        }
        return buffer;
    }

    @Override
    public Optional<Span> bufferSpan() {
        return declaredBuffer().map(Locations::of);
    }

    private Optional<Buffer> declaredBuffer() {
        return Optional.ofNullable(resolved.declaration instanceof Protocol protocol ? protocol.getBuffer() : null);
    }

    @Override
    public TypeName resolved() {
        return resolved;
    }

    @Override
    public String toString() {
        return arguments.after(name());
    }
}
