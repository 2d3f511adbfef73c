package org.mssr.dsl.tests.theory;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Writes one small random program twice: as the body of a Rust function, and as a system. */
final class RandomRust {
    /** The same code in both languages. */
    record Code(String rust, String mssr) {
        static final Code NONE = new Code("", "");

        Code then(Code next) {
            return new Code(rust + next.rust, mssr + next.mssr);
        }

        /** Puts parts into the places marked {@code %s}. */
        Code around(Code... parts) {
            return new Code(
                    rust.formatted(Arrays.stream(parts).map(Code::rust).toArray()),
                    mssr.formatted(Arrays.stream(parts).map(Code::mssr).toArray()));
        }
    }

    private enum Primitive {
        LOCKS,
        CONDVAR,
        BARRIER,
        ONCE,
        CHANNEL
    }

    private final Dice dice;
    private final int threads;
    private final List<Primitive> used;

    /** Negative for an unbounded channel. */
    private final int capacity;

    private final Set<String> held = new HashSet<>();
    private int thread;

    private RandomRust(Dice dice) {
        this.dice = dice;
        this.threads = dice.between(2, 3);
        this.capacity = dice.between(-1, 2);
        List<Primitive> likely = Lists.newArrayList(Primitive.values());
        likely.addAll(List.of(Primitive.CHANNEL, Primitive.CHANNEL, Primitive.CONDVAR));
        this.used = List.of(dice.pick(likely), dice.pick(likely));
    }

    static Code any(Random random) {
        return new RandomRust(new Dice(random, false)).program();
    }

    private Code program() {
        Code spawned = Code.NONE;
        for (thread = 1; thread <= threads; thread++) {
            Code body = block(2).then(statement(2));
            String half = thread == 1 ? "rx" : "tx";
            Code whole = new Code(
                    "{ " + (thread == 1 ? "" : "let tx = tx.clone(); ") + "s.spawn(move || { %s drop(" + half
                            + "); }); } ",
                    "{ %s Drop(" + half() + "); } ");
            spawned = spawned.then(whole.around(body));
        }
        String shape = "<" + (threads - 1) + ", 1, " + (capacity < 0 ? 3 : capacity) + ">";
        String kind = capacity < 0 ? "Unbounded" : "Bounded";
        String servers = """
                import std.sync.*;
                system Main {
                  new a: Mutex<#>; new b: Mutex<#>; new v: Condvar<#>; new w: Barrier<#, 2>; new o: Once<#>; new c: %sChannel%s;
                  par {
                    MutexServer<#>(a[Server], 0); MutexServer<#>(b[Server], 0); CondvarServer<#>(v[Server]);
                    BarrierServer<#, 2>(w[Server]); OnceServer<#>(o[Server]); %sServer%s(c[Server]);
                """;
        return new Code(
                        "let (a, b, v, w, o) = (&Mutex::new(0), &Mutex::new(0), &Condvar::new(), &Barrier::new(2), &Once::new()); "
                                + "let (tx, rx) = mpsc::"
                                + (capacity < 0 ? "channel::<i32>()" : "sync_channel::<i32>(" + capacity + ")")
                                + "; thread::scope(move |s| { %s drop(tx); });",
                        servers.formatted(kind, shape, kind, shape).replace("#", "" + threads) + "%s } }")
                .around(spawned);
    }

    private String half() {
        return thread == 1 ? "c[Rx[1]]" : "c[Tx[" + (thread - 1) + "]]";
    }

    /** In the model, {@code @} stands for this thread's user, and {@code $} for its half of the channel. */
    private Code code(String rust, String mssr, Code... parts) {
        return new Code(
                        "pause(); " + rust + " ",
                        mssr.replace("@", "[User[" + thread + "]]").replace("$", half()) + " ")
                .around(parts);
    }

    private Code block(int depth) {
        Code block = Code.NONE;
        for (int count = depth == 0 ? 0 : dice.between(0, depth); count > 0; count--) {
            block = block.then(statement(depth));
        }
        return block;
    }

    private Code holding(String resource, int depth) {
        held.add(resource);
        Code block = block(depth);
        held.remove(resource);
        return block;
    }

