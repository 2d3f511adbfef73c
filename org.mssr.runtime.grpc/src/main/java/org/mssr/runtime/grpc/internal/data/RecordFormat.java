package org.mssr.runtime.grpc.internal.data;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** A record travels as its components by name, so that its two ends may differ. Its canonical constructor rebuilds it. */
final class RecordFormat implements Format {
    private record Component(int position, Format format, MethodHandle accessor, boolean isPrimitive) {}

    private static final MethodType ACCESSOR = MethodType.genericMethodType(1);

    private final JavaType type;
    private final Map<String, Component> components = new LinkedHashMap<>();
    private final MethodHandle constructor;

    /** It has no components until {@link #complete}, since they may lead back to it. */
    RecordFormat(JavaType type, Origin origin) {
        Class<?>[] parameters = Arrays.stream(type.raw().getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new);
        this.type = type;
        try {
            this.constructor = origin.open(type.raw().getDeclaredConstructor(parameters))
                    .asFixedArity()
                    .asSpreader(Object[].class, parameters.length)
                    .asType(ACCESSOR);
        } catch (NoSuchMethodException stripped) {
            throw new Unsendable(type + " has no canonical constructor; " + Unsendable.codecFor(type.raw()));
        }
    }

    void complete(Formats formats, Origin origin) {
        for (RecordComponent component : type.raw().getRecordComponents()) {
            Format format;
            try {
                format = formats.of(type.resolve(component.getGenericType()));
            } catch (Unsendable inner) {
                throw formats.within(nameOf(component.getName()), inner);
            }
            components.put(
                    component.getName(),
                    new Component(
                            components.size(),
                            format,
                            origin.open(component.getAccessor()).asType(ACCESSOR),
                            component.getType().isPrimitive()));
        }
    }

    private String nameOf(String component) {
        return type.raw().getSimpleName() + "." + component;
    }

    private static Object call(MethodHandle handle, Object argument) throws IOException {
        try {
            return handle.invokeExact(argument);
        } catch (Throwable thrown) {
            Throwables.throwIfUnchecked(thrown);
            throw new IOException(thrown);
        }
    }

    @Override
    public void write(Object value, DataWriter out) throws IOException {
        out.begin(Tag.RECORD);
        for (Map.Entry<String, Component> component : components.entrySet()) {
            out.text(component.getKey());
            out.value(component.getValue().format, call(component.getValue().accessor, value));
        }
        out.end(Tag.RECORD);
    }

    @Override
    public Object read(DataReader in) throws IOException {
        Object[] values = new Object[components.size()];
        boolean[] isSent = new boolean[values.length];
        String unknown = null;
        in.begin(Tag.RECORD);
        while (!in.isAtEnd(Tag.RECORD)) {
            String name = in.text();
            Component component = components.get(name);
            if (component == null) {
                unknown = name;
                in.skipValue();
            } else {
                values[component.position] = read(name, component, in);
                isSent[component.position] = true;
            }
        }
        for (Map.Entry<String, Component> component : components.entrySet()) {
            if (!isSent[component.getValue().position]) {
                values[component.getValue().position] = absent(component.getKey(), unknown);
            }
        }
        return call(constructor, values);
    }

    private Object read(String name, Component component, DataReader in) throws IOException {
        try {
            return component.isPrimitive ? component.format.read(in) : in.value(component.format);
        } catch (Misfit inner) {
            throw inner;
        } catch (IOException | RuntimeException unfit) {
            throw new Misfit(nameOf(name) + ": " + DataType.describe(unfit));
        }
    }

    /** One that is missing beside one that is unknown has probably been renamed, and its value must not get lost. */
    private Object absent(String name, String unknown) throws Misfit {
        Object empty = components.get(name).format.whenAbsent();
        if (unknown != null) {
            throw new Misfit(nameOf(name) + " is missing, and the sender has `" + unknown + "` instead");
        } else if (empty == null) {
            throw new Misfit(nameOf(name) + " is missing; a new component has to be an Optional or a collection");
        }
        return empty;
    }

    /** Names the innermost component at fault. */
    private static final class Misfit extends IOException {
        private static final long serialVersionUID = 1L;

        Misfit(String message) {
            super(message);
        }
    }
}
