package org.mssr.maven.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.DependencyResolutionResult;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.graph.Dependency;
import org.mssr.dsl.internal.names.Dependencies;

/**
 * Finds the dependencies that have sources to import. It does not let Maven resolve them for the goal, because that
 * fails an early phase like {@code validate} wherever a module of the same build has not been compiled yet.
 */
record Modules(MavenSession session, ProjectDependenciesResolver resolver) {
    private static final Set<String> SCOPES = Set.of("compile", "provided", "system");

    /** Their jars, or their folders of classes. */
    List<Path> of(MavenProject project) throws IOException {
        DefaultDependencyResolutionRequest request =
                new DefaultDependencyResolutionRequest(project, session.getRepositorySession());
        List<Path> candidates = new ArrayList<>();
        request.setResolutionFilter((node, parents) -> {
            Dependency dependency = node.getDependency();
            if (dependency == null || !SCOPES.contains(dependency.getScope())) {
                return false;
            }
            Optional<MavenProject> sibling = siblingFor(dependency.getArtifact());
            sibling.ifPresent(module -> candidates.add(Path.of(module.getBuild().getOutputDirectory())));
            return sibling.isEmpty();
        });
        for (Dependency dependency : resolve(request).getResolvedDependencies()) {
            File file = dependency.getArtifact().getFile();
            candidates.add(file.toPath());
        }
        List<Path> modules = new ArrayList<>();
        for (Path candidate : candidates.stream().distinct().toList()) {
            if (hasSources(candidate)) {
                modules.add(candidate);
            }
        }
        return modules;
    }

    /** What is missing or damaged is the compiler's to report, or shows as an unknown import. */
    private DependencyResolutionResult resolve(DefaultDependencyResolutionRequest request) {
        try {
            return resolver.resolve(request);
        } catch (DependencyResolutionException partial) {
            return partial.getResult();
        }
    }

    private static boolean hasSources(Path module) throws IOException {
        try {
            return Dependencies.isBuilt(module) && !Dependencies.read(module).isEmpty();
        } catch (FileSystemException unreadable) {
            return false;
        }
    }

    private Optional<MavenProject> siblingFor(Artifact artifact) {
        return session.getProjects().stream()
                .filter(module -> module.getGroupId().equals(artifact.getGroupId())
                        && module.getArtifactId().equals(artifact.getArtifactId())
                        && module.getVersion().equals(artifact.getBaseVersion())
                        && artifact.getClassifier().isEmpty())
                .findFirst();
    }
}
