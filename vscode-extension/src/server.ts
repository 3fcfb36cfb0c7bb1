// Starts, restarts and stops the language server.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { type DocumentSelector, LanguageClient, type StaticFeature } from "vscode-languageclient/node";
import { activationEvents } from "../package.json";
import { findServer } from "./lookup";

const NAME = "Filter LSP";
const MUTED = "missingServerMuted";
const LANGUAGES = activationEvents.map((event) => event.replace("onLanguage:", ""));
// Other extensions give these files languages of their own, such as `csv (semicolon)` or `dockercompose`.
const FILES = "**/*.{filters.csv,filters.jsonl,yaml,yml,toml,http,rest,mdx}";
const DOCUMENTS: DocumentSelector = [...selector(LANGUAGES), { scheme: "file", pattern: FILES }];
// VS Code takes a file's semantic tokens from one extension alone, and these languages have their own.
// Answering null would not do: the mere registration turns TypeScript's off.
const COLOURED_BY_OTHERS = /^(python|r|java|(java|type)script(react)?|powershell|toml)$/;
const NARROW_TOKENS: StaticFeature = {
  preInitialize({ semanticTokensProvider }) {
    const documentSelector = selector(LANGUAGES.filter((language) => !COLOURED_BY_OTHERS.test(language)));
    Object.assign(semanticTokensProvider ?? {}, { documentSelector });
  },
  fillClientCapabilities: () => undefined,
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

function selector(languages: string[]): DocumentSelector {
  return ["file", "untitled", "vscode-notebook-cell"].flatMap((scheme) =>
    languages.map((language) => ({ scheme, language })),
  );
}

export class Server {
  private readonly log = vscode.window.createOutputChannel(NAME, { log: true });
  private client: LanguageClient | undefined;
  private problem = "The filter-lsp server is not running.";
  private lastChange = Promise.resolve();

  constructor(private readonly memory: vscode.Memento) {}

  /** `asked` means by the user's own command, which always gets an answer. */
  restart(asked = false): Promise<void> {
    return this.inTurn(async () => {
      await this.stop();
      await this.start(asked);
    });
  }

  /** The client, once any restart is over. If there is none, the user is told why. */
  async running(): Promise<LanguageClient | undefined> {
    await this.lastChange;
    if (this.client?.isRunning()) {
      return this.client;
    }
    void this.complain(true);
    return undefined;
  }

  async close(): Promise<void> {
    await this.inTurn(() => this.stop());
    this.log.dispose();
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    this.lastChange = this.lastChange.then(change).catch((error: unknown) => {
      this.log.error(String(error));
    });
    return this.lastChange;
  }

  private async start(asked: boolean): Promise<void> {
    const trusted = vscode.workspace.isTrusted;
    const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
    // In an untrusted workspace VS Code gives the user's value only: see `restrictedConfigurations`.
    const setting = vscode.workspace.getConfiguration("filterLsp").get<unknown>("path");
    const lookup = findServer({
      setting: typeof setting === "string" ? setting : "",
      folders,
      trusted,
      searchPath: process.env.PATH ?? "",
      home: os.homedir(),
    });
    if ("problem" in lookup) {
      this.problem = lookup.problem;
      this.log.warn(this.problem);
      void this.complain(asked);
      return;
    }
    // A version manager's shim picks its program by files in the current folder.
    const cwd = (trusted ? folders.find((folder) => fs.existsSync(folder)) : undefined) ?? path.dirname(lookup.program);
    this.log.info(`Starting ${lookup.program}`);
    this.problem = `The filter-lsp server has stopped. The output channel "${NAME}" says why.`;
    this.client = new LanguageClient(
      "filterLsp",
      NAME,
      { command: lookup.program, args: ["server"], options: { cwd } },
      { documentSelector: DOCUMENTS, outputChannel: this.log },
    );
    this.client.registerFeature(NARROW_TOKENS);
    await this.client.start();
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  private async complain(asked: boolean): Promise<void> {
    if (!asked && this.memory.get(MUTED)) {
      return;
    }
    const actions: Record<string, () => Thenable<unknown>> = {
      "Try Again": () => this.restart(true),
      "Open Settings": () => vscode.commands.executeCommand("workbench.action.openSettings", "filterLsp.path"),
      ...(asked ? {} : { "Not in This Workspace": () => this.memory.update(MUTED, true) }),
    };
    const choice = await vscode.window.showWarningMessage(this.problem, ...Object.keys(actions));
    await actions[choice ?? ""]?.();
  }
}
