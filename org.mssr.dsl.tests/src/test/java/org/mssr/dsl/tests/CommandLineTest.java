package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Snapshots;

class CommandLineTest {
    private static final Path SHOP = Cli.CASES.resolve("protocols/shop.mssr");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "project, protocols/shop", "project, protocols/satellite", "project, protocols/either-order",
        "order, progress/two-roles-one-thread", "order, progress/delegated-into-one-thread",
                "order, progress/second-round",
        "order, typing/delegation"
    })
    void printsAsReviewed(String command, String name) throws IOException {
        Path file = Cli.CASES.resolve(name + ".mssr");
        Snapshots.verify(
                command + "-" + file.getFileName() + ".txt",
                Cli.run(command, file).out());
    }

    @Test
    void jsonHasTheContractsFields() throws IOException {
        Cli result = Cli.run("check", "--format", "json", Cli.CASES.resolve("reports/send-while-holding-lock.mssr"));
        Snapshots.verify("deadlock.json", result.out());
        assertThat(result.status()).isEqualTo(1);
    }

    @Test
    void theStateLimitLeavesItUndecided() {
        Cli result =
                Cli.run("check", "--format", "json", "--max-states", 3, Cli.CASES.resolve("rust/mutex-contended.mssr"));
        assertThat(result.status()).isEqualTo(3);
        assertThat(result.each("code")).containsExactly("limit");
        assertThat(result.out()).contains("\"verdict\": \"undecided\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "nonsense",
                "check",
                "check missing.mssr",
                "check --format xml SHOP",
                "check --max-states 0 SHOP",
                "generate SHOP",
                "project SHOP --role Byer",
                "project SHOP --protocol Shoppe",
                "run SHOP",
                "order SHOP --system Main",
                "generate SHOP --out SHOP"
            })
    void wrongUsageIsStatusTwo(String line) {
        Cli result = Cli.run((Object[])
                (line.isEmpty()
                        ? new String[0]
                        : line.replace("SHOP", SHOP.toString()).split(" ")));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).isNotBlank().doesNotContain("Exception", "internal error");
    }

    @Test
    void helpAndVersionWork() {
        assertThat(Cli.run("--help").out()).contains("check", "project", "order", "run", "generate");
        assertThat(Cli.run("run", "--help").out()).contains("--seed");
        assertThat(Cli.run("--version").out()).matches("mssr \\d+\\.\\d+.*\\s");
    }

    @Test
    void projectPicksARole() {
        assertThat(Cli.run("project", SHOP, "--role", "Distributor").out())
                .contains("local Shop_Distributor")
                .doesNotContain("purchase");
    }

    @Test
    void runKeepsItsTraceApartFromWhatTheSystemPrints() {
        Cli result = Cli.run("run", Cli.CASES.resolve("typing/shop-buyer-comes.mssr"), "--trace");
        assertThat(result.out()).isEqualTo("100\n");
        assertThat(result.err()).contains("2. s[Seller] -> s[Buyer]: price(100)");
        assertThat(Cli.run("run", Cli.CASES.resolve("typing/satellite-both-talk.mssr"), "--max-steps", 50)
                        .status())
                .isEqualTo(3);
    }

    @Test
    void usersTextStaysText() throws IOException {
        Path file = Cli.write(folder, "a\"b.mssr", "system M { print(\"\u001B[31m\" 1 2); }");
        assertThat(Cli.run("check", "--format", "json", file).each("file")).containsExactly(file.toString());
        assertThat(Cli.run("check", file).out()).doesNotContain("\u001B");
    }
}
