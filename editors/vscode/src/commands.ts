import { spawn } from "node:child_process";
import path from "node:path";
import * as vscode from "vscode";
import { type DocumentSymbol, type LanguageClient, SymbolKind } from "vscode-languageclient/node";
import type { Sources } from "./messages";
import type { Running, Server, Tool } from "./server";

/** The exit status with which a limit has left something undecided. */
const UNDECIDED = 3;

interface Job extends Running {
  document: vscode.TextDocument;
  sources: Sources;
}

/** Runs systems and generates Java, with the command line and the files on disk. */
export class Commands implements vscode.CodeLensProvider, vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("MSSR");
  private latest = new AbortController();

  readonly onDidChangeCodeLenses: vscode.Event<void>;

  constructor(private readonly server: Server) {
    this.onDidChangeCodeLenses = server.onStarted;
  }

  async provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const running = await this.server.current();
    return (running ? await systemsOf(running.client, document) : []).map(
      ({ name, range }) =>
        new vscode.CodeLens(range, { title: "Run", command: "mssr.run", arguments: [document.uri, name] }),
    );
  }

  async run(document: vscode.TextDocument, given?: string): Promise<void> {
    const job = await this.prepare(document);
    const system = job && (given ?? (await pickSystem(job)));
    if (job && system !== undefined) {
      const { paths, libraries } = job.sources;
      const extra = vscode.workspace.getConfiguration("mssr.run", document).get<string[]>("arguments", []);
      const args = ["run", document.uri.fsPath, `--system=${system}`, ...included([...paths, ...libraries]), ...extra];
      await this.execute(`Running ${system}`, job, args);
    }
  }

  async generate(document: vscode.TextDocument): Promise<void> {
    const job = await this.prepare(document);
    if (job) {
      const { root, paths, libraries } = job.sources;
      const folder = vscode.workspace.getConfiguration("mssr.generate", document).get("folder", "");
      const args = ["generate", ...paths, ...included(libraries), `--out=${path.resolve(root, folder)}`];
      await this.execute("Generating Java", job, args);
    }
  }

  /** Saves the project's files first. Undefined if the user has been told why nothing can be done. */
  private async prepare(document: vscode.TextDocument): Promise<Job | undefined> {
    const running = await this.server.require();
    if (!running) {
      return undefined;
    }
    const uri = running.client.code2ProtocolConverter.asUri(document.uri);
    const sources = await running.client.sendRequest<Sources | null>("mssr/sources", { uri });
    if (!sources) {
      void vscode.window.showInformationMessage("Save this as a .mssr file first.");
      return undefined;
    }
    for (const other of vscode.workspace.textDocuments) {
      const isSource = other.languageId === "mssr" && sources.paths.some((one) => holds(one, other.uri.fsPath));
      if (isSource && other.isDirty && !(await other.save())) {
        void vscode.window.showErrorMessage(`${path.basename(other.fileName)} could not be saved.`);
        return undefined;
      }
    }
    return { ...running, document, sources };
  }

  /** The output is that of one command, so a new one stops the one before. */
  private async execute(title: string, job: Job, args: string[]): Promise<void> {
    this.latest.abort();
    const own = (this.latest = new AbortController());
    const write = (text: string) => {
      if (this.latest === own) {
        this.output.append(text);
      }
    };
    this.output.replace(`${title}\n`);
    this.output.show(true);
    const progress = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    const ending = await vscode.window.withProgress(progress, (_, cancellation) => {
      cancellation.onCancellationRequested(() => {
        own.abort();
      });
      return outcomeOf(job.tool, args, job.sources.root, own.signal, write);
    });
    write(`${ending}\n`);
  }

  dispose(): void {
    this.latest.abort();
    this.output.dispose();
  }
}

function outcomeOf(tool: Tool, args: string[], cwd: string, signal: AbortSignal, write: (text: string) => void) {
  return new Promise<string>((resolve) => {
    const child = spawn(tool.command, [...tool.args, ...args], { cwd, env: tool.env, signal });
    child.stdout.setEncoding("utf8").on("data", write);
    child.stderr.setEncoding("utf8").on("data", write);
    child.on("error", (failure) => {
      resolve(signal.aborted ? "Stopped." : `Java did not start: ${failure.message}`);
    });
    child.on("close", (status) => {
      resolve(status === 0 ? "Done." : status === UNDECIDED ? "Ended at a limit." : "Failed.");
    });
  });
}

function included(paths: string[]): string[] {
  return paths.flatMap((one) => ["-I", one]);
}

function holds(fileOrFolder: string, file: string): boolean {
  const way = path.relative(fileOrFolder, file);
  return path.isAbsolute(file) && !path.isAbsolute(way) && way.split(path.sep)[0] !== "..";
}

async function systemsOf(client: LanguageClient, document: vscode.TextDocument) {
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  const symbols = await client.sendRequest<DocumentSymbol[] | null>("textDocument/documentSymbol", { textDocument });
  return (symbols ?? [])
    .filter((symbol) => symbol.kind === SymbolKind.Module)
    .map(({ name, range }) => ({ name, range: client.protocol2CodeConverter.asRange(range) }));
}

/** The one at the caret, the only one, or the user's pick. */
async function pickSystem({ client, document }: Job): Promise<string | undefined> {
  const systems = await systemsOf(client, document);
  const editor = vscode.window.activeTextEditor;
  const atCaret = systems.find(({ range }) => editor?.document === document && range.contains(editor.selection.active));
  if (systems.length === 0) {
    void vscode.window.showInformationMessage(`${path.basename(document.fileName)} declares no system to run.`);
    return undefined;
  }
  const names = systems.map(({ name }) => name);
  return atCaret?.name ?? (names.length === 1 ? names[0] : vscode.window.showQuickPick(names, { title: "Run System" }));
}
