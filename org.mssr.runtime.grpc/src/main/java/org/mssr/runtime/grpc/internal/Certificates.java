package org.mssr.runtime.grpc.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/** Reads from a peer's certificate which roles it may play. TLS has verified the chain already. */
final class Certificates {
    private static final Integer URI_NAME = 6;

    private Certificates() {}

    static boolean allow(SSLSession session, String role) {
        String exact = role.replace('[', '/').replace("]", "");
        String family = role.replaceFirst("\\[.*", "/*");
        try {
            X509Certificate certificate = (X509Certificate) session.getPeerCertificates()[0];
            for (List<?> name :
                    Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.<List<?>>of())) {
                URI uri = URI_NAME.equals(name.get(0)) ? new URI((String) name.get(1)) : null;
                if (uri != null
                        && "mssr".equals(uri.getScheme())
                        && List.of(exact, family).contains(uri.getSchemeSpecificPart())) {
                    return true;
                }
            }
            return false;
        } catch (SSLPeerUnverifiedException | CertificateParsingException | URISyntaxException unusable) {
            return false;
        }
    }
}
