package org.mssr.dsl.internal.expansion;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.projection.Projector;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.mssr.LocalType;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.RoleReference;
import org.mssr.dsl.mssr.SessionType;

/** A protocol or a local type, for one choice of its statics. Its roles and views are worked out when first needed. */
final class TypeInstance implements TypeName {
    private final Expander expander;
    private final SessionType declaration;
    private final List<Object> arguments;
    private final Span site;
    private final TypeInstance resolved;
    private Set<RoleId> roles;
    private Optional<Projection> projection = Optional.empty();
    private boolean isStarted;

    /** {@code template} is what an instance declaration stands for, and otherwise null. */
    TypeInstance(Expander expander, SessionType declaration, List<Object> arguments, TypeInstance template, Span site) {
        this.expander = expander;
        this.declaration = declaration;
        this.arguments = arguments;
        this.site = site;
        this.resolved = template == null ? this : template.resolved;
    }

    SessionType declaration() {
        return declaration;
    }

    Env statics() {
        return declaration instanceof Protocol protocol ? Env.EMPTY.with(protocol.getStatics(), arguments) : Env.EMPTY;
    }

    Set<RoleId> roles() {
        if (resolved != this) {
            return resolved.roles();
        }
        if (roles == null) {
            roles = Set.of();
            expander.attempt(site, () -> roles = declaredRoles());
        }
        if (roles.isEmpty()) {
            throw Failure.known();
        }
        return roles;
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
            IntSet indices = expander.expressions.set(role.getIndices(), env);
            long largest = Limit.FAMILY.configured();
            if (indices.size() > largest - all.size()) {
                throw new Failure(Limit.FAMILY.exceeded(Locations.of(role), "`" + role.getName() + "`", largest));
            }
            expander.spend(indices.size() / 10);
            indices.forEach(index -> all.add(Expressions.member(role.getName(), index, env.at(role))));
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
        if (!isStarted) {
            isStarted = true;
            expander.attempt(site, this::project);
        }
        return projection;
    }

    private void project() {
        Consumer<Diagnostic> problems = expander.problemsFrom(site);
        Optional<ProtocolGraph> graph = ProtocolExpansion.graphOf(expander, this, problems);
        if (graph.isPresent() && expander.isWellFormed(declaration)) {
            Budget budget = expander.projectionBudget();
            projection = isLocal()
                    ? Optional.of(Projector.unchecked(graph.get(), budget))
                    : Projector.project(graph.get(), budget, problems);
        }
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
        return arguments.stream().map(String::valueOf).toList();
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
    public TypeName resolved() {
        return resolved;
    }

    @Override
    public String toString() {
        return Expander.instanceName(name(), arguments);
    }
}
