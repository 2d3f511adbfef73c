import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import type { Drawing, FromPage, ToPage } from "./messages";
import type { Server } from "./server";

const PAUSE_MILLIS = 200;
const NOTHING = "Put the caret in a protocol, on a role, or in a system that has a deadlock.";

/** The diagram for the caret, in a panel beside the editor. */
export class DiagramPanel {
  private readonly panel: vscode.WebviewPanel;
  private subject: { document: vscode.TextDocument; position: vscode.Position };
  private column: vscode.ViewColumn | undefined;
  private shown: ToPage = "";

  /** Where a click in the diagram has put the caret, which is no reason to show another. */
  private revealed: vscode.Location | undefined;

  private timer: NodeJS.Timeout | undefined;
  private requests = 0;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
    editor: vscode.TextEditor,
    onClosed: () => void,
  ) {
    const files = vscode.Uri.joinPath(extension, "webview");
    this.subject = { document: editor.document, position: editor.selection.active };
    this.column = editor.viewColumn;
    this.panel = vscode.window.createWebviewPanel(
      "mssr.diagram",
      "MSSR Diagram",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [files] },
    );
    this.panel.webview.html = page(this.panel.webview, files);
    const listeners = [
      this.panel.webview.onDidReceiveMessage(this.receive.bind(this)),
      vscode.window.onDidChangeActiveTextEditor(this.follow.bind(this)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        this.follow(textEditor);
      }),
      // They follow each change that can matter, in other files too.
      vscode.languages.onDidChangeDiagnostics(this.refreshSoon.bind(this)),
    ];
    this.panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.requests++;
      vscode.Disposable.from(...listeners).dispose();
      onClosed();
    });
  }

  show(editor: vscode.TextEditor): void {
    this.revealed = undefined;
    this.panel.reveal(undefined, true);
    this.follow(editor);
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor?.document.languageId === "mssr") {
      this.column = editor.viewColumn;
      this.refreshSoon();
    }
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), PAUSE_MILLIS);
  }

  private async refresh(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.languageId === "mssr" && !this.isAtRevealed(editor)) {
      this.subject = { document: editor.document, position: editor.selection.active };
      this.revealed = undefined;
    }
    const request = ++this.requests;
    const next = this.panel.visible ? await this.draw() : undefined;
    if (next !== undefined && request === this.requests) {
      this.shown = next;
      await this.panel.webview.postMessage(next);
    }
  }

  private isAtRevealed({ document, selection }: vscode.TextEditor): boolean {
    return this.revealed?.uri.toString() === document.uri.toString() && this.revealed.range.isEqual(selection);
  }

  /** Undefined if the text has changed meanwhile. */
  private async draw(): Promise<ToPage | undefined> {
    const client = (await this.server.current())?.client;
    if (!client) {
      return "The MSSR language server is not running.";
    }
    try {
      const { document, position } = this.subject;
      const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
      return (await client.sendRequest<Drawing | null>("mssr/diagram", place)) ?? NOTHING;
    } catch (failure) {
      const isOutdated = failure instanceof ResponseError && failure.code === LSPErrorCodes.ContentModified;
      return isOutdated ? undefined : (failure as Error).message;
    }
  }

  private async receive(message: FromPage): Promise<void> {
    const drawing = typeof this.shown === "string" ? undefined : this.shown;
    if (message.kind === "ready") {
      await this.refresh();
    } else if (drawing) {
      await (message.kind === "export" ? this.export(drawing) : this.reveal(drawing.links[message.link]));
    }
  }

  private async reveal(link: Drawing["links"][number] | undefined): Promise<void> {
    const client = (await this.server.current())?.client;
    if (client && link) {
      this.revealed = client.protocol2CodeConverter.asLocation(link.target);
      await vscode.window.showTextDocument(this.revealed.uri, {
        selection: this.revealed.range,
        viewColumn: this.column,
      });
    }
  }

  private async export({ name, svg }: Drawing): Promise<void> {
    const { uri, isUntitled } = this.subject.document;
    const defaultUri = isUntitled ? undefined : vscode.Uri.joinPath(uri, "..", `${name}.svg`);
    const file = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
    try {
      await (file && vscode.workspace.fs.writeFile(file, Buffer.from(svg)));
    } catch (failure) {
      void vscode.window.showErrorMessage(`The diagram was not saved: ${(failure as Error).message}`);
    }
  }
}

/** No text of the user's goes into the page, and only the extension's own script can run in it. */
function page(webview: vscode.Webview, files: vscode.Uri): string {
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(files, name)).toString();
  const source = webview.cspSource;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${source}; style-src ${source}">
    <link rel="stylesheet" href="${address("diagram.css")}">
  </head>
  <body>
    <header>
      <span id="title" role="status">Drawing...</span>
      <button id="out" aria-label="Zoom out">&minus;</button>
      <button id="in" aria-label="Zoom in">+</button>
      <button id="fit">Fit</button>
      <button id="export">Export</button>
    </header>
    <main id="picture"></main>
    <script src="${address("diagram.js")}"></script>
  </body>
</html>`;
}
