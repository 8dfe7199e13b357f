import type { Graph, SourceFile } from "../graph/model.js";
import { drawAround, drawProject } from "./diagram.js";
import { toDot } from "./dot.js";
import { graphJson } from "./graph-json.js";
import type { ShowPath } from "./location.js";
import { toMermaid } from "./mermaid.js";
import { declarationNamed } from "./names.js";

export const GRAPH_FORMATS = ["json", "mermaid", "dot"] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

export interface GraphViewOptions {
  readonly format: GraphFormat;
  /** Only this class or module, what it is made of, and what is made of it. */
  readonly focus?: string;
  /** Only what these files define, reopen or mix something into. `focus` overrides it. */
  readonly files?: readonly SourceFile[];
  readonly showPath?: ShowPath;
}

export function formatGraph(graph: Graph, { format, focus, files, showPath }: GraphViewOptions): string {
  const around = focus === undefined ? undefined : drawAround(declarationNamed(graph, focus));
  const paths = files && new Set(files.map((file) => file.path));
  const chosen = graph.declarations.filter((declaration) => {
    if (around) return around.nodes.includes(declaration);
    const sites = [...declaration.definitions, ...declaration.mixins, ...declaration.methodHistory];
    return !paths || sites.some(({ place }) => place && !place.file.gem && paths.has(place.file.path));
  });

  if (format === "json") {
    const unlisted = around?.focus && !chosen.includes(around.focus) ? [around.focus] : [];
    return graphJson([...unlisted, ...chosen], showPath);
  }
  const diagram = around ?? drawProject(chosen);
  return format === "dot" ? toDot(diagram) : toMermaid(diagram);
}
