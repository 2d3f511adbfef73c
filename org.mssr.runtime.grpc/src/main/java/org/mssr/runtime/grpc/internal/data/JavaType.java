package org.mssr.runtime.grpc.internal.data;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A type without variables or wildcards.
 *
 * @param arguments of an array, its component type
 */
record JavaType(Class<?> raw, List<JavaType> arguments) {
    static final JavaType ANY = of(Object.class);

    static JavaType of(Class<?> raw) {
        return raw.isArray() ? of(raw.componentType()).array() : new JavaType(raw, List.of());
    }

    JavaType array() {
        return new JavaType(raw.arrayType(), List.of(this));
    }

    JavaType argument(int position) {
        return position < arguments.size() ? arguments.get(position) : ANY;
    }

    /** A type that is written inside this one's declaration. */
    JavaType resolve(Type inner) {
        if (inner instanceof ParameterizedType generic) {
            return new JavaType(
                    (Class<?>) generic.getRawType(),
                    Arrays.stream(generic.getActualTypeArguments())
                            .map(this::resolve)
                            .toList());
        } else if (inner instanceof GenericArrayType array) {
            return resolve(array.getGenericComponentType()).array();
        } else if (inner instanceof WildcardType wildcard) {
            return resolve(wildcard.getUpperBounds()[0]);
        } else if (inner instanceof TypeVariable<?> variable) {
            int position = List.of(raw.getTypeParameters()).indexOf(variable);
            JavaType given = position < 0 ? ANY : argument(position);
            return given.equals(ANY) && variable.getBounds()[0] instanceof Class<?> bound ? of(bound) : given;
        }
        return of((Class<?>) inner);
    }

    /** A direct subclass, with the arguments that it has where it is a value of this type. */
    JavaType narrowedTo(Class<?> subclass) {
        Map<Type, JavaType> found = new HashMap<>();
        Stream.concat(Stream.ofNullable(subclass.getGenericSuperclass()), Stream.of(subclass.getGenericInterfaces()))
                .forEach(parent -> match(parent, found));
        return new JavaType(
                subclass,
                Arrays.stream(subclass.getTypeParameters())
                        .map(variable -> found.getOrDefault(variable, ANY))
                        .toList());
    }

    private void match(Type pattern, Map<Type, JavaType> found) {
        if (pattern instanceof TypeVariable<?>) {
            found.put(pattern, this);
        } else if (pattern instanceof ParameterizedType generic && generic.getRawType() == raw) {
            Type[] inner = generic.getActualTypeArguments();
            for (int position = 0; position < inner.length; position++) {
                argument(position).match(inner[position], found);
            }
        }
    }

    /** As a codec is registered: with qualified names, and no spaces. */
    @Override
    public String toString() {
        if (raw.isArray()) {
            return argument(0) + "[]";
        }
        return Objects.requireNonNullElse(raw.getCanonicalName(), raw.getName())
                + (arguments.isEmpty()
                        ? ""
                        : arguments.stream().map(JavaType::toString).collect(Collectors.joining(",", "<", ">")));
    }
}
