import * as vscode from "vscode";
import { Commands } from "./commands";
import { DiagramPanel } from "./diagram";
import { DOCUMENTS, Server } from "./server";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const commands = new Commands(server);
  let diagram: DiagramPanel | undefined;

  async function showDiagram(editor: vscode.TextEditor): Promise<void> {
    if (await server.require()) {
      diagram ??= new DiagramPanel(server, context.extensionUri, editor, () => (diagram = undefined));
      diagram.show(editor);
    }
  }

  context.subscriptions.push(
    commands,
    vscode.languages.registerCodeLensProvider(DOCUMENTS, commands),
    vscode.commands.registerCommand("mssr.restart", async () => {
      await server.restart();
    }),
    inEditor("mssr.showDiagram", showDiagram),
    inEditor("mssr.run", ({ document }, system) =>
      commands.run(document, typeof system === "string" ? system : undefined),
    ),
    inEditor("mssr.generate", ({ document }) => commands.generate(document)),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** Menus name the file. Otherwise it is the active one, or one that is visible while the focus is on the diagram. */
function inEditor(name: string, action: (editor: vscode.TextEditor, detail: unknown) => Promise<void>) {
  return vscode.commands.registerCommand(name, async (file: unknown, detail: unknown) => {
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (one) =>
        one?.document.languageId === "mssr" &&
        (!(file instanceof vscode.Uri) || file.toString() === one.document.uri.toString()),
    );
    if (editor) {
      await action(editor, detail);
    } else {
      void vscode.window.showInformationMessage("Open a .mssr file first.");
    }
  });
}
