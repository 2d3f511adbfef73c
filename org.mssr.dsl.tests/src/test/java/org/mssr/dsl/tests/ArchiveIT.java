package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Uses the command line's archive as someone would who has no checkout. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
    @TempDir
    Path folder;

    private String run(String... command) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    @Test
    void checksGeneratesAndHoldsTheRuntime() throws Exception {
        run(
                "tar",
                "xzf",
                Path.of("../org.mssr.cli/target/mssr-cli.tar.gz")
                        .toAbsolutePath()
                        .toString());
        Files.move(folder.resolve("mssr"), folder.resolve("my tools"));
        assertThat(folder.resolve("my tools/bin/mssr.cmd")).exists();
        assertThat(run("my tools/bin/mssr", "check", "my tools/examples/rust/lock-order/fixed.mssr"))
                .contains("deadlock-free");
        run("my tools/bin/mssr", "generate", "my tools/examples/src/main/mssr", "--out", "java");
        run("my tools/bin/mssr", "diagram", "my tools/examples/src/main/mssr/shop.mssr", "--out", "pictures");

        String tools = Path.of(System.getProperty("java.home"), "bin") + "/";
        String classes = "my tools/lib/mssr-runtime.jar:classes";
        run(
                tools + "javac",
                "-cp",
                classes,
                "-sourcepath",
                "java",
                "-d",
                "classes",
                "my tools/examples/src/main/java/demo/shop/ShopDemo.java");
        assertThat(run(tools + "java", "-cp", classes, "demo.shop.ShopDemo")).contains("came too late");
    }
}
