package org.mssr.dsl.internal.syntax;

import com.google.common.base.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Limit;

/** Reads text in the encodings that editors save. */
public final class TextDecoding {
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final int SAMPLE = 1024;

    /** No encoding needs more bytes for a character. */
    private static final int WIDEST_CHARACTER = 4;

    /** A file's text without a byte-order mark, and how to write it back as it was. */
    public record Decoded(String text, Charset charset, boolean hasMark) {
        public byte[] encode(String newText) {
            return (hasMark ? BYTE_ORDER_MARK + newText : newText).getBytes(charset);
        }
    }

    private TextDecoding() {}

    /** Reads only a little more than the limit on a file's size, which is enough to show that it is exceeded. */
    public static Decoded read(InputStream input) throws IOException {
        long enough = (Math.min(Limit.FILE_SIZE.configured(), Integer.MAX_VALUE / 8) + 2) * WIDEST_CHARACTER;
        return decode(input.readNBytes((int) enough));
    }

    public static Decoded read(Path file) throws IOException {
        try (InputStream input = Files.newInputStream(file)) {
            return read(input);
        }
    }

    public static Decoded decode(byte[] bytes) {
        Charset charset = charsetOf(bytes);
        String text = new String(bytes, charset);
        boolean hasMark = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK;
        return new Decoded(hasMark ? text.substring(1) : text, charset, hasMark);
    }

    private static Charset charsetOf(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        } else if (startsWith(bytes, 0xFF, 0xFE) || isMostlyZero(bytes, 1) && !isMostlyZero(bytes, 0)) {
            return StandardCharsets.UTF_16LE;
        } else if (startsWith(bytes, 0xFE, 0xFF) || isMostlyZero(bytes, 0) && !isMostlyZero(bytes, 1)) {
            return StandardCharsets.UTF_16BE;
        }
        return startsWith(bytes, 0xEF, 0xBB, 0xBF) || Utf8.isWellFormed(bytes)
                ? StandardCharsets.UTF_8
                : Charset.forName("windows-1252");
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        return bytes.length >= mark.length && IntStream.range(0, mark.length).allMatch(i -> bytes[i] == (byte) mark[i]);
    }

    /** In UTF-16, every other byte of ASCII text is zero. */
    private static boolean isMostlyZero(byte[] bytes, int parity) {
        int pairs = Math.min(bytes.length, SAMPLE) / 2;
        return IntStream.range(0, pairs)
                                .filter(pair -> bytes[2 * pair + parity] == 0)
                                .count()
                        * 4
                > pairs;
    }
}
