import type { Command } from "../command.js";

/** In the order of `--help`. A run loads only the commands that it names. */
export const COMMANDS: Record<string, () => Promise<{ default: Command }>> = {
  check: () => import("./check.js"),
  init: () => import("./init.js"),
  baseline: () => import("./baseline.js"),
  why: () => import("./why.js"),
  rules: () => import("./rules.js"),
  lookup: () => import("./lookup.js"),
  graph: () => import("./graph.js"),
  patches: () => import("./patches.js"),
  map: () => import("./map.js"),
  lsp: () => import("./lsp.js"),
};
