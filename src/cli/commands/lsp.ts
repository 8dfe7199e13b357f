import { defineCommand } from "../command.js";
import { text, toggle } from "../flags.js";

export default defineCommand({
  describe: "Run a language server on standard input and output",
  takesPaths: false,
  // Editors pass these to every server.
  flags: { stdio: { ...toggle(""), hidden: true }, clientProcessId: { ...text(""), hidden: true } },
  async run(): Promise<number> {
    (await import("../../lsp/server.js")).serve();
    return 0;
  },
});
