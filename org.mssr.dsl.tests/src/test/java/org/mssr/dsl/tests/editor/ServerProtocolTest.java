package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mssr.dsl.tests.editor.Client.all;
import static org.mssr.dsl.tests.editor.Client.json;
import static org.mssr.dsl.tests.editor.Client.uri;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The life cycle of the protocol, and what depends on the client's capabilities. */
class ServerProtocolTest extends ServerTestCase {
    private static final String STATES = "protocol Loop { roles A, B; continue S; state S { A -> B: x; } }";
    private static final String DEADLOCK = "system M { new s; par { s[A][B] ! x;\n s[B][A] ! y; } }";

    private Path user;

    private JsonObject start(String capabilities) throws IOException {
        write("lib.mssr", LIBRARY);
        user = write("user.mssr", WRONG_USER);
        JsonObject offered = client.start(folder, capabilities);
        client.open(user, WRONG_USER);
        return offered;
    }

    @Test
    void worksOnlyBetweenInitializeAndShutdown() {
        client.open("untitled:early", "protocol");
        assertThat(all(client.ask("workspace/symbol", "{query: ''}"), "code")).containsExactly("-32002");
        assertThat(all(client.ask("shutdown", "null"), "code")).containsExactly("-32002");
        client.start(null, "{}");
        assertThat(all(client.ask("initialize", "{capabilities: {}}"), "code")).containsExactly("-32600");
        assertThat(client.at("textDocument/documentSymbol", "untitled:early", 0, 0)
                        .isJsonNull())
                .isTrue();
        client.result("shutdown", "null");
        client.open("untitled:late", "protocol");
        assertThat(all(client.ask("workspace/symbol", "{query: ''}"), "code")).containsExactly("-32600");
        assertThat(all(client.ask("shutdown", "null"), "code")).containsExactly("-32600");
        client.tell("exit", "null");
        assertThat(client.status.join()).isZero();
        assertThat(client.sent("textDocument/publishDiagnostics")).isEmpty();
    }

    @Test
    void saysWhichRequestsItDoesNotOffer() {
        client.start(null, "{}");
        for (String method : List.of("textDocument/signatureHelp", "$/unknown", "unknown")) {
            assertThat(all(client.ask(method, "{}"), "code")).containsExactly("-32601");
        }
    }

    @Test
    void exitsWithOneWithoutAShutdown() {
        client.tell("exit", "null");
        assertThat(client.status.join()).isOne();
    }

    @Test
    void usesNothingThatTheClientHasNotDeclared() throws IOException {
        JsonObject offered = start("{}");
        assertThat(offered.get("renameProvider")).isEqualTo(json("true"));
        assertThat(offered.keySet()).doesNotContain("semanticTokensProvider", "executeCommandProvider");
        assertThat(all(client.at("textDocument/hover", user, 1, 17), "kind")).containsExactly("plaintext");
        assertThat(client.at("textDocument/codeAction", user, 1, 35)).isEqualTo(json("[]"));
        assertThat(client.at("textDocument/rename", user, 1, 17)
                        .getAsJsonObject()
                        .keySet())
                .containsExactly("changes");
        assertThat(all(client.at("textDocument/completion", user, 2, 0), "insertTextFormat"))
                .isEmpty();
        client.type(user, STATES);
        JsonElement symbols = client.at("textDocument/documentSymbol", user, 0, 0);
        assertThat(all(symbols, "containerName")).containsExactly("Loop", "Loop", "Loop");
        assertThat(all(symbols, "kind")).containsExactly("11", "8", "8", "10");
        client.type(user, DEADLOCK);
        JsonElement problems = client.awaitCodes(user, "deadlock");
        assertThat(all(problems, "relatedInformation")).isEmpty();
        assertThat(all(problems, "message").get(0)).contains("\nuser.mssr:2: ");
        assertThat(client.sent("client/registerCapability")).isEmpty();
    }

