package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.tests.support.Cli;

class RecordingDiagramTest {
    private static final String HEADER = "{'mssrRecording':1,'protocol':'Shop'}\n";
    private static final String BUY = "{'event':'message','from':'Buyer[1]','to':'Shop','label':'buy'}\n";

    @TempDir
    private Path folder;

    private Cli draw(String lines) throws IOException {
        return Cli.run("diagram", Cli.write(folder, "run.jsonl", lines.replace('\'', '"')), "--out", folder);
    }

    private String drawn(String format) throws IOException {
        return Files.readString(folder.resolve("run-recording." + format));
    }

    @Test
    void drawsEachEventInOrderAndKeepsTextAsText() throws Exception {
        Cli run = draw(HEADER + BUY + """
                {'event':'message','from':'Shop','to':'Buyer[1]','label':'ok','payload':['3','<b>\\u0000\\n&\\ud800'],'micros':5}
                {'event':'sneezed'}
                {'event':'left','role':'Buyer[1]'}
                {'event':'failed','role':'Shop','reason':'it closed'}
                {'event':'failed','reason':'nobody can move:\\n  Shop waits'}
                """);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(drawn("mmd"))
                .containsSubsequence(
                        "p0->>p1: buy", "p1->>p0: ok", "p0--xp0: left", "it closed", "the session failed", "Shop waits")
                .doesNotContain("<b>", "sneezed");
        assertThat(drawn("dot")).containsSubsequence("which failed", "1. buy", "2. ok(3, ", "left", "failed");
        String text = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("run-recording.svg").toFile())
                .getDocumentElement()
                .getTextContent();
        assertThat(text).contains("ok(3, <b>", "nobody can move:");
    }

    @Test
    void toleratesALastLineThatIsCutOff() throws IOException {
        Cli run = draw(HEADER + BUY + BUY.substring(0, 30));
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("run.jsonl:3:1: warning[syntax]: the recording is cut off");
        assertThat(drawn("mmd")).containsOnlyOnce("buy");
    }

    @Test
    void keepsBothEndsOfALongRecording() throws IOException {
        Cli run = draw(IntStream.rangeClosed(1, 1000)
                .mapToObj(n -> BUY.replace("buy", "m" + n))
                .collect(Collectors.joining("", HEADER, "")));
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("warning[limit]", "leaves out 400");
        assertThat(drawn("mmd"))
                .containsSubsequence("m1\n", "m300\n", "400 events left out", "m701\n", "m1000\n")
                .doesNotContain("m301", "m700");
    }

    @Test
    void readsWhatPowerShellRedirects() throws IOException {
        Path file = Files.writeString(
                folder.resolve("run.jsonl"),
                "\uFEFF" + (HEADER + BUY).replace('\'', '"').replace("\n", "\r\n"),
                StandardCharsets.UTF_16LE);
        assertThat(Cli.run("diagram", file, "--out", folder).status()).isZero();
        assertThat(drawn("mmd")).contains("p0->>p1: buy");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                                  | 1:1: error[syntax]: this recording is empty
            BUY                                 | 1:1: error[syntax]: this is no recording
            {'mssrRecording':2}                 | 1:1: error[syntax]: this recording has format 2
            HEADER{'event':'message','to':'A'}  | 2:1: error[syntax]: this line needs a text in the field `from`
            HEADER{'event':BUYBUY               | 2:1: error[syntax]: this line is no JSON object
            HEADERBUYHEADER                     | 3:1: error[syntax]: a second recording starts here
            """)
    void refusesWithAPosition(String lines, String message) throws IOException {
        Cli run = draw(lines.replace("HEADER", HEADER).replace("BUY", BUY));
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("run.jsonl:" + message);
        assertThat(folder.resolve("run-recording.svg")).doesNotExist();
    }
}
