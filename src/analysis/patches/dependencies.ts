/** What the project asks Bundler for by name, as against what comes with other gems. */

import type { Graph } from "../../graph/model.js";
import { ACTIVE_SUPPORT_GEMS, DEPENDENCY_CALLS, MANIFEST } from "../../knowledge/patching.js";
import { type Code, programOf } from "../code.js";
import { memo } from "../memo.js";

/** The call that asks for each gem. */
export const dependenciesOf = memo((graph: Graph): ReadonlyMap<string | undefined, Code> => {
  const manifests = graph.files.filter(({ path, gem }) => !gem && MANIFEST.test(path));
  const calls = manifests.flatMap((file) => programOf(file).inside("call"));
  const asking = calls.filter(({ name }) => DEPENDENCY_CALLS.has(name ?? ""));
  return new Map(asking.map((call) => [call.arguments[0]?.literalText, call]));
});

export function usesActiveSupport(graph: Graph): boolean {
  return [...ACTIVE_SUPPORT_GEMS].some((gem) => dependenciesOf(graph).has(gem));
}

/** It puts hundreds of methods on Ruby's classes, from files that the graph reads only where it is installed. */
export const hasUnreadActiveSupport = memo(
  (graph: Graph) => usesActiveSupport(graph) && !graph.files.some(({ gem }) => gem === "activesupport"),
);