    @Test
    void usesWhatItHasDeclared() throws IOException {
        JsonObject offered = start("""
                {workspace: {workspaceEdit: {documentChanges: true}},
                 textDocument: {
                   rename: {prepareSupport: true},
                   foldingRange: {rangeLimit: 1},
                   completion: {completionItem: {snippetSupport: true}},
                   codeAction: {codeActionLiteralSupport: {codeActionKind: {valueSet: []}}},
                   semanticTokens: {tokenTypes: [method, macro], tokenModifiers: [], formats: [relative], requests: {}}}}
                """);
        assertThat(all(offered, "prepareProvider")).containsExactly("true");
        assertThat(all(offered, "tokenTypes")).containsExactly("[\"method\"]");
        assertThat(all(client.at("textDocument/semanticTokens/full", user, 0, 0), "data"))
                .containsExactly("[1,34,4,0,0]");
        client.type(user, WRONG_USER + "sys");
        assertThat(all(client.at("textDocument/completion", user, 2, 3), "newText"))
                .hasSize(2)
                .anyMatch(text -> text.startsWith("system ${1:Main}"));
        client.type(user, WRONG_USER);
        assertThat(all(client.at("textDocument/rename", user, 1, 17), "version"))
                .containsExactly("null", "3");
        assertThat(all(client.at("textDocument/codeAction", user, 1, 35), "newText"))
                .containsExactly("ping");
        assertThat(client.result(
                        "textDocument/codeAction",
                        "{textDocument: {uri: %s}, range: {start: %s, end: %2$s}, context: {diagnostics: [], only: [source]}}",
                        user,
                        json("{line: 1, character: 35}")))
                .isEqualTo(json("[]"));
        client.type(user, "/*\n\n*/\n/*\n\n*/");
        assertThat(all(client.at("textDocument/foldingRange", user, 0, 0), "startLine"))
                .containsExactly("0");
    }

    @Test
    void offersFixesAsCommandsToAClientThatTakesNoActions() throws IOException {
        start("{workspace: {applyEdit: true}}");
        JsonElement command = client.at("textDocument/codeAction", user, 1, 35)
                .getAsJsonArray()
                .get(0);
        client.result("workspace/executeCommand", "%s", command);
        assertThat(all(client.sent("workspace/applyEdit").get(0), "newText")).containsExactly("ping");
        client.type(user, USER);
        assertThat(all(client.ask("workspace/executeCommand", "%s", command), "code"))
                .containsExactly("-32801");
        assertThat(all(client.ask("workspace/executeCommand", "{command: 'mssr.applyFix', arguments: [1]}"), "code"))
                .containsExactly("-32602");
    }

    @Test
    void findsSymbolsInAllProjects() throws IOException {
        write("other/pom.xml", "");
        Path other = write("other/loop.mssr", STATES);
        assertThat(start("{}").get("workspaceSymbolProvider")).isEqualTo(json("true"));
        JsonElement found = client.result("workspace/symbol", "{query: 'pg'}");
        assertThat(all(found, "name")).containsExactly("Ping");
        assertThat(all(found, "containerName")).containsExactly("lib");
        assertThat(all(client.result("workspace/symbol", "{query: 'LOOP'}"), "uri"))
                .containsExactly(uri(other));
        assertThat(all(client.result("workspace/symbol", "{query: ''}"), "name"))
                .containsExactly("A", "A", "B", "B", "Loop", "Ping", "S", "Send");
    }

    @Test
    void drawsTheDiagramForAPositionWithItsLinks() throws IOException {
        start("{}");
        client.type(user, DEADLOCK);
        JsonElement drawing = client.at("mssr/diagram", user, 0, 8);
        assertThat(all(drawing, "name")).containsExactly("M-deadlock");
        assertThat(all(drawing, "svg").get(0)).startsWith("<svg");
        assertThat(all(drawing, "uri")).isNotEmpty().containsOnly(uri(user));
        client.type(user, "const N = 1;" + STATES);
        assertThat(all(client.at("mssr/diagram", user, 0, 8), "name")).containsExactly("Loop");
        client.type(user, "const N = 1;");
        assertThat(client.at("mssr/diagram", user, 0, 8).isJsonNull()).isTrue();
    }
}
