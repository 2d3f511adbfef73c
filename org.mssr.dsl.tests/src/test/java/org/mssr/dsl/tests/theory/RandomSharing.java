package org.mssr.dsl.tests.theory;

/** Members that share the locks and channels of {@code std.sync}, or that hand sessions to each other. */
final class RandomSharing {
    private RandomSharing() {}

    private static String system(String sessions, String threads, String member) {
        return "system Main {\n  " + PlantedFaults.IN_SYSTEM + sessions + "\n  par { " + threads
                + "for (i in 1..N) { { " + PlantedFaults.IN_MEMBER + member + "} } " + PlantedFaults.IN_PAR + "}\n}\n";
    }

    private static String repeated(String body, String call, Dice dice) {
        return dice.pick(body, body, body + call, "either { " + body + call + "} or { } ");
    }

    static String locks(Dice dice) {
        String kind = dice.pick("Mutex", "Mutex", "ReaderFirst", "WriterFirst");
        String type = "Mutex".equals(kind) ? kind : kind + "RwLock";
        String sessions = "new a: " + type + "<N>; ";
        String servers = kind + "Server<N>(a[Server], 0); ";
        if (dice.oneIn(2)) {
            String body = repeated(guarded(kind, "a", "", dice), "Use<me>(a); ", dice);
            return "process Use<me>(a) { " + body + "}\n" + system(sessions, servers, "Use<i>(a[User[i]]); ");
        }
        String body = guarded(kind, "a", guarded("Mutex", "b", "", dice), dice);
        if (dice.slips(2)) {
            body = "either { " + body + "} or { " + guarded("Mutex", "b", guarded(kind, "a", "", dice), dice) + "} ";
        }
        return "process Use<me>(a, b) { " + repeated(body, "Use<me>(a, b); ", dice) + "}\n"
                + system(
                        sessions + "new b: Mutex<N>; ",
                        servers + "MutexServer<N>(b[Server], 0); ",
                        "Use<i>(a[User[i]], b[User[i]]); ");
    }

    private static String guarded(String kind, String lock, String inside, Dice dice) {
        String verb = "Mutex".equals(kind) ? "Lock" : dice.pick("Read", "Write");
        boolean stores = !"Read".equals(verb) && dice.oneIn(4) || dice.slips(25);
        String held = inside
                + (stores ? "Store(#, " + dice.pick("1", "me") + "); " : "")
                + (dice.slips(10) ? dice.pick("end; ", verb + "(#); ") : "Unlock(#); ");
        String text = dice.oneIn(4)
                ? "Try" + verb + "(#); choice { #[Server] ? ok { " + held + "} "
                        + (dice.slips(5) ? "" : "#[Server] ? would_block; ") + "} "
                : verb + "(#); " + held;
        return text.replace("#", lock);
    }

    static String channel(Dice dice) {
        String kind = dice.oneIn(4) ? "Channel" : "SyncChannel";
        String statics = "<N, " + dice.between("Channel".equals(kind) ? 2 : 0, 4) + ">";
        String sessions = "new q: " + kind + statics + "; ";
        String sends =
                dice.repeat(1, dice.oneIn(4) ? 2 : 1, () -> "Send(q[Tx[i]], " + dice.pick("1", "1", "i") + "); ");
        String receiver = dice.slips(2)
                ? dice.repeat(0, 2, () -> "Recv(q[Rx]); ")
                : dice.pick(
                        "PrintAll(q[Rx]); ",
                        "Recv(q[Rx]); Drop(q[Rx]); ",
                        "for (j in 1..N) { Recv(q[Rx]); } Drop(q[Rx]); ");
        String member = sends + (dice.slips(5) ? "" : "Drop(q[Tx[i]]); ");
        if (dice.slips(2)) {
            // Nothing is received until all have sent, so the capacity bounds the size.
            sessions += "new sent; ";
            member += "sent[M[i]][Hub] ! done; ";
            receiver = "sent[Hub][M[1..N]] ? done; PrintAll(q[Rx]); ";
        } else if (dice.oneIn(5)) {
            member = "new h: JoinHandle; par { JoinServer(h[Server]); Join(h[Parent]); { " + member
                    + "Finish(h[Child], 0); } } ";
        }
        return system(sessions, kind + "Server" + statics + "(q[Server]); { " + receiver + "} ", member);
    }

    /** Each member gets a session of its own with the hub. Either of them opens it. */
    static String delegation(Dice dice) {
        boolean memberOpens = !dice.oneIn(3);
        boolean isTyped = !dice.oneIn(4);
        String tell = "t[Asker] ? question(x); t[Asker] ! answer(x); ";
        String ask = "#[Teller] ! question(" + dice.pick("1", "me") + "); #[Teller] ? answer(y); ";
        String again = dice.slips(12) ? "c[Hub] ! open" + (memberOpens ? "(p[Asker]); " : "; ") : "";
        String serve = dice.pick("Tell(#); Lead(c); ", "par { Tell(#); Lead(c); } ");
        String open = "new p" + (isTyped ? ": Private; " : "; ");
        String member = memberOpens
                ? open + "c[Hub] ! open(p[Teller]); " + again + ask.replace("#", "p[Asker]")
                : "c[Hub] ! open; c[Hub] ? line(p); " + again + ask.replace("#", "p");
        String branch = memberOpens
                ? "c[M[i]] ? open(t) { " + (dice.slips(2) ? holding(dice) : serve.replace("#", "t")) + "} "
                : "c[M[i]] ? open { " + open + "c[M[i]] ! line(p[Asker]); " + serve.replace("#", "p[Teller]") + "} ";
        String start = dice.oneIn(4)
                ? "new d; par { d[Boss][Deputy] ! take(s[M[i]]); { d[Deputy][Boss] ? take(e); Play<i>(e); } } "
                : "Play<i>(s[M[i]]); ";
        return "protocol Private { roles Asker, Teller; Asker -> Teller: question(int); Teller -> Asker: answer(int); }\n"
                + "protocol P {\n  roles Hub, M[1..N]" + PlantedFaults.IN_ROLES
                + ";\n  rec Serve { exists { for (i in 1..N) { "
                + (memberOpens
                        ? "M[i] -> Hub: open(Private[Teller]) { "
                        : "M[i] -> Hub: open { Hub -> M[i]: line(Private[Asker]); ")
                + PlantedFaults.IN_PROTOCOL + "} } } continue Serve; }\n}\n"
                + "process Tell(t) { " + tell + "}\nservice Lead(c) { exists { for (i in 1..N) { " + branch + "} } }\n"
                + "process Play<me>(c) { " + member + "}\n"
                + system(isTyped ? "new s: P; " : "new s; ", "Lead(s[Hub]); ", start);
    }

    /** The hub answers only once a second member has come. */
    private static String holding(Dice dice) {
        String wait = "exists { for (j in 1..N) { c[M[j]] ? open(u) { Tell(u); Tell(t); Lead(c); } } } ";
        return dice.oneIn(4) ? wait : "if (1..N == {i}) { Tell(t); Lead(c); } else { " + wait + "} ";
    }
}
