// Starts `mixlint lsp`. All the work is the server's.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { commands, window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

/** A project's Gemfile and node_modules are its code, so they are used only once it is trusted. */
function commandIn(folder) {
  const configured = workspace.getConfiguration("mixlint").get("command", []);
  if (configured.length > 0) return configured;
  if (!folder || !workspace.isTrusted) return ["mixlint"];

  const lockfile = join(folder, "Gemfile.lock");
  if (existsSync(lockfile) && /^ {4}mixlint \(/m.test(readFileSync(lockfile, "utf8")))
    return ["bundle", "exec", "mixlint"];
  const script = join(folder, "node_modules", "mixlint", "bin", "mixlint.js");
  return existsSync(script) ? ["node", script] : ["mixlint"];
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

async function restart() {
  await deactivate();
  const folder = workspace.workspaceFolders?.[0]?.uri.fsPath;
  const [command, ...args] = commandIn(folder);
  // On Windows, `bundle` and `mixlint` are batch files.
  const options = {
    cwd: workspace.isTrusted ? folder : __dirname,
    shell: process.platform === "win32" && command !== "node",
  };
  client = new LanguageClient(
    "mixlint",
    { command, args: [...args, "lsp"], options },
    {
      documentSelector: [{ scheme: "file", language: "ruby" }],
      initializationOptions: { trusted: workspace.isTrusted },
    },
  );
  await client
    .start()
    .catch(() => window.showErrorMessage(`"${command}" did not start. Install mixlint, or set mixlint.command.`));
}

function activate({ subscriptions }) {
  subscriptions.push(
    commands.registerCommand("mixlint.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("mixlint") && restart()),
  );
  return restart();
}

module.exports = { activate, deactivate };
