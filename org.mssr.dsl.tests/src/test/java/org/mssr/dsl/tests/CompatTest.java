package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.internal.generator.GeneratedType;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.runtime.internal.Compatibility;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.Version;

class CompatTest {
    private static final Pattern DECLARATION =
            Pattern.compile("(?m)^( *)public [a-z ]*(?:class|interface|record) (\\w+)");
    private static final String GET = "Client[i] -> Server: get(key: string) { Server -> Client[i]: found; }";
    private static final String PUT = "Client[i] -> Server: put(key: string, value: string);";
    private static final String STORE = """
            package kv;
            const N = *;
            protocol Store {
              roles Server, unreliable Client[1..N];
              rec Serve {
                exists Clients { for (i in 1..N) {
                  %s
                  %s
                } }
                continue Serve;
              }
            }
            """.formatted(GET, PUT);

    @TempDir
    private Path folder;

    private Cli compat(String old, String now, String... options) throws IOException {
        Stream<Object> files =
                Stream.of("compat", Cli.write(folder, "old.mssr", old), Cli.write(folder, "new.mssr", now));
        return Cli.run(Stream.concat(files, Stream.of(options)).toArray());
    }

    private static Version version(String text) {
        return Version.ofPeer(
                "it", new GeneratedType(Programs.typeCheck(text).types().get(0)).table());
    }

    private static List<String> safeRoles(Version built, Version other) {
        return built.table().roles().stream()
                .map(role -> role.family)
                .distinct()
                .filter(role -> Compatibility.of(role, built, other).isEmpty())
                .toList();
    }

    private static String safeRoles(String old, String now) {
        return String.join(" ", safeRoles(version(old), version(now)));
    }

