// Drives the language server as an editor does, and times the way from each edit to its diagnostic.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { median } from "./table.mjs";
import { MIXLINT, removeCache } from "./workspace.mjs";

const PATIENCE_MS = 300_000;
const MEMORY_SAMPLES = 10;

/** Each edit adds a class, and a patch whose name its diagnostic must give. */
const addition = (number) => `\nclass Edit${number}; end\nclass String\n  def edit_${number}_ = 1\nend\n`;

export async function measureEditor({ project, editedFile }, edits, signal) {
  removeCache(project);
  const text = readFileSync(join(project, editedFile), "utf8");
  const uri = pathToFileURL(join(project, editedFile)).href;
  const started = performance.now();
  const server = spawn(MIXLINT[0], [...MIXLINT.slice(1), "lsp"], { cwd: project, signal, stdio: ["pipe", "pipe", 2] });
  const ended = once(server, "close");
  const editor = connect(server);
  try {
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    await editor.sendRequest("initialize", { processId: null, rootUri: pathToFileURL(project).href, capabilities });
    editor.sendNotification("initialized", {});
    const textDocument = { uri, languageId: "ruby", version: 0, text: text + addition(0) };
    await diagnosticOf(editor, 0, "textDocument/didOpen", { textDocument });
    const coldSeconds = (performance.now() - started) / 1000;

    const [seconds, megabytes] = [[], []];
    for (let version = 1; version <= edits; version++) {
      const start = performance.now();
      const change = { textDocument: { uri, version }, contentChanges: [{ text: text + addition(version) }] };
      await diagnosticOf(editor, version, "textDocument/didChange", change);
      seconds.push((performance.now() - start) / 1000);
      if (version % Math.ceil(edits / MEMORY_SAMPLES) === 0) megabytes.push(memoryOf(server.pid));
    }
    return { coldSeconds, seconds, megabytes };
  } finally {
    editor.dispose();
    server.kill();
    await ended.catch(() => {});
  }
}

function connect({ stdin, stdout }) {
  const editor = createMessageConnection(new StreamMessageReader(stdout), new StreamMessageWriter(stdin));
  editor.onRequest(() => null);
  editor.listen();
  return editor;
}

function diagnosticOf(editor, number, method, params) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("the language server gave no diagnostic")), PATIENCE_MS).unref();
    editor.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => {
      if (!diagnostics.some(({ message }) => message.includes(`edit_${number}_`))) return;
      clearTimeout(timer);
      resolve();
    });
    editor.sendNotification(method, params).catch(reject);
  });
}

function memoryOf(pid) {
  return Math.round(Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) / 1024);
}

export function formatEditor({ coldSeconds, seconds, megabytes }) {
  const [usual, worst] = [median(seconds), Math.max(...seconds)];
  return [
    `- The language server gives its first diagnostic after ${coldSeconds.toFixed(2)} s, with no cache.`,
    `- Over ${seconds.length} edits that change the graph, the next takes a median of ${usual.toFixed(2)} s, which is ` +
      `${(usual / coldSeconds).toFixed(3)} of that, and ${worst.toFixed(2)} s at worst.`,
    `- Its memory, at even steps through those edits: ${megabytes.join(", ")} MB.`,
  ].join("\n");
}
