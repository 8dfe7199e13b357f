// Each folder imports only from those before it. docs/architecture.md says what each is for.
const LAYERS = [
  ...["base", "knowledge", "project", "syntax", "facts", "store", "gems", "graph", "analysis", "refactor", "lint"],
  ...["rule.ts", "../rules", "fix", "report", "inspect", "session", "testing", "lsp", "map", "cli", "index.ts"],
].map((layer) => `^src/${layer}(/|$)`.replace("src/../", ""));

const forbid = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    forbid("no-circles", {}, { circular: true }),
    forbid("every-folder-has-a-layer", { path: "^src/", pathNot: LAYERS }, {}),
    ...LAYERS.slice(0, -1).map((path, index) => forbid("one-way", { path }, { path: LAYERS.slice(index + 1) })),
    forbid("rules-are-plugins", { path: "^rules/" }, { pathNot: ["^mixlint/rule$", "^src/rule.ts$"] }),
    forbid("only-syntax-parses", { pathNot: "^src/syntax/" }, { path: "web-tree-sitter" }),
  ],
  options: {
    // swc also sees the imports of types.
    parser: "swc",
    doNotFollow: { path: "node_modules|^dist/" },
  },
};
