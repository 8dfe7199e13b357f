/** Drives the real server's process over the protocol. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { vi } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { withScratchProject } from "../../src/testing/scratch-project.js";
import { BIN } from "../support/command.js";

export function withEditor(files, work, { folders = [""], prepare, ...params } = {}) {
  return withScratchProject(files, async (root) => {
    prepare?.(root);
    const editor = new Editor(root);
    try {
      const workspaceFolders = folders.map((name) => ({ name, uri: editor.uri(name) }));
      const capabilities = { window: { workDoneProgress: true } };
      await editor.rpc.sendRequest("initialize", { processId: process.pid, capabilities, workspaceFolders, ...params });
      await editor.rpc.sendNotification("initialized", {});
      await work(editor);
    } finally {
      editor.server.stdin.end();
      await editor.ended;
      editor.rpc.dispose();
    }
  });
}

class Editor {
  texts = new Map();
  published = [];
  progress = [];
  shown = [];
  output = "";
  version = 0;

  constructor(root) {
    this.root = root;
    this.server = spawn(process.execPath, [BIN, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "ignore"] });
    this.ended = once(this.server, "exit");
    this.server.stdout.on("data", (chunk) => {
      this.output += chunk;
    });
    this.rpc = createMessageConnection(this.server.stdout, this.server.stdin);
    this.rpc.onNotification("textDocument/publishDiagnostics", (params) => this.published.push(params));
    this.rpc.onNotification("window/showMessage", ({ message }) => this.shown.push(message));
    this.rpc.onUnhandledProgress(({ value }) => this.progress.push(value.kind));
    this.rpc.onRequest(() => null);
    this.rpc.listen();
  }

  uri(path) {
    return pathToFileURL(join(this.root, path)).href;
  }

  textAt(uri) {
    return this.texts.get(uri) ?? readFileSync(fileURLToPath(uri), "utf8");
  }

  open(path, text = this.textAt(this.uri(path))) {
    const uri = this.uri(path);
    this.texts.set(uri, text);
    return this.rpc.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "ruby", version: 0, text },
    });
  }

  type(path, text) {
    const textDocument = { uri: this.uri(path), version: ++this.version };
    this.texts.set(textDocument.uri, text);
    return this.rpc.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  /** Replaces the first `word`, as a ranged change. */
  replace(path, word, text) {
    const textDocument = { uri: this.uri(path), version: ++this.version };
    const old = TextDocument.create("", "ruby", 0, this.textAt(textDocument.uri));
    const start = old.getText().indexOf(word);
    const range = { start: old.positionAt(start), end: old.positionAt(start + word.length) };
    this.texts.set(textDocument.uri, TextDocument.applyEdits(old, [{ range, newText: text }]));
    return this.rpc.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  close(path) {
    this.texts.delete(this.uri(path));
    return this.rpc.sendNotification("textDocument/didClose", { textDocument: { uri: this.uri(path) } });
  }

  /** Waits until the file's diagnostics have these codes. */
  diagnostics(path, codes) {
    return vi.waitUntil(
      () => {
        const latest = this.published.findLast(({ uri }) => uri === this.uri(path))?.diagnostics;
        return String(latest?.map(({ code }) => code ?? "mistake") ?? "none yet") === String(codes) && latest;
      },
      { timeout: 30_000, interval: 10 },
    );
  }

  /** Asks about the first place where `word` stands. */
  ask(method, path, word, more = {}) {
    const uri = this.uri(path);
    const text = this.textAt(uri);
    const position = TextDocument.create(uri, "ruby", 0, text).positionAt(text.indexOf(word));
    const spot = { textDocument: { uri }, position, range: { start: position, end: position } };
    return this.rpc.sendRequest(`textDocument/${method}`, { ...spot, context: { diagnostics: [], ...more } });
  }

  /** The texts that an edit gives, by path. */
  applied({ changes }) {
    return Object.fromEntries(
      Object.entries(changes).map(([uri, edits]) => [
        uri.slice(this.uri("").length + 1),
        TextDocument.applyEdits(TextDocument.create(uri, "ruby", 0, this.textAt(uri)), edits),
      ]),
    );
  }

  label({ uri, range }) {
    return `${uri.split("/").at(-1)}:${range.start.line + 1}`;
  }
}
