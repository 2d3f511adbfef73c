package org.mssr.runtime.grpc.internal;

import com.google.common.base.Utf8;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.mssr.runtime.internal.Compatibility;
import org.mssr.runtime.internal.Difference;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Version;

/** What this process tells its peers of a session, and whether it can work with what they tell. */
final class Terms {
    private static final int MOST_VERDICTS = 64;

    /** By how much two hellos without their tables may differ. */
    private static final int SLACK_BYTES = 512;

    /** Of one peer's table: the table itself, or why the two roles cannot meet. */
    private record Verdict(ProtocolTable table, String objection) {}

    private final Layout layout;
    private final ProtocolTable table;
    private final Wire.Hello own;
    private final Set<InetSocketAddress> wantTable = ConcurrentHashMap.newKeySet();
    private final Cache<List<Object>, Verdict> verdicts =
            CacheBuilder.newBuilder().maximumSize(MOST_VERDICTS).softValues().build();

    Terms(Layout layout, Settings settings) {
        this.layout = layout;
        this.table = layout.table;
        String released = table.inVersion1();
        Wire.Hello.Builder hello = Wire.Hello.newBuilder()
                .setSession(layout.session)
                .setProtocol(table.name())
                .setFingerprint(sha256(released == null ? layout.text : released))
                .setDigest(sha256(layout.text))
                .setTableLength(Utf8.encodedLength(layout.text))
                .setKept(!table.isPlain())
                .setBuffer(table.buffer())
                .setMaxFrameBytes(settings.maxFrameBytes())
                .setPatienceMillis(settings.patienceMillis());
        table.roles().stream()
                .filter(role -> role.size() != null)
                .forEach(
                        role -> hello.putSizes(role.name, layout.isUnbounded(role) ? 0 : layout.sizes.of(role.size())));
        this.own = hello.build();
    }

    private static ByteString sha256(String text) {
        return ByteString.copyFrom(
                Hashing.sha256().hashString(text, StandardCharsets.UTF_8).asBytes());
    }

    /** A table can be large, so it goes only to those who have asked for it. */
    Wire.Frame call(Player from, Player to, InetSocketAddress callee) {
        return hello(from, to, wantTable.contains(callee));
    }

    Wire.Frame answer(Player from, Player to, Wire.Hello caller) {
        return hello(from, to, differsFrom(caller) && !own.getKept());
    }

    Wire.Frame hello(Player from, Player to, boolean withTable) {
        return Wire.Frame.newBuilder()
                .setHello(own.toBuilder()
                        .setFrom(from.toString())
                        .setTo(to.toString())
                        .setTable(withTable ? layout.text : ""))
                .build();
    }

    void sendTableTo(InetSocketAddress callee) {
        wantTable.add(callee);
    }

    /** A host of the first release has no digest, and cannot send its table. */
    private boolean differsFrom(Wire.Hello hello) {
        return !hello.getDigest().isEmpty() && !hello.getDigest().equals(own.getDigest());
    }

    boolean needsTableOf(Wire.Hello hello) {
        return differsFrom(hello) && hello.getTable().isEmpty();
    }

    /** Otherwise gRPC would end the call without saying what to change. */
    void requireRoomForTables(Wire.Hello call) throws Violation {
        requireFit(call);
        long hello = call.getSerializedSize() + SLACK_BYTES;
        if (hello + call.getTableLength() > own.getMaxFrameBytes()
                || !own.getKept() && hello + own.getTableLength() > call.getMaxFrameBytes()) {
            throw mismatch(
                    call,
                    "; to compare them, both hosts need a maxMessageBytes of at least "
                            + (hello + Math.max(call.getTableLength(), own.getTableLength())));
        }
    }

    /** For a callee: returns the caller's table if the two can meet. The violation is a whole clause. */
    ProtocolTable admit(Wire.Hello call) throws Violation {
        requireFit(call);
        return differsFrom(call) ? tableIn(call, true) : table;
    }

    /** The same for a caller. The callee has compared the versions, and each step is still checked against this one. */
    ProtocolTable accept(Wire.Hello answer, Player callee, Player caller) throws Violation {
        if (!answer.getFrom().equals(callee.toString())
                || !caller.isAny() && !answer.getTo().equals(caller.toString())) {
            throw new Violation(
                    "it answered as " + Violation.tamed(answer.getFrom()) + " to " + Violation.tamed(answer.getTo()));
        }
        requireFit(answer.toBuilder().setTo(caller.toString()).build());
        return differsFrom(answer) && !own.getKept() ? tableIn(answer, false) : table;
    }

