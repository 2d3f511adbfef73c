package org.mssr.dsl.internal.analysis;

import com.google.inject.Provider;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.antlr.runtime.Token;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.Grammar;
import org.eclipse.xtext.IGrammarAccess;
import org.eclipse.xtext.XtextPackage;
import org.eclipse.xtext.conversion.IValueConverterService;
import org.eclipse.xtext.linking.ILinker;
import org.eclipse.xtext.linking.ILinkingService;
import org.eclipse.xtext.linking.impl.DefaultLinkingService;
import org.eclipse.xtext.linking.impl.ImportedNamesAdapter;
import org.eclipse.xtext.linking.impl.LinkingHelper;
import org.eclipse.xtext.linking.lazy.LazyLinker;
import org.eclipse.xtext.linking.lazy.LazyURIEncoder;
import org.eclipse.xtext.naming.IQualifiedNameConverter;
import org.eclipse.xtext.naming.IQualifiedNameProvider;
import org.eclipse.xtext.nodemodel.impl.NodeModelBuilder;
import org.eclipse.xtext.parser.DefaultEcoreElementFactory;
import org.eclipse.xtext.parser.IAstFactory;
import org.eclipse.xtext.parser.IParser;
import org.eclipse.xtext.parser.ITokenToStringConverter;
import org.eclipse.xtext.parser.antlr.AntlrTokenToStringConverter;
import org.eclipse.xtext.parser.antlr.ISyntaxErrorMessageProvider;
import org.eclipse.xtext.parser.antlr.ITokenDefProvider;
import org.eclipse.xtext.parser.antlr.IUnorderedGroupHelper;
import org.eclipse.xtext.parser.antlr.SyntaxErrorMessageProvider;
import org.eclipse.xtext.resource.DefaultFragmentProvider;
import org.eclipse.xtext.resource.IDefaultResourceDescriptionStrategy;
import org.eclipse.xtext.resource.IFragmentProvider;
import org.eclipse.xtext.resource.IResourceDescription;
import org.eclipse.xtext.resource.IResourceServiceProvider;
import org.eclipse.xtext.resource.ParseResultWrapper;
import org.eclipse.xtext.resource.XtextResourceFactory;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.eclipse.xtext.resource.impl.BinaryGrammarResourceFactoryImpl;
import org.eclipse.xtext.resource.impl.DefaultResourceDescriptionManager;
import org.eclipse.xtext.resource.impl.DefaultResourceDescriptionStrategy;
import org.eclipse.xtext.resource.impl.DefaultResourceServiceProvider;
import org.eclipse.xtext.resource.impl.ResourceDescriptionsProvider;
import org.eclipse.xtext.resource.impl.ResourceServiceProviderRegistryImpl;
import org.eclipse.xtext.resource.impl.ResourceSetBasedResourceDescriptions;
import org.eclipse.xtext.scoping.IScopeProvider;
import org.eclipse.xtext.service.GrammarProvider;
import org.eclipse.xtext.service.OperationCanceledManager;
import org.eclipse.xtext.util.EcoreGenericsUtil;
import org.eclipse.xtext.util.IResourceScopeCache;
import org.eclipse.xtext.util.OnChangeEvictingCache;
import org.mssr.dsl.internal.names.MssrQualifiedNames;
import org.mssr.dsl.internal.names.Names;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.MssrValueConverters;
import org.mssr.dsl.internal.syntax.RepairingParser;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.parser.antlr.internal.InternalMssrParser;
import org.mssr.dsl.services.MssrGrammarAccess;

/**
 * The services that parsing, linking and checking need: the classes that {@link org.mssr.dsl.MssrRuntimeModule} binds, put
 * together without Guice. That would first read the annotations of all of Xtext, which takes longer than checking most files.
 */
final class CheckingServices {
    private static final String EXTENSION = "mssr";
    private static final String GRAMMAR = "/org/mssr/dsl/Mssr.xtextbin";

    private final Map<Class<?>, Object> services = new HashMap<>();

    /** Providers all have one type, so they go by the name of their field. */
    private final Map<String, Provider<?>> providers = Map.of(
            "nodeModelBuilder", NodeModelBuilder::new,
            "unorderedGroupHelper", IUnorderedGroupHelper.Null::new,
            "importedNamesAdapterProvider", ImportedNamesAdapter::new,
            "resourceDescriptions", () -> inject(new ResourceSetBasedResourceDescriptions()));

    CheckingServices() {
        bindParsing();
        bindLinking();
        bind(Analyser.class, new Analyser());
        services.values().forEach(this::inject);
    }

