package org.mssr.runtime.grpc.internal;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mssr.runtime.grpc.Codec;
import org.mssr.runtime.grpc.internal.Wire.Value.SortCase;
import org.mssr.runtime.grpc.internal.data.DataType;
import org.mssr.runtime.grpc.internal.data.Origin;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;

/** Converts payloads by the sorts that this process's protocol gives them. Nothing on the wire ever names a class. */
public final class Payloads {
    /** The prefix of a Java type's sort. */
    public static final String JAVA = "java:";

    private static final Map<String, SortCase> BASIC =
            Map.of("int", SortCase.INTEGER, "bool", SortCase.TRUTH, "real", SortCase.REAL, "string", SortCase.TEXT);
    private static final Pattern SEPARATOR = Pattern.compile("[();]");

    /** Each sort of the own table that is not basic is in one of these three. They do not change. */
    private final Map<String, Codec<Object>> codecs = new HashMap<>();

    private final Map<String, DataType> dataTypes = new HashMap<>();
    private final Map<String, String> refusals = new HashMap<>();

    private final Map<String, List<String>> sortLists = new ConcurrentHashMap<>();
    private final String protocol;

    /** Refuses a protocol that delegates. */
    Payloads(ProtocolTable table, Map<String, Codec<?>> registered, Origin origin) {
        this.protocol = table.name();
        table.roles().stream().flatMap(Payloads::edgesOf).forEach(edge -> {
            if (sortsOf(edge).contains("endpoint")) {
                throw new IllegalArgumentException(
                        describe(edge) + " delegates an endpoint, which cannot leave its process");
            }
        });
        sortLists.values().stream()
                .flatMap(List::stream)
                .distinct()
                .filter(sort -> !BASIC.containsKey(sort))
                .forEach(sort -> learn(sort, registered, origin));
    }

    private void learn(String sort, Map<String, Codec<?>> registered, Origin origin) {
        String name = sort.substring(sort.indexOf(':') + 1);
        if (registered.containsKey(sort)) {
            codecs.put(sort, untyped(registered.get(sort)));
        } else if (!sort.startsWith(JAVA)) {
            refusals.put(sort, "needs a codec for protocol " + name + "; give the host's builder its PROTOCOL");
        } else {
            try {
                DataType type = DataType.of(name, inner -> untyped(registered.get(JAVA + inner)), origin);
                if (type.codec() == null) {
                    dataTypes.put(sort, type);
                } else {
                    codecs.put(sort, type.codec());
                }
            } catch (IllegalArgumentException | TypeNotPresentException | LinkageError unsendable) {
                Object reason = unsendable instanceof IllegalArgumentException ? unsendable.getMessage() : unsendable;
                refusals.put(sort, "needs a codec for " + name + " or another type: " + reason);
            }
        }
    }

    // The generated code passes only values of the type that the codec is filed under.
    @SuppressWarnings("unchecked")
    private static Codec<Object> untyped(Codec<?> codec) {
        return (Codec<Object>) codec;
    }

    private static Stream<Edge> edgesOf(Role role) {
        return role.states.stream().flatMap(state -> state.edges.stream());
    }

    private List<String> sortsOf(Edge edge) {
        List<String> known = sortLists.get(edge.sorts());
        return known != null
                ? known
                : sortLists.computeIfAbsent(
                        edge.sorts(),
                        text -> SEPARATOR
                                .splitAsStream(text)
                                .filter(one -> !one.isEmpty())
                                .toList());
    }

    private String describe(Edge edge) {
        return "`" + edge.route().label + "` in " + protocol;
    }

    /** Refuses a role that could not be played to its end. */
    void requireSendable(Role role) {
        edgesOf(role)
                .forEach(edge -> refusalOf(edge).ifPresent(refusal -> {
                    throw new IllegalArgumentException(describe(edge) + " " + refusal);
                }));
    }

    /** A keeper need not be able to read what it only passes on. */
    boolean canRead(Edge edge) {
        return refusals.isEmpty() || refusalOf(edge).isEmpty();
    }

