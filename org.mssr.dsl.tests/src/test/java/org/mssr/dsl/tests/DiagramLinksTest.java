package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.nio.file.Path;
import org.eclipse.emf.common.util.URI;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.ide.internal.diagram.Diagrams;
import org.mssr.dsl.ide.internal.diagram.Picture;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.internal.analysis.FileAnalysis;

class DiagramLinksTest {
    private static final String PROGRAM = """
            protocol Ping {
              roles Client, Server;
              Client -> Server: ping;
              choice { Server -> Client: pong; Server -> Client: busy; }
            }
            process Ask(mine: Ping[Client], theirs: Ping[Server]) {
              mine[Server] ! ping;
              choice { mine[Server] ? pong; mine[Server] ? busy; }
              theirs[Client] ? ping;
              theirs[Client] ! pong;
            }
            system Main {
              new a: Ping;
              new b: Ping;
              par { Ask(a[Client], b[Server]); Ask(b[Client], a[Server]); }
            }
            """;

    private static Picture pictureAt(String program, String text) {
        Project project = new Project();
        URI file = Project.uriOf(Path.of("ping.mssr"));
        project.put(file, program);
        FileAnalysis whole = project.check(file, interim -> {}, () -> {});
        return project.read(models -> Diagrams.at(models, file, program.indexOf(text), whole))
                .orElseThrow()
                .picture();
    }

    private static String statementUnder(Picture picture, String label) {
        Picture.Text text = Iterables.find(
                Iterables.filter(picture.shapes(), Picture.Text.class),
                any -> any.text().equals(label));
        return picture.linkAt(text.x() + text.width() / 2, text.y() + Picture.LINE_HEIGHT / 2)
                .map(link -> link.span().text())
                .orElse("nothing");
    }

    @Test
    void aProtocolsArrowsAndFramesLeadToTheirStatements() {
        Picture picture = pictureAt(PROGRAM, "choice");
        assertThat(statementUnder(picture, "ping")).isEqualTo("Client -> Server: ping");
        assertThat(statementUnder(picture, "busy")).isEqualTo("Server -> Client: busy");
        assertThat(statementUnder(picture, "choice: Server decides")).isEqualTo("choice");
        assertThat(statementUnder(picture, "protocol Ping")).isEqualTo("nothing");
    }

    @Test
    void eachLineOfAViewsArrowLeadsToItsOwnStatement() {
        Picture picture = pictureAt(PROGRAM, "Client,");
        assertThat(statementUnder(picture, "Server ? pong")).isEqualTo("Server -> Client: pong");
        assertThat(statementUnder(picture, "Server ? busy")).isEqualTo("Server -> Client: busy");
    }

    @Test
    void aStuckStatementShowsItsDeadlockAndAnotherItsView() {
        Picture picture = pictureAt(PROGRAM, "Server] ! ping");
        assertThat(picture.title()).isEqualTo("system Main");
        assertThat(statementUnder(picture, "waits to send ping")).isEqualTo("mine[Server] ! ping");
        assertThat(pictureAt(PROGRAM, "theirs[Client] ! pong").title()).isEqualTo("Client in Ping");
    }
}