    private void bindParsing() {
        bind(IGrammarAccess.class, bind(MssrGrammarAccess.class, grammar()));
        RepairingParser parser = bind(IParser.class, new RepairingParser());
        parser.learnTokens(bind(ITokenDefProvider.class, tokens()));
        bind(IAstFactory.class, new DefaultEcoreElementFactory());
        bind(ITokenToStringConverter.class, new AntlrTokenToStringConverter());
        bind(IValueConverterService.class, new MssrValueConverters());
        bind(ISyntaxErrorMessageProvider.class, new SyntaxErrorMessageProvider());
        bind(ParseResultWrapper.class, new ParseResultWrapper());
    }

    private void bindLinking() {
        bind(ILinker.class, new LazyLinker());
        bind(ILinkingService.class, new DefaultLinkingService());
        bind(LinkingHelper.class, new LinkingHelper());
        bind(LazyURIEncoder.class, new LazyURIEncoder());
        bind(EcoreGenericsUtil.class, new EcoreGenericsUtil());
        bind(IFragmentProvider.class, new DefaultFragmentProvider());
        bind(OperationCanceledManager.class, new OperationCanceledManager());
        bind(IResourceScopeCache.class, bind(OnChangeEvictingCache.class, new OnChangeEvictingCache()));
        IScopeProvider scopes = bind(Names.class, new Names())::scope;
        bind(IScopeProvider.class, scopes);
        bind(IQualifiedNameProvider.class, new MssrQualifiedNames());
        bind(IQualifiedNameConverter.class, new IQualifiedNameConverter.DefaultImpl());
        bind(ResourceDescriptionsProvider.class, new ResourceDescriptionsProvider());
        bind(IResourceDescription.Manager.class, new DefaultResourceDescriptionManager());
        bind(IDefaultResourceDescriptionStrategy.class, new DefaultResourceDescriptionStrategy());
        bind(IResourceServiceProvider.Registry.class, new ResourceServiceProviderRegistryImpl())
                .getExtensionToFactoryMap()
                .put(EXTENSION, bind(IResourceServiceProvider.class, new DefaultResourceServiceProvider()));
    }

    /** Xtext's own provider goes through a URL connection, and resolves references that parsing never follows. */
    private static MssrGrammarAccess grammar() {
        XtextResourceSet resources = new XtextResourceSet();
        for (EPackage used : List.of(XtextPackage.eINSTANCE, MssrPackage.eINSTANCE)) {
            resources.getPackageRegistry().put(used.getNsURI(), used);
        }
        Resource file = new BinaryGrammarResourceFactoryImpl().createResource(URI.createURI("classpath:" + GRAMMAR));
        resources.getResources().add(file);
        try (InputStream bytes = MssrGrammarAccess.class.getResourceAsStream(GRAMMAR)) {
            file.load(new BufferedInputStream(bytes), null);
        } catch (IOException broken) {
            throw new UncheckedIOException(broken);
        }
        return new MssrGrammarAccess(new GrammarProvider(null, null) {
            @Override
            public Grammar getGrammar(Object requestor) {
                return (Grammar) file.getContents().get(0);
            }
        });
    }

    /** The parser holds what Xtext would read from its file of tokens. */
    private static ITokenDefProvider tokens() {
        Map<Integer, String> names = new HashMap<>();
        for (int type = Token.MIN_TOKEN_TYPE; type < InternalMssrParser.tokenNames.length; type++) {
            names.put(type, InternalMssrParser.tokenNames[type]);
        }
        return () -> names;
    }

    Analyser analyser() {
        return (Analyser) services.get(Analyser.class);
    }

    XtextResourceSet newResourceSet() {
        XtextResourceSet resources = new XtextResourceSet();
        resources
                .getResourceFactoryRegistry()
                .getExtensionToFactoryMap()
                .put(EXTENSION, new XtextResourceFactory(() -> inject(new MssrResource())));
        return resources;
    }

    private <T, S extends T> S bind(Class<T> type, S service) {
        services.put(type, service);
        return service;
    }

    /** Sets each field for which there is a service. Xtext has no setters for many of them. */
    private <T> T inject(T target) {
        for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                Object service = field.getType() == Provider.class
                        ? providers.get(field.getName())
                        : services.get(field.getType());
                if (service != null && (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0) {
                    set(field, target, service);
                }
            }
        }
        return target;
    }

    private static void set(Field field, Object target, Object service) {
        try {
            field.setAccessible(true);
            field.set(target, service);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