    private Optional<String> refusalOf(Edge edge) {
        return sortsOf(edge).stream()
                .map(refusals::get)
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** For a sort with one value. */
    public static Codec<Object> constant(Object value) {
        return new Codec<>() {
            @Override
            public byte[] encode(Object same) {
                return new byte[0];
            }

            @Override
            public Object decode(byte[] bytes) {
                return value;
            }
        };
    }

    List<Wire.Value> encode(Edge edge, Object[] payload) {
        List<String> sorts = sortsOf(edge);
        List<Wire.Value> values = new ArrayList<>(payload.length);
        for (int position = 0; position < payload.length; position++) {
            Object value = payload[position];
            String sort = sorts.get(position);
            Wire.Value.Builder out = Wire.Value.newBuilder();
            switch (sort) {
                case "int" -> out.setInteger((Long) value);
                case "bool" -> out.setTruth((Boolean) value);
                case "real" -> out.setReal((Double) value);
                case "string" -> out.setText(DataType.wellFormed((String) value));
                default -> {
                    if (codecs.containsKey(sort)) {
                        out.setEncoded(ByteString.copyFrom(codecs.get(sort).encode(value)));
                    } else {
                        out.setData(dataOf(edge, sort, value));
                    }
                }
            }
            values.add(out.build());
        }
        return values;
    }

    private ByteString dataOf(Edge edge, String sort, Object value) {
        try {
            return dataTypes.get(sort).encode(value);
        } catch (IllegalArgumentException unfit) {
            throw new IllegalArgumentException(
                    describe(edge) + " cannot carry this " + sort.substring(JAVA.length()) + ": " + unfit.getMessage(),
                    unfit);
        }
    }

    /** Whether decoding these may run a user's code, as codecs and the constructors of records are. */
    static boolean needCodec(List<Wire.Value> values) {
        for (Wire.Value value : values) {
            if (value.hasEncoded() || value.hasData()) {
                return true;
            }
        }
        return false;
    }

    private static String sent(Edge edge) {
        return "sent `" + edge.route().label + "` with ";
    }

    /** All that can be checked without a codec. */
    void check(Edge edge, List<Wire.Value> values) throws Violation {
        List<String> sorts = sortsOf(edge);
        boolean fits = sorts.size() == values.size();
        for (int position = 0; fits && position < sorts.size(); position++) {
            SortCase found = values.get(position).getSortCase();
            fits = BASIC.getOrDefault(sorts.get(position), SortCase.ENCODED)
                    == (found == SortCase.DATA ? SortCase.ENCODED : found);
        }
        if (!fits) {
            throw new Violation(sent(edge) + "another payload than " + edge.sorts());
        }
    }

    Object[] decode(Edge edge, List<Wire.Value> values) throws Violation {
        check(edge, values);
        Object[] payload = new Object[values.size()];
        for (int position = 0; position < payload.length; position++) {
            Wire.Value value = values.get(position);
            payload[position] = switch (value.getSortCase()) {
                case INTEGER -> (Object) value.getInteger();
                case TRUTH -> value.getTruth();
                case REAL -> (Object) value.getReal();
                case TEXT -> value.getText();
                default -> decode(edge, sortsOf(edge).get(position), value);
            };
        }
        return payload;
    }

    private Object decode(Edge edge, String sort, Wire.Value value) throws Violation {
        if (!(value.hasData() ? dataTypes : codecs).containsKey(sort)) {
            throw new Violation(sent(edge) + "a " + Violation.tamed(sort.replace(JAVA, ""))
                    + " for which only one of the two hosts has a codec");
        }
        try {
            return value.hasData()
                    ? dataTypes.get(sort).decode(value.getData())
                    : Objects.requireNonNull(
                            codecs.get(sort).decode(value.getEncoded().toByteArray()), "it returned null");
        } catch (IOException | RuntimeException | Error rejected) {
            throw new Violation(sent(edge)
                    + (value.hasData()
                            ? "what is no " + sort.substring(JAVA.length()) + " here ("
                                    + Violation.tamed(DataType.describe(rejected))
                            : "bytes that its codec rejects (" + Violation.tamed(rejected.toString()))
                    + ")");
        }
    }
}
