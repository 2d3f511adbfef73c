package org.mssr.runtime.grpc.internal;

import io.grpc.ChannelCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host's PEM files. */
public record TlsFiles(File certificateChain, File privateKey, File authorities) {
    private static final Map<String, String> SIGNATURES = Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA");

    /** gRPC would parse the files only at the first call, and try the key only in a handshake. */
    void check() throws IOException {
        for (File certificates : new File[] {certificateChain, authorities}) {
            require(
                    certificates,
                    "PEM certificate",
                    () -> SslContextBuilder.forClient().trustManager(certificates));
        }
        require(
                privateKey,
                "unencrypted PKCS #8 key; `openssl pkcs8 -topk8 -nocrypt -in FILE` converts other keys",
                () -> SslContextBuilder.forClient().keyManager(certificateChain, privateKey));
        if (isKeyOfAnother()) {
            throw new IOException(privateKey + " is not the key of the first certificate in " + certificateChain);
        }
    }

    private static void require(File file, String content, Runnable parse) throws IOException {
        if (!file.canRead() || file.isDirectory()) {
            throw new IOException(file + " is no file that can be read");
        }
        try {
            parse.run();
        } catch (IllegalArgumentException unusable) {
            throw new IOException(file + " holds no " + content, unusable);
        }
    }

    /** False where it cannot tell, as for a rare kind of key. The handshake then decides. */
    private boolean isKeyOfAnother() throws IOException {
        try {
            byte[] key = firstBlock(privateKey, "PRIVATE KEY");
            byte[] certificate = firstBlock(certificateChain, "CERTIFICATE");
            if (key.length == 0 || certificate.length == 0) {
                return false;
            }
            PublicKey certified = CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(certificate))
                    .getPublicKey();
            String kind = certified.getAlgorithm();
            if (!SIGNATURES.containsKey(kind)) {
                return false;
            }
            Signature signature = Signature.getInstance(SIGNATURES.get(kind));
            signature.initSign(KeyFactory.getInstance(kind).generatePrivate(new PKCS8EncodedKeySpec(key)));
            byte[] signed = signature.sign();
            signature.initVerify(certified);
            return !signature.verify(signed);
        } catch (GeneralSecurityException | IllegalArgumentException damagedOrOfAnotherKind) {
            return true;
        }
    }

    /** Empty if there is none. */
    private static byte[] firstBlock(File file, String label) throws IOException {
        Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END")
                .matcher(Files.readString(file.toPath(), StandardCharsets.ISO_8859_1));
        return block.find() ? Base64.getMimeDecoder().decode(block.group(1)) : new byte[0];
    }

    ChannelCredentials forCalling() throws IOException {
        return TlsChannelCredentials.newBuilder()
                .keyManager(certificateChain, privateKey)
                .trustManager(authorities)
                .build();
    }

    ServerCredentials forListening() throws IOException {
        return TlsServerCredentials.newBuilder()
                .keyManager(certificateChain, privateKey)
                .trustManager(authorities)
                .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
                .build();
    }
}
