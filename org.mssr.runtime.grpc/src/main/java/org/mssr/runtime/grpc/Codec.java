package org.mssr.runtime.grpc;

import java.io.IOException;

/**
 * Turns the values of one payload type into bytes and back. It has to be safe to share between threads.
 *
 * @param <T> the payload type
 */
public interface Codec<T> {
    /** If this throws, so does the send, which has then sent nothing. */
    byte[] encode(T value);

    /**
     * The bytes are a peer's, so trust nothing about them. If this throws, the peer has failed. It runs on a thread of
     * the host's, where it holds up no other sender.
     */
    T decode(byte[] bytes) throws IOException;
}
