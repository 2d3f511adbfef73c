package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.tests.support.JavaCode;

/** Names that Java or a file system would stumble over. */
class JavaNamesTest {
    @TempDir
    Path folder;

    private List<String> fileNames() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }

    @Test
    void onlyTheFilesOfWindowsDevicesAreRenamed() throws Exception {
        JavaCode code = new JavaCode(folder, """
                package com1.prn;
                const N = *; const M = *;
                protocol Aux { roles Con, nul[1..N], LPT9[1..M], Console, Com10;
                  rec Con { exists Com2 {
                    for (i in 1..N) { nul[i] -> Con: ask { Con -> nul[i]: told(int); } }
                    for (i in 1..M) { LPT9[i] -> Con: tell; }
                  } continue Con; } }
                local Prn { Con ! page; }
                """);
        Object result = code.run("import com1_.prn_.aux_.*;", """
                var session = AuxSession.open();
                Con_.ConState con = session.con();
                Com2_ senders = session.com2();
                pool.submit(() -> { con.serve(on -> on.ask(ask -> ask.next().sendTold(7)).tell(tell -> tell.next())); return null; });
                senders.joinLPT9().sendTell().close();
                long told = senders.joinNul().sendAsk().receiveTold().value();
                senders.close();
                return told;
                """);
        assertThat(result).isEqualTo(7L);
        assertThat(fileNames())
                .contains("Console.java", "Com10.java", "Prn_.java")
                .noneMatch(name -> name.matches("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?"));
        assertThat(code.sources().resolve("com1_/prn_/aux_/AuxSession.java"))
                .content()
                .contains("domain Com2 ");
    }

    @Test
    void nestedClassesAreCutToWhatAFileNameHolds() throws IOException {
        String role = "R".repeat(72);
        String label = "m".repeat(70);
        String choice = "choice { A -> %1$s: %2$sa(int); A -> %1$s: %2$sb(int); }".formatted(role, label);
        JavaCode code = new JavaCode(folder, "protocol Long { roles A, " + role + ";" + choice.repeat(3) + "}");
        assertThat(code.compile()).isEmpty();
        assertThat(fileNames())
                .anyMatch(name -> name.endsWith("$M" + label.substring(1) + "a.class"))
                .anyMatch(name -> name.getBytes(StandardCharsets.UTF_8).length == 255);
    }

    @Test
    void noParameterHidesAPackage() throws Exception {
        JavaCode code = new JavaCode(folder, """
                const java = *;
                protocol Game { roles Map, Turn[1..java]; Map -> Turn[1..java]: join(org: string, java: int); }
                """);
        Object result = code.run("import game.*;", """
                var session = GameSession.open(1);
                pool.submit(() -> session.map().sendJoinToAll("club", 17));
                var join = session.turn(1).receiveJoin();
                return join.org() + join.java();
                """);
        assertThat(result).isEqualTo("club17");
    }
}
