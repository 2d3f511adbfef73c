package org.mssr.runtime.grpc.internal.data;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;

/** Finds and opens the classes that a protocol names, as its generated code would. */
public final class Origin {
    private final Lookup lookup;
    private final ClassLoader loader;
    private final List<String> prefixes;

    private Origin(Lookup lookup, ClassLoader loader, List<String> prefixes) {
        this.lookup = lookup;
        this.loader = loader;
        this.prefixes = prefixes;
    }

    /** The lookup is that of a generated session class. */
    public static Origin of(Lookup generated) {
        Class<?> session = generated.lookupClass();
        return new Origin(
                generated, session.getClassLoader(), List.of(session.getPackageName() + ".", "java.lang.", ""));
    }

    /** For generated code that gives no lookup. */
    public static Origin ofThisThread() {
        return new Origin(
                MethodHandles.lookup(),
                Objects.requireNonNullElse(
                        Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader()),
                List.of("java.lang.", ""));
    }

    /** Any dot may be the one before a nested class. */
    Class<?> find(String name) {
        for (String binary = name; ; ) {
            for (String prefix : prefixes) {
                Class<?> found = load(prefix + binary);
                if (found != null) {
                    return found;
                }
            }
            int dot = binary.lastIndexOf('.');
            if (dot < 0) {
                throw new Unsendable("the class " + name + " was not found; generate the protocol's Java again");
            }
            binary = binary.substring(0, dot) + "$" + binary.substring(dot + 1);
        }
    }

    private Class<?> load(String binaryName) {
        try {
            return Class.forName(binaryName, false, loader);
        } catch (ClassNotFoundException | NoClassDefFoundError absent) {
            // The second is what a file system that ignores case gives.
            return null;
        }
    }

    MethodHandle open(Executable member) {
        Class<?> owner = member.getDeclaringClass();
        try {
            Lookup opener =
                    member.trySetAccessible() ? MethodHandles.lookup() : MethodHandles.privateLookupIn(owner, lookup);
            return member instanceof Method method
                    ? opener.unreflect(method)
                    : opener.unreflectConstructor((Constructor<?>) member);
        } catch (IllegalAccessException closed) {
            throw new Unsendable(owner.getModule() + " hides " + owner.getCanonicalName() + "; add `opens "
                    + owner.getPackageName() + ";` to it, or " + Unsendable.codecFor(owner));
        }
    }
}
