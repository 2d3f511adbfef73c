package org.mssr.dsl.internal.expansion;

import java.util.List;
import java.util.stream.Stream;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Declaration;

/**
 * What a template is given.
 *
 * @param sorts one for each sort parameter, in the order of declaration
 * @param written those of them that differ from their defaults, as in {@code Item = string}
 */
record Arguments(List<Object> statics, List<Sort> sorts, List<String> written) {
    Env bind(Declaration template) {
        Env env = Env.EMPTY.with(Structure.staticsOf(template), statics);
        for (int i = 0; i < sorts.size(); i++) {
            env = env.withHidden(Structure.sortsOf(template).get(i), sorts.get(i));
        }
        return env;
    }

    List<String> texts() {
        return Stream.concat(statics.stream().map(String::valueOf), written.stream())
                .toList();
    }

    boolean isEmpty() {
        return statics.isEmpty() && written.isEmpty();
    }

    /** The name of the instance. */
    String after(String name) {
        return isEmpty() ? name : name + "<" + String.join(", ", texts()) + ">";
    }
}
