/** What the project asks Bundler for by name, as against what comes with other gems. */
import type { Graph } from "mixlint/rule";
import { oncePerGraph } from "./per-graph.js";

const MANIFEST = /(?:^|\/)(?:Gemfile|gems\.rb)$|\.gemspec$/;
const DEPENDENCY = /^\s*(?:gem|\w+\.add_\w*dependency)[( ]+["']([\w.-]+)["']/gm;

const directGems = oncePerGraph(({ files }) => {
  const manifests = files.filter(({ path, gem }) => !gem && MANIFEST.test(path));
  return new Set(manifests.flatMap(({ text }) => [...text.matchAll(DEPENDENCY)].map(([, name]) => name)));
});

export function asksForGem(graph: Graph, name: string): boolean {
  return directGems(graph).has(name);
}

export function asksForAnyGem(graph: Graph): boolean {
  return directGems(graph).size > 0;
}
