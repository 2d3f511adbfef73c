package org.mssr.dsl.internal.exploration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mssr.dsl.internal.graphs.IntList;

/** The states that a search has seen, numbered from 0. A state is a sorted array of ints, packed into a few bytes. */
final class StateStore {
    private static final int PAGE_BITS = 20;
    private static final int PAGE = 1 << PAGE_BITS;

    private final List<byte[]> pages = new ArrayList<>();
    private long[] starts = new long[64];
    private final IntList hashes = new IntList();
    private int[] table = new int[256];
    private byte[] packed = new byte[64];
    private long used;

    int size() {
        return hashes.size();
    }

    long bytes() {
        return used;
    }

    /** A state that is new gets the next number. */
    int numberOf(int[] state, int length) {
        int hash = length;
        for (int i = 0; i < length; i++) {
            hash = (hash ^ state[i]) * 0x9E3779B1;
            hash ^= hash >>> 15;
        }
        int bytes = pack(state, length);
        int slot = hash & table.length - 1;
        for (; table[slot] != 0; slot = slot + 1 & table.length - 1) {
            if (hashes.get(table[slot] - 1) == hash && holds(table[slot] - 1, bytes)) {
                return table[slot] - 1;
            }
        }
        append(bytes);
        hashes.add(hash);
        table[slot] = size();
        if (size() * 2L > table.length) {
            grow();
        }
        return size() - 1;
    }

    /** The gaps between neighbours are small, and each takes seven bits a byte. */
    private int pack(int[] state, int length) {
        if (packed.length < 5 * length) {
            packed = new byte[10 * length];
        }
        int bytes = 0;
        for (int i = 0; i < length; i++) {
            int gap = state[i] - (i == 0 ? 0 : state[i - 1]);
            for (; gap > 0x7F; gap >>>= 7) {
                packed[bytes++] = (byte) (gap | 0x80);
            }
            packed[bytes++] = (byte) gap;
        }
        return bytes;
    }

    private byte byteAt(long offset) {
        return pages.get((int) (offset >>> PAGE_BITS))[(int) offset & PAGE - 1];
    }

    private boolean holds(int number, int bytes) {
        long start = starts[number];
        boolean isSame = starts[number + 1] - start == bytes;
        for (int i = 0; isSame && i < bytes; i++) {
            isSame = byteAt(start + i) == packed[i];
        }
        return isSame;
    }

    private void append(int bytes) {
        for (int i = 0; i < bytes; i++, used++) {
            if ((used & PAGE - 1) == 0) {
                pages.add(new byte[PAGE]);
            }
            pages.get(pages.size() - 1)[(int) used & PAGE - 1] = packed[i];
        }
        if (size() + 1 == starts.length) {
            starts = Arrays.copyOf(starts, starts.length + starts.length / 2);
        }
        starts[size() + 1] = used;
    }

    private void grow() {
        table = new int[table.length * 2];
        for (int number = 0; number < size(); number++) {
            int slot = hashes.get(number) & table.length - 1;
            while (table[slot] != 0) {
                slot = slot + 1 & table.length - 1;
            }
            table[slot] = number + 1;
        }
    }

    int[] get(int number) {
        int[] state = new int[(int) (starts[number + 1] - starts[number])];
        int length = 0;
        int value = 0;
        int shift = 0;
        for (long offset = starts[number]; offset < starts[number + 1]; offset++) {
            byte next = byteAt(offset);
            value += (next & 0x7F) << shift;
            shift = next < 0 ? shift + 7 : 0;
            if (next >= 0) {
                state[length++] = value;
            }
        }
        return length == state.length ? state : Arrays.copyOf(state, length);
    }
}
