package org.mssr.dsl.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES =
            new ClassFileImporter().importPackages("org.mssr.dsl.internal", "org.mssr.runtime");

    @Test
    void theStagesAfterExpansionUseNoEmfGuiceOrInputAndOutput() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..syntax", "..names", "..expansion", "..analysis", "..output")
                .and()
                .doNotHaveFullyQualifiedName("org.mssr.runtime.Recording")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.eclipse.emf..",
                        "org.mssr.dsl.mssr..",
                        "com.google.inject..",
                        "java.nio.file..",
                        "java.io..",
                        "java.net..")
                .check(CLASSES);
    }

    @Test
    void dataFlowsOneWay() {
        slices().matching("org.mssr.dsl.internal.(*)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theRuntimeNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage("org.mssr.runtime..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", "jdk.jfr", "org.mssr.runtime..")
                .check(CLASSES);
    }
}