    private Code statement(int depth) {
        return switch (dice.pick(used)) {
            case LOCKS -> lock(dice.pick("a", "b"), depth - 1);
            case CONDVAR -> held.contains("a") ? notification() : condition(depth - 1);
            case BARRIER -> code("w.wait();", "BarrierWait(w@);");
            case ONCE ->
                held.contains("o")
                        ? Code.NONE
                        : code(
                                "o.call_once(|| { %s });",
                                "CallOnce(o@); choice { o@[Server] ? run { %s Complete(o@); } o@[Server] ? skip; }",
                                holding("o", depth - 1));
            case CHANNEL -> thread == 1 ? receive(depth - 1) : send(depth - 1);
        };
    }

    private Code lock(String mutex, int depth) {
        String user = mutex + "@";
        if (held.contains(mutex)) {
            return Code.NONE;
        } else if (dice.oneIn(3)) {
            return code(
                    "match " + mutex + ".try_lock() { Ok(_guard) => { %s } Err(_) => { %s } };",
                    "TryLock(" + user + "); choice { " + user + "[Server] ? ok { %s Unlock(" + user + "); } " + user
                            + "[Server] ? would_block { %s } }",
                    holding(mutex, depth),
                    block(depth));
        }
        return code(
                "{ let _guard = " + mutex + ".lock().unwrap(); %s }",
                "Lock(" + user + "); %s Unlock(" + user + ");",
                holding(mutex, depth));
    }

    private Code notification() {
        return dice.oneIn(2) ? code("v.notify_one();", "NotifyOne(v@);") : code("v.notify_all();", "NotifyAll(v@);");
    }

    private Code condition(int depth) {
        return switch (dice.between(0, 7)) {
            case 0 -> code("drop(v.wait(a.lock().unwrap()));", "Lock(a@); Wait(v@, a@); a@[Server] ? ok; Unlock(a@);");
            case 1, 2 ->
                code("drop(v.wait_while(a.lock().unwrap(), |n| *n != 1));", "WaitUntil(v@, a@, 1); Unlock(a@);");
            case 3 ->
                code(
                        "if { let late = v.wait_timeout(a.lock().unwrap(), SOON).unwrap().1.timed_out(); late } { %s }",
                        "Lock(a@); WaitTimeout(v@, a@); choice { v@[Server] ? woken { Lock(a@); Unlock(a@); }"
                                + " v@[Server] ? timed_out { Lock(a@); Unlock(a@); %s } }",
                        block(depth));
            default ->
                code("*a.lock().unwrap() = 1;", "Lock(a@); Store(a@, 1); Unlock(a@);")
                        .then(notification());
        };
    }

    private Code send(int depth) {
        return capacity >= 0 && dice.oneIn(2)
                ? code(
                        "match tx.try_send(1) { Ok(_) => { %s } Err(mpsc::TrySendError::Full(_)) => { %s } Err(_) => {} };",
                        "TrySend($, 1); choice { $[Server] ? ok { %s } $[Server] ? full { %s } $[Server] ? disconnected; }",
                        block(depth),
                        block(depth))
                : code("let _ = tx.send(1);", "Send($, 1);");
    }

    private Code receive(int depth) {
        boolean isTimed = dice.oneIn(2);
        return switch (dice.between(0, 3)) {
            case 0 -> code("for _ in &rx {}", "PrintAll($);");
            case 1 -> code("let _ = rx.recv();", "Recv($);");
            default ->
                code(
                        "match rx." + (isTimed ? "recv_timeout(SOON)" : "try_recv()") + " { Ok(_) => { %s } Err(mpsc::"
                                + (isTimed ? "RecvTimeoutError::Timeout" : "TryRecvError::Empty")
                                + ") => { %s } Err(_) => {} };",
                        (isTimed ? "RecvTimeout" : "TryRecv") + "($); choice { $[Server] ? value { %s } $[Server] ? "
                                + (isTimed ? "timed_out" : "empty") + " { %s } $[Server] ? disconnected; }",
                        block(depth),
                        block(depth));
        };
    }
}
