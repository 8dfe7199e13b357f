/** What a reader is shown as one thing. JSON and the baseline keep every finding. */
import { append } from "../base/list-map.js";
import type { Finding } from "../lint/result.js";
import { firstOf } from "./wording.js";

const MAX_SYMBOLS = 8;

/** One line such as `mattr_accessor :limit` makes several methods, and one edit mends them all. */
export function itemsOf(findings: readonly Finding[]): Finding[] {
  const byLine = new Map<string | Finding, Finding[]>();
  for (const finding of findings) {
    const { rule, path, start, symbol } = finding;
    append(byLine, /[#.]/.test(symbol) ? [rule, path, start.line].join("\0") : finding, finding);
  }
  return [...byLine.values()].flatMap(([first, ...rest]) => {
    if (!first) return [];
    const others = new Set(rest.map(({ symbol }) => symbol));
    // Several findings on one method are several things to say.
    if (others.size < rest.length || others.has(first.symbol)) return [first, ...rest];
    const { shown, more } = firstOf([...others], MAX_SYMBOLS);
    const also = `Also on this line: ${shown.join(", ")}${more > 0 ? ` and ${more} more` : ""}.`;
    return rest.length === 0 ? first : { ...first, message: `${first.message} ${also}` };
  });
}

/** Bots fail a check by severity, so a pending finding takes the lowest. */
export function annotationsOf(findings: readonly Finding[]): Finding[] {
  return itemsOf(findings).map((item) =>
    item.pending ? { ...item, severity: "info", message: `(pending) ${item.message}` } : item,
  );
}
