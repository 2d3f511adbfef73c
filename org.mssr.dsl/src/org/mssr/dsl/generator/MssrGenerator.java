package org.mssr.dsl.generator;

import com.google.inject.Inject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.generator.AbstractGenerator;
import org.eclipse.xtext.generator.IFileSystemAccess2;
import org.eclipse.xtext.generator.IGeneratorContext;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Generates one file's endpoints for Xtext's own builders, such as the stock xtext-maven-plugin. */
public class MssrGenerator extends AbstractGenerator {
    @Inject
    private Analyser analyser;

    @Override
    public void doGenerate(Resource input, IFileSystemAccess2 output, IGeneratorContext context) {
        FileAnalysis analysis = analyser.analyse((MssrResource) input, Settings.standard(() -> {}));
        if (analysis.canGenerate()) {
            Endpoints.generator(problem -> {
                        throw new IllegalArgumentException(new TextReport(Source::uri).render(problem));
                    })
                    .generate(analysis.types())
                    .forEach(output::generateFile);
        }
    }
}