    private void requireFit(Wire.Hello hello) throws Violation {
        if (hello.getBuffer() != own.getBuffer()) {
            throw mismatch(hello, ", with " + buffer(hello) + " and " + buffer(own) + "; every process needs the same");
        } else if (!differsFrom(hello) && !hello.getFingerprint().equals(own.getFingerprint())) {
            throw mismatch(
                    hello, hello.getDigest().isEmpty() ? "; a host of the first release needs the same one" : "");
        } else if (hello.getKept() != own.getKept()) {
            throw mismatch(hello, ", and only one of them has an open size, a set or an unreliable role");
        }
        for (Role role : table.roles()) {
            requireSameSize(role, hello);
        }
    }

    private static String buffer(Wire.Hello hello) {
        return hello.getBuffer() == 0 ? "no buffer" : "`buffer " + hello.getBuffer() + "`";
    }

    /** A newcomer that was opened without a size takes the keeper's. */
    private void requireSameSize(Role family, Wire.Hello hello) throws Violation {
        Integer ours = own.getSizesMap().get(family.name);
        Integer theirs = hello.getSizesMap().get(family.name);
        if (ours == null
                || theirs == null
                || ours.equals(theirs)
                || theirs == 0 && hello.getFrom().equals(family + "[*]")
                || ours == 0 && hello.getTo().equals(family + "[*]")) {
            return;
        }
        throw new Violation("the sizes differ: " + Violation.tamed(hello.getFrom()) + " has " + size(family, theirs)
                + ", and " + Violation.tamed(hello.getTo()) + " has " + size(family, ours)
                + "; open the session with the same size in every process");
    }

    private static String size(Role family, int value) {
        return value == 0
                ? "no value for " + family.size().name()
                : family.size().name() + " = " + value;
    }

    private ProtocolTable tableIn(Wire.Hello hello, boolean compares) throws Violation {
        List<Object> key = List.of(sha256(hello.getTable()), viewOf(hello.getFrom()), viewOf(hello.getTo()), compares);
        Verdict verdict = verdicts.getIfPresent(key);
        if (verdict == null) {
            verdict = judge(hello, compares);
            verdicts.put(key, verdict);
        }
        if (verdict.objection != null) {
            throw mismatch(hello, ": " + Violation.sentence(verdict.objection));
        }
        return verdict.table;
    }

    /** The members of a counted family share a view. */
    private String viewOf(String name) {
        Player player = Player.named(name, table);
        return player == null ? Violation.tamed(name) : player.role().name;
    }

    private Verdict judge(Wire.Hello hello, boolean compares) {
        String peer = viewOf(hello.getFrom());
        String self = viewOf(hello.getTo());
        Version theirs;
        try {
            theirs = Version.ofPeer(peer + "'s version", hello.getTable());
        } catch (IllegalArgumentException malformed) {
            return new Verdict(null, malformed.getMessage());
        }
        Version ours = new Version(self + "'s version", table);
        Optional<Difference> difference;
        if (!compares) {
            difference = Optional.empty();
        } else if (!own.getKept()) {
            difference = Compatibility.ofPeers(peer, theirs, self, ours);
        } else if (layout.plays(layout.keeper())) {
            difference = Compatibility.of(peer, theirs, ours);
        } else {
            difference = Compatibility.of(self, ours, theirs);
        }
        if (difference.isPresent() || own.getKept()) {
            return new Verdict(table, difference.map(Difference::toString).orElse(null));
        }
        boolean isPlain = theirs.table().isPlain()
                && Stream.of(peer, self).map(theirs.table()::role).allMatch(Terms::canBeFollowed);
        return new Verdict(theirs.table(), isPlain ? null : "its table has no plain views of " + peer + " and " + self);
    }

    /** A link looks states up by their components. */
    private static boolean canBeFollowed(Role view) {
        return view != null
                && view.states.stream().allMatch(state -> state.component >= 0 && state.component < view.states.size());
    }

    private Violation mismatch(Wire.Hello hello, String detail) {
        return new Violation("the protocols differ: " + Violation.tamed(hello.getFrom()) + " has " + describe(hello)
                + ", and " + Violation.tamed(hello.getTo()) + " has " + describe(own) + detail);
    }

    private static String describe(Wire.Hello hello) {
        ByteString hash = hello.getFingerprint();
        return Violation.tamed(hello.getProtocol()) + " #"
                + HexFormat.of()
                        .formatHex(hash.substring(0, Math.min(4, hash.size())).toByteArray());
    }
}
