package org.mssr.cli.internal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.concurrent.Callable;
import org.mssr.dsl.ide.internal.lsp.MssrLanguageServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Starts the language server on standard input and output.")
final class LspCommand implements Callable<Integer> {
    @Option(names = "--stdio", description = "Changes nothing. Some editors always pass it.")
    private boolean isStdio;

    @Override
    public Integer call() {
        return MssrLanguageServer.serve(System.in, new FileOutputStream(FileDescriptor.out));
    }
}
