package org.mssr.runtime.grpc.internal;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mssr.runtime.grpc.Codec;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;

/** Converts payloads by the sorts that the protocol gives them. Nothing on the wire ever names a class. */
public final class Payloads {
    private static final Map<String, Wire.Value.SortCase> BASIC = Map.of(
            "int",
            Wire.Value.SortCase.INTEGER,
            "bool",
            Wire.Value.SortCase.TRUTH,
            "real",
            Wire.Value.SortCase.REAL,
            "string",
            Wire.Value.SortCase.TEXT);

    private final Map<String, Codec<?>> codecs;
    private final Map<String, List<String>> sortLists = new ConcurrentHashMap<>();
    private final String protocol;

    /** Refuses a protocol that delegates. */
    Payloads(ProtocolTable table, Map<String, Codec<?>> codecs) {
        this.codecs = codecs;
        this.protocol = table.name();
        table.roles().stream().flatMap(Payloads::edgesOf).forEach(edge -> {
            if (sortsOf(edge).contains("endpoint")) {
                throw new IllegalArgumentException(
                        describe(edge) + " delegates an endpoint, which cannot leave its process");
            }
        });
    }

    private static Stream<Edge> edgesOf(Role role) {
        return role.states.stream().flatMap(state -> state.edges.stream());
    }

    private List<String> sortsOf(Edge edge) {
        return sortLists.computeIfAbsent(
                edge.sorts(),
                text -> Pattern.compile("[();]")
                        .splitAsStream(text)
                        .filter(one -> !one.isEmpty())
                        .toList());
    }

    private String describe(Edge edge) {
        return "`" + edge.route().label + "` in " + protocol;
    }

    /** Refuses a role that could not be played to its end. */
    void requireCodecs(Role role) {
        edgesOf(role)
                .forEach(edge -> sortWithoutCodec(edge).ifPresent(sort -> {
                    throw new IllegalArgumentException(describe(edge) + " needs a codec for "
                            + sort.replace("java:", "").replace(':', ' ') + "; give the host's builder one");
                }));
    }

    /** A keeper needs none for what it only passes on. */
    boolean hasCodecs(Edge edge) {
        return sortWithoutCodec(edge).isEmpty();
    }

    private Optional<String> sortWithoutCodec(Edge edge) {
        return sortsOf(edge).stream()
                .filter(sort -> !BASIC.containsKey(sort) && !codecs.containsKey(sort))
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
            Wire.Value.Builder out = Wire.Value.newBuilder();
            switch (sorts.get(position)) {
                case "int" -> out.setInteger((Long) value);
                case "bool" -> out.setTruth((Boolean) value);
                case "real" -> out.setReal((Double) value);
                case "string" -> out.setText(wellFormed((String) value));
                default ->
                    out.setEncoded(
                            ByteString.copyFrom(codec(sorts.get(position)).encode(value)));
            }
            values.add(out.build());
        }
        return values;
    }

    private static String wellFormed(String text) {
        if (text.codePoints().anyMatch(character -> Character.getType(character) == Character.SURROGATE)) {
            throw new IllegalArgumentException("a string with half a surrogate pair would not arrive as it is");
        }
        return text;
    }

    // The generated code passes only values of the type that the codec is filed under.
    @SuppressWarnings("unchecked")
    private Codec<Object> codec(String sort) {
        return (Codec<Object>) codecs.get(sort);
    }

    /** Whether decoding these may run a user's code. */
    static boolean needCodec(List<Wire.Value> values) {
        return values.stream().anyMatch(Wire.Value::hasEncoded);
    }

    private static String sent(Edge edge) {
        return "sent `" + edge.route().label + "` with ";
    }

    /** All that can be checked without a codec. */
    void check(Edge edge, List<Wire.Value> values) throws Violation {
        if (!values.stream()
                .map(Wire.Value::getSortCase)
                .toList()
                .equals(sortsOf(edge).stream()
                        .map(sort -> BASIC.getOrDefault(sort, Wire.Value.SortCase.ENCODED))
                        .toList())) {
            throw new Violation(sent(edge) + "another payload than " + edge.sorts());
        }
    }

    Object[] decode(Edge edge, List<Wire.Value> values) throws Violation {
        check(edge, values);
        List<String> sorts = sortsOf(edge);
        Object[] payload = new Object[sorts.size()];
        try {
            for (int position = 0; position < payload.length; position++) {
                Wire.Value value = values.get(position);
                payload[position] = switch (value.getSortCase()) {
                    case INTEGER -> (Object) value.getInteger();
                    case TRUTH -> value.getTruth();
                    case REAL -> (Object) value.getReal();
                    case TEXT -> value.getText();
                    default ->
                        Objects.requireNonNull(
                                codec(sorts.get(position))
                                        .decode(value.getEncoded().toByteArray()),
                                "it returned null");
                };
            }
        } catch (IOException | RuntimeException | Error rejected) {
            throw new Violation(
                    sent(edge) + "bytes that its codec rejects (" + Violation.tamed(rejected.toString()) + ")");
        }
        return payload;
    }
}
