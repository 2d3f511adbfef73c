package org.mssr.dsl.internal.expansion;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.mssr.Binary;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.NumberLiteral;
import org.mssr.dsl.mssr.Print;

/** The numbers that may bound a static. They only say how far counting is worth trying. */
final class Bounds {
    private Bounds() {}

    /** Those in a declaration and in all that it mentions, but for data and the ends of ranges. */
    static IntStream of(Declaration declaration) {
        return new OpenSizes(Locations.of(declaration).source())
                .closureOf(List.of(declaration)).stream()
                        .flatMap(one -> EcoreUtil2.getAllContentsOfType(one, Expression.class).stream())
                        .map(Bounds::textOf)
                        .map(Ints::tryParse)
                        .filter(Objects::nonNull)
                        .mapToInt(Integer::intValue);
    }

    private static String textOf(Expression expression) {
        EObject whole = expression;
        while (whole.eContainer() instanceof Expression outer) {
            if (outer instanceof Binary range && range.getOperator().equals("..")) {
                return "";
            }
            whole = outer;
        }
        boolean isData = whole.eContainer() instanceof ChannelAction
                || whole.eContainer() instanceof Print
                || whole.eContainingFeature() == MssrPackage.Literals.CALL__ARGUMENTS;
        return expression instanceof NumberLiteral number && !isData ? number.getText() : "";
    }
}
