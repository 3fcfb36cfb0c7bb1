import * as vscode from "vscode";
import { filterCommands } from "./commands";
import { Server } from "./server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = (server = new Server(context.workspaceState));
  context.subscriptions.push(
    ...filterCommands(started),
    vscode.commands.registerCommand("filterLsp.restart", () => started.restart(true)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeConfiguration((change) =>
      change.affectsConfiguration("filterLsp.path") ? started.restart() : undefined,
    ),
  );
  void started.restart();
}

export function deactivate(): Promise<void> | undefined {
  return server?.close();
}
