import { type Diagram, labelOf, nodeIds, STYLES, styleOf } from "./diagram.js";

export function toMermaid(diagram: Diagram): string {
  const ids = nodeIds(diagram);
  const nodes = diagram.nodes.map((node) => {
    const label = `"${labelOf(node).map(quote).join("<br>")}"`;
    return `${ids.get(node)}${node.kind === "module" ? `([${label}])` : `[${label}]`}:::${styleOf(node)}Node`;
  });
  const edges = diagram.edges.map(({ from, to, relation }) => {
    return `${ids.get(from)} ${relation === "inherits" ? "-->" : `-. ${relation} .->`} ${ids.get(to)}`;
  });
  const styles = Object.entries(STYLES).map(([name, { fill, stroke }]) => {
    return `classDef ${name}Node fill:${fill},stroke:${stroke},color:#111827`;
  });
  if (diagram.focus) styles.push(`style ${ids.get(diagram.focus)} stroke-width:3px`);
  return `flowchart RL\n${[...nodes, ...edges, ...styles].map((line) => `  ${line}\n`).join("")}`;
}

/**
 * Labels may hold HTML, Markdown, formulas, icons and directives, so all but a plain constant path is written
 * as entity codes. An underscore between letters is no emphasis, and `fa:` would start an icon.
 */
function quote(text: string): string {
  if (/^\(?[\p{L}\p{N}]+((::|[_-])[\p{L}\p{N}]+)*\)?$/u.test(text)) return text;
  // Formulas are looked for after entities are decoded, so two dollar signs are also kept apart.
  return text
    .replace(/\$(?=\$)/g, "$\u200b")
    .replace(/[^\p{L}\p{N} ]/gu, (character) => `#${character.codePointAt(0)};`);
}
