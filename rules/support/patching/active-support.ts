/** Active Support puts hundreds of methods on Ruby's classes, from files that the graph reads only where it is installed. */
import type { Graph } from "mixlint/rule";
import { asksForGem } from "../gemfile.js";
import { oncePerGraph } from "../per-graph.js";

const BRING_IT = ["rails", "railties", "activesupport"];

export function usesActiveSupport(graph: Graph): boolean {
  return BRING_IT.some((gem) => asksForGem(graph, gem));
}

export const hasUnreadActiveSupport = oncePerGraph(
  (graph) => usesActiveSupport(graph) && !graph.files.some(({ gem }) => gem === "activesupport"),
);
