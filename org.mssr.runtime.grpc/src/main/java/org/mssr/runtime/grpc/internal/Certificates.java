package org.mssr.runtime.grpc.internal;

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

    static boolean allow(SSLSession connection, String session, String role) {
        String exact = role.replace('[', '/').replace("]", "");
        String family = role.replaceFirst("\\[.*", "/*");
        // A host that knows no binding compares the whole text too, and so refuses a bound name.
        String binding = "?session=" + session;
        List<String> fitting = List.of(exact, family, exact + binding, family + binding);
        try {
            X509Certificate certificate = (X509Certificate) connection.getPeerCertificates()[0];
            for (List<?> name :
                    Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.<List<?>>of())) {
                URI uri = URI_NAME.equals(name.get(0)) ? new URI((String) name.get(1)) : null;
                if (uri != null && "mssr".equals(uri.getScheme()) && fitting.contains(uri.getSchemeSpecificPart())) {
                    return true;
                }
            }
            return false;
        } catch (SSLPeerUnverifiedException | CertificateParsingException | URISyntaxException unusable) {
            return false;
        }
    }
}
