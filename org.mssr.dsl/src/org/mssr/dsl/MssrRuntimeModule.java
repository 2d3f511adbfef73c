package org.mssr.dsl;

import org.eclipse.xtext.conversion.IValueConverterService;
import org.eclipse.xtext.naming.IQualifiedNameProvider;
import org.eclipse.xtext.parser.IParser;
import org.eclipse.xtext.resource.XtextResource;
import org.mssr.dsl.internal.names.MssrQualifiedNames;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.MssrValueConverters;
import org.mssr.dsl.internal.syntax.RepairingParser;

/** Binds what MSSR does differently from Xtext's defaults. */
public class MssrRuntimeModule extends AbstractMssrRuntimeModule {
    @Override
    public Class<? extends IParser> bindIParser() {
        return RepairingParser.class;
    }

    @Override
    public Class<? extends XtextResource> bindXtextResource() {
        return MssrResource.class;
    }

    @Override
    public Class<? extends IValueConverterService> bindIValueConverterService() {
        return MssrValueConverters.class;
    }

    @Override
    public Class<? extends IQualifiedNameProvider> bindIQualifiedNameProvider() {
        return MssrQualifiedNames.class;
    }
}
