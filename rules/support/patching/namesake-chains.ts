/** Other chains that chose the same names. Each makes its own methods, so it has no use for ours. */
import type { Graph, Place } from "mixlint/rule";
import { oncePerGraph } from "../per-graph.js";
import { placeIn } from "../source-text.js";
import { type AliasChain, aliasChainsOf } from "./alias-chains.js";

const allChains = oncePerGraph(({ declarations }) => declarations.flatMap(aliasChainsOf));

/** Where those chains spell the names. */
export function namesakePlaces(graph: Graph, { savedAs, wrapper: ours }: AliasChain): Place[] {
  return allChains(graph).flatMap(({ savedAs: name, saving, installation, wrapper, calls }) => {
    if (name !== savedAs || !wrapper) return [];
    const { file, start } = wrapper.place;
    if (file === ours?.place.file && start === ours.place.start) return [];
    return [
      saving,
      wrapper.place,
      ...(installation ? [installation] : []),
      ...calls.map((call) => placeIn(file, call)),
    ];
  });
}
