package org.mssr.dsl.internal.syntax;

import com.google.inject.Singleton;
import java.text.Normalizer;
import java.util.Set;
import org.eclipse.xtext.conversion.IValueConverter;
import org.eclipse.xtext.conversion.IValueConverterService;
import org.eclipse.xtext.nodemodel.INode;

/** Keeps tokens as they are written, except that names which look the same are the same. */
@Singleton
public class MssrValueConverters implements IValueConverterService, IValueConverterService.Introspectable {
    private static final Set<String> NAMES = Set.of("ID", "Name", "Word", "QualifiedName");

    /** Editors differ in whether they store an accented letter as one character or two. */
    static String normalise(String name) {
        return Normalizer.normalize(name.replace(" ", ""), Normalizer.Form.NFC);
    }

    @Override
    public Object toValue(String text, String rule, INode node) {
        return text != null && NAMES.contains(rule.substring(rule.lastIndexOf('.') + 1)) ? normalise(text) : text;
    }

    @Override
    public String toString(Object value, String rule) {
        return String.valueOf(value);
    }

    @Override
    public IValueConverter<Object> getConverter(String rule) {
        return new IValueConverter<>() {
            @Override
            public Object toValue(String text, INode node) {
                return MssrValueConverters.this.toValue(text, rule, node);
            }

            @Override
            public String toString(Object value) {
                return String.valueOf(value);
            }
        };
    }
}
