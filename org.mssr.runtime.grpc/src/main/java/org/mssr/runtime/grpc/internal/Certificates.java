package org.mssr.runtime.grpc.internal;

import io.grpc.Attributes;
import io.grpc.Grpc;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/** Reads from a peer's certificate which roles it may play, and in which sessions. TLS has verified the chain already. */
final class Certificates {
    private static final Integer URI_NAME = 6;

    private Certificates() {}

    /** Null without TLS. */
    static X509Certificate of(Attributes connection) {
        SSLSession secured = connection.get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
        try {
            return secured == null ? null : (X509Certificate) secured.getPeerCertificates()[0];
        } catch (SSLPeerUnverifiedException anonymous) {
            return null;
        }
    }

    static boolean allow(X509Certificate certificate, String session, String role) {
        String exact = role.replace('[', '/').replace("]", "");
        String family = role.replaceFirst("\\[.*", "/*");
        // A host that knows no binding compares the whole text too, and so refuses a bound name.
        String binding = "?session=" + session;
        List<String> fitting = List.of(exact, family, exact + binding, family + binding);
        try {
            for (List<?> name :
                    Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.<List<?>>of())) {
                URI uri = URI_NAME.equals(name.get(0)) ? new URI((String) name.get(1)) : null;
                if (uri != null && "mssr".equals(uri.getScheme()) && fitting.contains(uri.getSchemeSpecificPart())) {
                    return true;
                }
            }
            return false;
        } catch (CertificateParsingException | URISyntaxException unusable) {
            return false;
        }
    }
}
