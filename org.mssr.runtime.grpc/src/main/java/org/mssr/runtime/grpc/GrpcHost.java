package org.mssr.runtime.grpc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import org.mssr.runtime.Endpoint;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.grpc.internal.Network;
import org.mssr.runtime.grpc.internal.Parcel;
import org.mssr.runtime.grpc.internal.Payloads;
import org.mssr.runtime.grpc.internal.Settings;
import org.mssr.runtime.grpc.internal.TlsFiles;

/**
 * This process's end of any number of sessions. It is safe to share between threads.
 *
 * <pre>{@code
 * try (GrpcHost host = GrpcHost.builder().start();
 *         var session = ShopSession.open(host.join("monday", "Buyer").peer("Seller", "localhost", 7000))) {
 *     session.buyer().sendPurchase();
 * }
 * }</pre>
 */
public final class GrpcHost implements AutoCloseable {
    private final Network network;

    private GrpcHost(Network network) {
        this.network = network;
    }

    /** Starts with a host that only calls others, on this machine. */
    public static Builder builder() {
        return new Builder();
    }

    /** The port that this host listens on, or -1 if it does not listen. */
    public int port() {
        return network.port();
    }

    /**
     * What to open a session with.
     *
     * @param session the name that all its processes give it
     * @param roles those that this process plays, like {@code Seller}, {@code Client[3]}, or {@code Client} for a family
     */
    public Join join(String session, String... roles) {
        return new Join(network, Objects.requireNonNull(session, "session"), List.of(roles), Map.of());
    }

    /**
     * Who sent the message that led to a state, as in {@code certificateOf(put.next())}. It is empty unless the message
     * came straight from its sender's process, over TLS. It holds even if the sender has left since.
     */
    public static Optional<X509Certificate> certificateOf(Endpoint next) {
        return Parcel.certificateOf(next, OptionalInt.empty());
    }

    /** The same for one member's part in a message from a set. */
    public static Optional<X509Certificate> certificateOf(Endpoint next, int index) {
        return Parcel.certificateOf(next, OptionalInt.of(index));
    }

    /** Closes its sessions, waits briefly for their last messages to leave, and stops listening. */
    @Override
    public void close() {
        network.close();
    }

    /** The settings of a host. */
    public static final class Builder {
        private final Map<String, Codec<?>> codecs = new HashMap<>();
        private InetSocketAddress address;
        private TlsFiles tls;
        private boolean allowsPlaintext;
        private int maxMessageBytes = 4 << 20;
        private int maxHandshakes = 1024;
        private int maxMembers = 16_384;
        private Duration failureTimeout = Duration.ofSeconds(10);
        private Duration joinTimeout = Duration.ofMinutes(1);

        private Builder() {}

        /** Listens on the loopback address. Port 0 picks a free one. */
        public Builder listen(int port) {
            return listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        }

        /** Any but a loopback address needs {@link #tls} or {@link #allowPlaintext}. */
        public Builder listen(InetSocketAddress where) {
            address = Objects.requireNonNull(where, "address");
            return this;
        }

        /**
         * Uses TLS in both directions. A certificate allows its holder to play the roles that it has as URIs among its
         * alternative names: {@code mssr:Seller}, {@code mssr:Client/3}, or {@code mssr:Client/*} for a family. With a
         * suffix, as in {@code mssr:Seller?session=monday}, such a name counts in that session only.
         *
         * @param certificateChain this host's, as PEM
         * @param privateKey its unencrypted PKCS #8 key, as PEM
         * @param authorities the certificates of those who may sign peers' certificates, as PEM
         */
        public Builder tls(Path certificateChain, Path privateKey, Path authorities) {
            tls = new TlsFiles(certificateChain.toFile(), privateKey.toFile(), authorities.toFile());
            return this;
        }

        /** Allows other addresses than loopback without TLS. Anyone who reaches them can then read along and play any role. */
        public Builder allowPlaintext() {
            allowsPlaintext = true;
            return this;
        }

        /**
         * For the given class, as a payload or inside one. Records, collections, protobuf messages and the like need
         * none. If they have one it is used, and then the peer needs it too.
         */
        public <T> Builder codec(Class<T> type, Codec<T> codec) {
            return codec(type.getCanonicalName(), codec);
        }

        /** For a generic type, spelt with qualified names, like {@code java.util.List<java.lang.String>}. */
        public Builder codec(String javaType, Codec<?> codec) {
            codecs.put(Payloads.JAVA + javaType.replace(" ", ""), Objects.requireNonNull(codec, "codec"));
            return this;
        }

        /** For a payload of the sort {@code <G>}, whose one value is the protocol. */
        public Builder codec(Protocol<?> protocol) {
            codecs.put("protocol:" + protocol.name(), Payloads.constant(protocol));
            return this;
        }

        /** The largest message that this host accepts. The default is 4 MiB, and the least is 4 KiB. */
        public Builder maxMessageBytes(int bytes) {
            if (bytes < Settings.SMALLEST_LIMIT) {
                throw new IllegalArgumentException("maxMessageBytes has to be at least " + Settings.SMALLEST_LIMIT);
            }
            maxMessageBytes = bytes;
            return this;
        }

        /** How many incoming calls may have yet to say hello. Further ones are refused at once. The default is 1,024. */
        public Builder maxHandshakes(int calls) {
            if (calls < 1) {
                throw new IllegalArgumentException("maxHandshakes has to be at least 1");
            }
            maxHandshakes = calls;
            return this;
        }

        /**
         * How many members of other processes a session without a size may have at a time. A further one's {@code join}
         * is refused at once. The default is 16,384.
         */
        public Builder maxMembers(int members) {
            if (members < 1) {
                throw new IllegalArgumentException("maxMembers has to be at least 1");
            }
            maxMembers = members;
            return this;
        }

        /** How long a peer's process may be silent before it has failed. A slow role is not silent. The default is 10 s. */
        public Builder failureTimeout(Duration timeout) {
            failureTimeout = checked(timeout);
            return this;
        }

        /** How long after a session is opened a peer may join it. One that has not is treated as gone. Members of a
         * session without a size may join at any time, and each tries for this long. The default is a minute. */
        public Builder joinTimeout(Duration timeout) {
            joinTimeout = checked(timeout);
            return this;
        }

        private static Duration checked(Duration timeout) {
            if (timeout.compareTo(Settings.SHORTEST_TIMEOUT) < 0) {
                throw new IllegalArgumentException(
                        "a timeout has to be at least " + Settings.SHORTEST_TIMEOUT.toMillis() + " ms");
            }
            return timeout;
        }

        /** Throws {@link IOException} if the port is taken or a TLS file cannot be read or does not hold what it should. */
        public GrpcHost start() throws IOException {
            return new GrpcHost(Network.start(new Settings(
                    address,
                    tls,
                    allowsPlaintext,
                    Map.copyOf(codecs),
                    maxMessageBytes,
                    maxHandshakes,
                    maxMembers,
                    TimeUnit.MILLISECONDS.convert(failureTimeout),
                    TimeUnit.MILLISECONDS.convert(joinTimeout))));
        }
    }
}
