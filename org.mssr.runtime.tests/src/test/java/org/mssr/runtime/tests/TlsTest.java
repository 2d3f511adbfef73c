package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import contract.pool.PoolSession;
import door.store.StoreSession;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import sizes.poll.PollSession;

class TlsTest extends HostTestCase {
    private static final String AUTHORITY = "authority";

    @TempDir
    Path folder;

    private KeyPair authority;
    private Path trusted;
    private GrpcHost server;

    @BeforeEach
    void startServer() throws Exception {
        authority = newKeys();
        trusted = certify(AUTHORITY, authority, authority);
        server = start(holding("mssr:Server", authority).listen(0));
        serve(PoolSession.open(server.join("s", "Server")));
    }

    private static KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256);
        return generator.generateKeyPair();
    }

    private Path certify(String name, KeyPair holder, KeyPair signer) throws Exception {
        Instant now = Instant.now();
        boolean isAuthority = name.equals(AUTHORITY);
        var certificate = new JcaX509v3CertificateBuilder(
                new X500Name("CN=" + AUTHORITY),
                BigInteger.ONE,
                Date.from(now.minusSeconds(600)),
                Date.from(now.plusSeconds(600)),
                new X500Name("CN=" + (isAuthority ? AUTHORITY : "peer")),
                holder.getPublic());
        certificate.addExtension(Extension.basicConstraints, true, new BasicConstraints(isAuthority));
        if (!isAuthority) {
            certificate.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(new GeneralName[] {
                new GeneralName(GeneralName.dNSName, "localhost"),
                new GeneralName(GeneralName.uniformResourceIdentifier, name)
            }));
        }
        return write(certificate.build(new JcaContentSignerBuilder("SHA256withECDSA").build(signer.getPrivate())));
    }

    private Path write(Object content) throws IOException {
        Path file = Files.createTempFile(folder, "tls", ".pem");
        try (JcaPEMWriter out = new JcaPEMWriter(Files.newBufferedWriter(file))) {
            out.writeObject(content);
        }
        return file;
    }

    private GrpcHost.Builder holding(String name, KeyPair signer) throws Exception {
        KeyPair keys = newKeys();
        return GrpcHost.builder()
                .tls(certify(name, keys, signer), write(new JcaPKCS8Generator(keys.getPrivate(), null)), trusted);
    }

    @Test
    void aPeerCannotSpeakAsAnotherRole() throws Exception {
        GrpcHost first = start(holding("mssr:Client/1", authority));
        assertThatThrownBy(() -> ask(first, "s", 2, server.port(), 5))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("certificate is not for Client[2]");
        assertThat(ask(first, "s", 1, server.port(), 5)).isEqualTo(-5);
        assertThat(ask(start(holding("mssr:Client/*", authority)), "s", 2, server.port(), 6))
                .isEqualTo(-6);
    }

    @Test
    void aCalleeCannotSpeakAsAnotherRoleEither() throws Exception {
        GrpcHost impostor = start(holding("mssr:Client/2", authority).listen(0));
        serve(PoolSession.open(impostor.join("s", "Server")));
        GrpcHost client = start(holding("mssr:Client/1", authority));
        assertThatThrownBy(() -> ask(client, "s", 1, impostor.port(), 5))
                .hasMessageContaining("Server cannot be trusted");
    }

    @Test
    void aCertificateCanBeBoundToASession() throws Exception {
        serve(PoolSession.open(server.join("other day", "Server")));
        GrpcHost client = start(holding("mssr:Client/*?session=other%20day", authority));
        assertThatThrownBy(() -> ask(client, "s", 1, server.port(), 5))
                .hasMessageContaining("certificate is not for Client[1] in this session");
        assertThat(ask(client, "other day", 1, server.port(), 5)).isEqualTo(-5);

        GrpcHost bound = start(holding("mssr:Server?session=s", authority).listen(0));
        serve(PoolSession.open(bound.join("s", "Server")));
        serve(PoolSession.open(bound.join("s2", "Server")));
        GrpcHost unbound = start(holding("mssr:Client/1", authority));
        assertThat(ask(unbound, "s", 1, bound.port(), 5)).isEqualTo(-5);
        assertThatThrownBy(() -> ask(unbound, "s2", 1, bound.port(), 5))
                .hasMessageContaining("Server cannot be trusted");
    }

    private static String holderOf(Optional<X509Certificate> certificate) throws GeneralSecurityException {
        return certificate.orElseThrow().getSubjectAlternativeNames().toString();
    }

    @Test
    void aHandlerLearnsWhoAMemberIsEvenAfterItHasLeft() throws Exception {
        var race = StoreSession.open(server.join("kv", "Server")).server();
        Join join = start(holding("mssr:Client/*?session=kv", authority)).join("kv", "Client");
        var client = StoreSession.open(join.peer("Server", "localhost", server.port()))
                .clients()
                .join();
        Future<?> left = threads.submit(() -> {
            client.sendGet("k").close();
            return null;
        });
        var get = (door.store.Clients.Get) race.receive();
        left.get();
        var next = get.next().sendMissing();
        assertThat(holderOf(GrpcHost.certificateOf(get.next()))).contains("mssr:Client/*?session=kv");
        assertThat(GrpcHost.certificateOf(next)).isEmpty();

        Join one = start(holding("mssr:Client/1", authority)).join("kv", "Client");
        assertThatThrownBy(StoreSession.open(one.peer("Server", "localhost", server.port()))
                        .clients()::join)
                .hasMessageContaining("certificate is not for Client[*]");
    }

    @Test
    void theSameHoldsForFixedRolesAndForSets() throws Exception {
        var race = PoolSession.open(server.join("fixed", "Server")).server();
        GrpcHost client = start(holding("mssr:Client/3", authority));
        threads.submit(() -> ask(client, "fixed", 3, server.port(), 5));
        assertThat(holderOf(GrpcHost.certificateOf(race.receiveAsk().next()))).contains("mssr:Client/3");

        GrpcHost chair = start(holding("mssr:Chair", authority).listen(0));
        var asking = PollSession.open(chair.join("s", "Chair"), 2).chair();
        for (int index : List.of(1, 2)) {
            Join join = start(holding("mssr:Voter/" + index, authority)).join("s", "Voter");
            var voter = PollSession.open(join.peer("Chair", "localhost", chair.port()), 2)
                    .voter(index);
            threads.submit(() -> voter.receiveMotion().next().sendBallot(0));
        }
        var counted = asking.sendMotionToAll("tea").receiveBallotFromAll().next();
        assertThat(holderOf(GrpcHost.certificateOf(counted, 2))).contains("mssr:Voter/2");
    }

    /** The join timeout is longer than the test's. */
    private void assertFailsAtOnce(GrpcHost.Builder caller, String name, int port, String cause) throws IOException {
        var join = start(caller.joinTimeout(Duration.ofHours(1))).join("s", "Client[1]");
        var client = PoolSession.open(join.peer("Server", name, port)).client(1);
        assertThatThrownBy(() -> client.sendAsk(1, Duration.ofSeconds(15)))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContainingAll("TLS has failed", cause);
    }

    @Test
    void aWrongHostNameIsToldAtOnce() throws Exception {
        assertFailsAtOnce(holding("mssr:Client/1", authority), "127.0.0.1", server.port(), "IP address 127.0.0.1");
    }

    @Test
    void soIsACalleeOfAnotherAuthority() throws Exception {
        int port = start(holding("mssr:Server", newKeys()).listen(0)).port();
        assertFailsAtOnce(holding("mssr:Client/1", authority), "localhost", port, "Signature");
    }

    @Test
    void soIsACalleeWithoutTls() throws Exception {
        assertFailsAtOnce(
                holding("mssr:Client/1", authority), "localhost", listening().port(), "not an SSL/TLS record");
    }

    @Test
    void soIsACalleeThatRejectsTheCaller() throws Exception {
        assertFailsAtOnce(holding("mssr:Client/1", newKeys()), "localhost", server.port(), "ALERT");
    }

    @Test
    void unusableFilesAreNamedAtTheStart() throws Exception {
        KeyPair keys = newKeys();
        Path chain = certify("mssr:Client/1", keys, authority);
        Path key = write(new JcaPKCS8Generator(keys.getPrivate(), null));
        Path another = write(new JcaPKCS8Generator(newKeys().getPrivate(), null));
        Path traditional = write(keys.getPrivate());
        Path missing = folder.resolve("missing.pem");
        assertUnusable(chain, traditional, trusted, traditional + " holds no unencrypted PKCS #8 key");
        assertUnusable(chain, chain, trusted, chain + " holds no unencrypted PKCS #8 key");
        assertUnusable(chain, another, trusted, another + " is not the key");
        Path damaged = Files.writeString(
                folder.resolve("damaged.pem"), Files.readString(key).replaceFirst("(?m)^(?!-)", "="));
        assertUnusable(chain, damaged, trusted, damaged.toString());
        assertUnusable(key, key, trusted, key + " holds no PEM certificate");
        assertUnusable(chain, key, another, another + " holds no PEM certificate");
        assertUnusable(chain, missing, trusted, missing + " is no file");
    }

    private void assertUnusable(Path chain, Path key, Path authorities, String complaint) {
        GrpcHost.Builder builder = GrpcHost.builder().tls(chain, key, authorities);
        assertThatThrownBy(() -> start(builder)).isInstanceOf(IOException.class).hasMessageContaining(complaint);
        assertThatThrownBy(() -> start(builder.listen(0)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void strangersDoNotGetIn() throws Exception {
        for (GrpcHost.Builder stranger : List.of(holding("mssr:Client/1", newKeys()), GrpcHost.builder())) {
            GrpcHost host = start(stranger.joinTimeout(Duration.ofSeconds(1)));
            assertThatThrownBy(() -> ask(host, "s", 1, server.port(), 5)).hasMessageContaining("Server has not joined");
        }
        assertThat(ask(start(holding("mssr:Client/1", authority)), "s", 1, server.port(), 5))
                .isEqualTo(-5);
    }
}
