import { type Diagram, labelOf, nodeIds, STYLES, styleOf } from "./diagram.js";

export function toDot(diagram: Diagram): string {
  const ids = nodeIds(diagram);
  const nodes = diagram.nodes.map((node) => {
    const { fill, stroke } = STYLES[styleOf(node)];
    const attributes = [`label="${labelOf(node).map(quote).join("\\n")}"`, `fillcolor="${fill}"`, `color="${stroke}"`];
    if (node.kind === "module") attributes.push('style="filled,rounded"');
    if (node === diagram.focus) attributes.push("penwidth=3");
    return `${ids.get(node)} [${attributes.join(", ")}];`;
  });
  const edges = diagram.edges.map(({ from, to, relation }) => {
    const attributes = relation === "inherits" ? "arrowhead=empty" : `style=dashed, label=" ${relation} "`;
    return `${ids.get(from)} -> ${ids.get(to)} [${attributes}];`;
  });
  const defaults = [
    "rankdir=RL;",
    'node [shape=box, style=filled, fontname="Helvetica", fontsize=12];',
    'edge [color="#4b5563", fontname="Helvetica", fontsize=10];',
  ];
  return `digraph mixlint {\n${[...defaults, ...nodes, ...edges].map((line) => `  ${line}\n`).join("")}}\n`;
}

/** Graphviz reads entities and backslash sequences even inside a quoted string. */
function quote(text: string): string {
  return text.replaceAll("&", "&amp;").replace(/["\\]/g, "\\$&");
}