    /** The last two columns are the old roles that are safe in the new version, and the other way round. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Serve\\b                   | Loop                                   | Server Client | Server Client
            \\bN\\b                    | Many                                   | Server Client | Server Client
            (C.*get.*)(\\s+)(C.*put.*) | $3$2$1                                 | Server Client | Server Client
            (C.*put.*)                 | $1 Client[i] -> Server: drop;          | Client        | Server
            (C.*put.*)                 | $1 Client[i] -> Server: gone;          | Client        | Server Client
            (Server -> \\S+) found;    | choice { $1 found; $1 missing; }       | Server        | Client
            key: string, value: string | value: string, key: string             | ''            | ''
            key: string, value: string | string, key: string                    | ''            | ''
            key: string, value: string | string, value: string                  | Server Client | Server Client
            value: string              | value: int                             | ''            | ''
            unreliable                 | ''                                     | Server        | Client
            \\*                        | 2..*                                   | Server Client | Server Client
            \\*                        | 3                                      | ''            | Client
            """)
    void changesToAStore(String pattern, String replacement, String oldInNew, String newInOld) {
        String changed = STORE.replaceAll(pattern, replacement);
        assertThat(safeRoles(STORE, changed)).isEqualTo(oldInNew);
        assertThat(safeRoles(changed, STORE)).isEqualTo(newInOld);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A -> B: x;                                | A -> B: x; A -> B: y;                               | C
            exists { A -> B: x; }                     | A -> B: x;                                          | B C
            A -> B: x;                                | exists { A -> B: x; C -> B: y; }                    | C
            rec L { A -> B: x; continue L; }          | rec L { exists { A -> B: x; C -> B: y; } continue L; } | A C
            exists { A -> B: x; C -> B: y; }          | exists { A -> B: x; } exists { C -> B: y; }         | A C
            """)
    void stoppingAndRacing(String old, String now, String safe) {
        String protocol = "protocol P { roles A, B, C; %s }";
        assertThat(safeRoles(protocol.formatted(old), protocol.formatted(now))).isEqualTo(safe);
    }

    @Test
    void toAcceptMoreIsUnsafeIfItTakesWhatWaitsForLater() {
        String eager = "protocol P { roles A, B, C; rec L { exists { A -> B: x; C -> B: y; } continue L; } }";
        String strict =
                "protocol P { roles A, B, C; rec L { exists { A -> B: x; } exists { C -> B: y; } continue L; } }";
        assertThat(Compatibility.of("B", version(eager), version(strict)).orElseThrow())
                .hasToString("B may take y from C in it, where it leaves it waiting (at the start)");
    }

    @Test
    void fixedSizesMayGrowForTheMembers() {
        assertThat(safeRoles(STORE.replace("*", "2"), STORE.replace("*", "3"))).isEqualTo("Client");
        assertThat(safeRoles(STORE.replace("*", "3"), STORE.replace("*", "2"))).isEqualTo("Server");
    }

    @Test
    void aTableOfVersion1AgreesWithAnyNames() {
        String plain = STORE.replace("*", "2").replace("unreliable ", "");
        Version released = Version.ofPeer("it", version(plain).table().inVersion1());
        assertThat(safeRoles(released, version(plain.replace("key", "name")))).containsExactly("Server", "Client");
        assertThat(safeRoles(version(plain), released)).containsExactly("Server", "Client");
        assertThat(safeRoles(released, version(plain.replace("string", "int")))).isEmpty();
    }

    @Test
    void peersAnswerForRolesThatOneOfThemNeverMeets() {
        String chain = "protocol P { roles A, B, C, D; A -> B: x; B -> C: x; C -> D: %s; }";
        Version one = version(chain.formatted("x"));
        assertThat(Compatibility.ofPeers("A", one, "B", one)).isEmpty();
        assertThat(Compatibility.of("A", one, version(chain.formatted("y")))).isEmpty();
        assertThat(Compatibility.ofPeers("A", one, "B", version(chain.formatted("y"))))
                .isPresent();
    }

    @Test
    void aChangeBehindAHubLeavesItsOtherPeersAlone() throws IOException {
        String hub = "protocol P { roles A, Hub, C; A -> Hub: x; Hub -> C: x; }";
        String changed = hub.replace("C: x", "C: y");
        assertThat(Compatibility.ofPeers("A", version(hub), "Hub", version(changed)))
                .isEmpty();
        assertThat(Compatibility.ofPeers("Hub", version(changed), "A", version(hub)))
                .isEmpty();
        assertThat(compat(hub, changed).out())
                .contains("P: A built from OLD can still", "Hub and C built from OLD cannot");
    }

    @Test
    void hostsThatConnectInDifferentWaysCannotTalk() throws IOException {
        Cli opened = compat(STORE.replace("*", "2").replace("unreliable ", ""), STORE, "--role", "Client");
        assertThat(opened.status()).isEqualTo(1);
        assertThat(opened.out()).contains("only NEW has an open size");
    }

    @Test
    void workIsBounded() {
        assertThat(Compatibility.of("A", ring(4_001), ring(4_003)).orElseThrow().problem())
                .endsWith("are too large to compare");
        assertThat(Compatibility.of("A", ring(4_001), ring(4_001))).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Version.ofPeer("it", "x".repeat(Version.LONGEST_TABLE + 1)))
                .withMessage("it is too large to compare");
    }

    private static Version ring(int length) {
        return new Version(
                "it",
                ProtocolTable.parse(IntStream.range(0, length)
                        .mapToObj(state -> "send S 0\nmove B x () " + (state + 1) % length + "\n")
                        .collect(Collectors.joining("", "mssr 2 P\nrole A\n", ""))));
    }

    @Test
    void anAddedRequestLocksOutOnlyTheOldServer() throws IOException {
        String wider = STORE.replace(PUT, PUT + "\nClient[i] -> Server: drop(key: string);");
        assertThat(compat(STORE, wider, "--role", "Client"))
                .isEqualTo(new Cli(
                        0,
                        "kv.Store: Client built from OLD can still talk to NEW.\nNo Java type changes its name.\n",
                        ""));
        Cli all = compat(STORE, wider);
        assertThat(all.status()).isEqualTo(1);
        assertThat(all.out())
                .contains("old.mssr:7:", "new.mssr:9:", "Server may get drop(key: string) from Client in NEW")
                .contains("Server built from OLD cannot talk to NEW");
    }

    @Test
    void itGivesTheWayToTheDifference() throws IOException {
        assertThat(compat(STORE, STORE.replace("found", "found(int)"), "--role", "Client[7]")
                        .out())
                .contains("Client gets found from Server in OLD, but found(int) from Server in NEW")
                .contains("after Client -> Server: get");
    }

    @Test
    void itListsRenamedTypes() throws IOException {
        Cli renamed = compat(STORE, STORE.replaceAll("Serve\\b", "Loop"));
        assertThat(renamed.status()).isZero();
        assertThat(renamed.out()).contains("kv.store.Client.Serve becomes kv.store.Client.Loop");
        assertThat(compat(STORE, STORE.replace(PUT, "")).out()).contains("kv.store.Clients.Put is gone");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sizes", "failures", "contract"})
    void itKnowsExactlyTheTypesThatAreGenerated(String name) throws IOException {
        List<TypeName> types = Programs.typeCheck(
                        Files.readString(Path.of("../org.mssr.runtime.tests/src/main/mssr", name + ".mssr")))
                .types();
        Set<String> declared = new HashSet<>(Set.of(GeneratedType.ROOT));
        Endpoints.generator(problem -> {}).generate(types).forEach((path, text) -> {
            List<String> names = new ArrayList<>(
                    List.of(path.substring(0, path.lastIndexOf('/')).replace('/', '.')));
            DECLARATION.matcher(text).results().forEach(type -> {
                names.subList(1 + type.group(1).length() / 4, names.size()).clear();
                names.add(type.group(2));
                declared.add(String.join(".", names));
            });
        });
        assertThat(types.stream().flatMap(type -> new GeneratedType(type).javaTypes().keySet().stream()))
                .hasSameElementsAs(declared);
    }

    @Test
    void foldersPairTheirProtocolsByName() throws IOException {
        String ping = "package %s; protocol Ping { roles A, B; A -> B: ping; }";
        Cli.write(folder, "a/store.mssr", STORE);
        Cli.write(folder, "a/ping.mssr", ping.formatted("one"));
        Cli.write(folder, "b/renamed.mssr", ping.formatted("two"));
        Cli lost = Cli.run("compat", folder.resolve("a"), folder.resolve("b"));
        assertThat(lost.status()).isEqualTo(1);
        assertThat(lost.out()).contains("NEW has no protocol kv.Store", "one.Ping (now two.Ping): A and B built");
        assertThat(Cli.run("compat", folder.resolve("b"), folder.resolve("a")).status())
                .isZero();
    }

    @Test
    void badInputIsNeverCalledCompatible() throws IOException {
        Cli broken = compat(STORE, STORE.replace("roles", "role"));
        assertThat(broken.status()).isEqualTo(1);
        assertThat(broken.err()).contains("new.mssr:4:", "Nothing was compared.");
        assertThat(compat(STORE, STORE, "--role", "Clint"))
                .isEqualTo(new Cli(2, "", "mssr: no role is named `Clint`; did you mean `Client`?\n"));
        assertThat(compat("", STORE).status()).isEqualTo(2);
        assertThat(compat(STORE, "").status()).isEqualTo(1);
        assertThat(Cli.run("compat", folder.resolve("none.mssr"), folder).status())
                .isEqualTo(2);
    }

    @Test
    void versionsMeetOnlyWithTheSameBuffer() {
        Version two = version("protocol P { roles A, B; buffer 2; A -> B: x; }");
        for (String other : List.of("buffer 1;", "buffer 3;", "")) {
            assertThat(Compatibility.of("A", two, version("protocol P { roles A, B; " + other + " A -> B: x; }")))
                    .get()
                    .asString()
                    .contains("has `buffer 2`, but");
        }
        assertThat(Compatibility.of("A", two, version("protocol Q { roles A, B; buffer 2; A -> B: x; }")))
                .isEmpty();
    }
}
