// The commands that act on the filter at the cursor.

import * as vscode from "vscode";
import { asMarkdown, type Explanation } from "./explanation";
import type { Server } from "./server";

const PAGE = vscode.Uri.from({ scheme: "filter-lsp", path: "/Filter explained.md" });
const STATUS_MILLISECONDS = 4000;

export function filterCommands(server: Server): { dispose(): unknown }[] {
  const pageChanged = new vscode.EventEmitter<vscode.Uri>();
  let page = "";

  async function show(explanation: Explanation): Promise<void> {
    page = asMarkdown(explanation);
    pageChanged.fire(PAGE);
    await vscode.window.showTextDocument(PAGE, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  function command(name: string, act: (explanation: Explanation) => Promise<void>): vscode.Disposable {
    return vscode.commands.registerCommand(`filterLsp.${name}`, async () => {
      const explanation = await atCursor(server);
      if (explanation) {
        await act(explanation);
      }
    });
  }

  return [
    pageChanged,
    vscode.workspace.registerTextDocumentContentProvider(PAGE.scheme, {
      onDidChange: pageChanged.event,
      provideTextDocumentContent: () => page,
    }),
    command("explain", show),
    command("copyAsSent", (explanation) => copy(explanation.wire, "as sent")),
    command("copyEncoded", (explanation) => copy(explanation.encoded, "encoded")),
  ];
}

async function atCursor(server: Server): Promise<Explanation | null> {
  const editor = vscode.window.activeTextEditor;
  const client = await server.running();
  if (!client) {
    return null;
  }
  const place =
    editor && client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
  const explanation = place ? await client.sendRequest<Explanation | null>("filterLsp/explain", place) : null;
  if (!explanation) {
    void vscode.window.showInformationMessage("There is no filter at the cursor.");
  }
  return explanation;
}

async function copy(text: string | null, form: string): Promise<void> {
  if (text === null) {
    void vscode.window.showWarningMessage(
      `This filter cannot be copied ${form}: it cannot be parsed, a part of it is only known when the program runs, ` +
        "or its dialect has no such form.",
    );
    return;
  }
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`Copied the filter ${form}`, STATUS_MILLISECONDS);
}
