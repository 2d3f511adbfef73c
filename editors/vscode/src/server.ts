import path from "node:path";
import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import { findJava, NoJava, withUnicodeNames } from "./java";

export const DOCUMENTS = ["file", "untitled"].map((scheme) => ({ language: "mssr", scheme }));

/** How to start the `mssr` command that the extension holds. */
export interface Tool {
  command: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}

export interface Running {
  client: LanguageClient;
  tool: Tool;
}

function options(): { libraries: unknown } {
  return { libraries: vscode.workspace.getConfiguration("mssr").get("libraries") };
}

/** The language server, which is started anew whenever the settings for Java change. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("MSSR Language Server");
  private readonly started = new vscode.EventEmitter<void>();
  private running: Promise<Running | undefined> = Promise.resolve(undefined);

  readonly onStarted = this.started.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      this.started,
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("mssr.java")) {
          void this.restart();
        } else if (change.affectsConfiguration("mssr.libraries")) {
          void this.current().then((running) =>
            running?.client.sendNotification("workspace/didChangeConfiguration", { settings: options() }),
          );
        }
      }),
    );
  }

  /** Undefined if it is not running. */
  async current(): Promise<Running | undefined> {
    const running = await this.running;
    return running?.client.state === State.Stopped ? undefined : running;
  }

  /** For a command of the user's, who may have installed Java since, and is otherwise told again. */
  async require(): Promise<Running | undefined> {
    return (await this.current()) ?? this.restart();
  }

  restart(): Promise<Running | undefined> {
    this.running = this.stop().then(() => this.start());
    return this.running;
  }

  async stop(): Promise<void> {
    try {
      await (await this.running)?.client.dispose();
    } catch (failure) {
      this.log.appendLine(`The server did not stop when asked: ${String(failure)}`);
    }
  }

  private async start(): Promise<Running | undefined> {
    try {
      const tool = await this.findTool();
      const client = new LanguageClient(
        "mssr",
        "MSSR",
        { command: tool.command, args: [...tool.args, "lsp"], options: { env: tool.env } },
        {
          documentSelector: DOCUMENTS,
          outputChannel: this.log,
          initializationOptions: options,
        },
      );
      await client.start();
      this.started.fire();
      return { client, tool };
    } catch (failure) {
      void this.explain(failure);
      return undefined;
    }
  }

  private async findTool(): Promise<Tool> {
    const settings = vscode.workspace.getConfiguration("mssr.java");
    const jars = this.context.asAbsolutePath("server");
    return {
      command: await findJava(settings.get("home", "").trim(), process.env),
      args: [
        // The JVM's own messages would go to standard output, among those of the protocol.
        ...["-XX:+IgnoreUnrecognizedVMOptions", "-Xlog:disable", "-XX:+DisplayVMOutputToStderr", "-Xss16m"],
        `-Dmssr.runtime=${path.join(jars, "mssr-runtime.jar")}`,
        ...settings.get<string[]>("options", []),
        ...["-jar", path.join(jars, "mssr.jar")],
      ],
      env: withUnicodeNames(process.env),
    };
  }

  private async explain(failure: unknown): Promise<void> {
    const message =
      failure instanceof NoJava
        ? failure.message
        : "The MSSR language server did not start. Its output says why; check mssr.java.options.";
    this.log.appendLine(message);
    if (await vscode.window.showErrorMessage(message, "Open Settings")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "mssr.java");
    }
  }
}
