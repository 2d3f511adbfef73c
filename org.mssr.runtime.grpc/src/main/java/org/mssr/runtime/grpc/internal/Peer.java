package org.mssr.runtime.grpc.internal;

import java.security.cert.X509Certificate;
import org.mssr.runtime.internal.ProtocolTable;

/**
 * What a handshake has shown of the other end.
 *
 * @param table its version of the protocol, unless the session has a keeper
 * @param certificate null without TLS
 */
record Peer(Wire.Hello hello, ProtocolTable table, X509Certificate certificate) {}
