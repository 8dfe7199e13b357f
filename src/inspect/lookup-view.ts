import picocolors from "picocolors";
import type { Graph } from "../graph/model.js";
import { jsonText, terminalText } from "../report/escape.js";
import type { Location, ShowPath } from "./location.js";
import { type FoundMethod, type Lookup, lookUp, type Step } from "./lookup.js";

export const LOOKUP_FORMATS = ["text", "json"] as const;
export type LookupFormat = (typeof LOOKUP_FORMATS)[number];

export interface LookupOptions {
  readonly format?: LookupFormat;
  readonly color?: boolean;
  readonly showPath?: ShowPath;
}

const ROLES = { wins: "wins", super: "reached by super", maybe: "may be reached by super", hidden: "hidden" } as const;
const MAX_NAME_WIDTH = 56;
const MAX_UNKNOWN_NAMED = 3;

/** `query` is `Name#method` or `Name.method`. Throws a `UserError` for a name that certainly does not exist. */
export function formatLookup(graph: Graph, query: string, { format, color, showPath }: LookupOptions = {}): string {
  const lookup = lookUp(graph, query, showPath);
  if (format === "json") return jsonText({ version: 1, ...lookup });

  const { bold, dim, green, yellow } = picocolors.createColors(color ?? false);
  const width = Math.min(MAX_NAME_WIDTH, Math.max(...lookup.line.map((step) => stepName(step).length)));
  const rows = lookup.line.map((step) => {
    const marker = step.method?.role === "wins" ? "=>" : step.method?.role === "super" ? "->" : "  ";
    const row = terminalText(`${marker} ${stepName(step).padEnd(width)}  ${remark(step)}`.trimEnd());
    if (step.method?.role === "wins") return bold(green(row));
    if (step.method || step.undefinedAt) return row;
    return step.known === "none" ? yellow(row) : dim(row);
  });
  return `${[bold(terminalText(lookup.symbol)), "", ...rows, "", ...verdict(lookup).map(terminalText)].join("\n")}\n`;
}

function stepName({ name, side }: Step): string {
  const oneLine = name.replace(/\s+/g, " ");
  return side === "singleton" ? `#<Class:${oneLine}>` : oneLine;
}

function where({ path, line, gem }: Location): string {
  return gem ? `${path}:${line} (${gem})` : `${path}:${line}`;
}

function remark({ method, undefinedAt, known, origin }: Step): string {
  if (method) return `${method.location ? where(method.location) : `(${origin})`}  ${traits(method).join(", ")}`;
  if (undefinedAt) return `${where(undefinedAt)}  undefines it, which ends the walk`;
  return { all: "", some: "? may have more methods than we can name", none: "? its source was not found" }[known];
}

function traits({ role, visibility, how, aliasOf, callsSuper, replaces }: FoundMethod): string[] {
  const words: string[] = [ROLES[role]];
  if (how === "visibility") words.push(`only makes it ${visibility}`);
  else if (visibility !== "public") words.push(visibility);
  if (aliasOf) words.push(`alias of ${aliasOf}`);
  if (callsSuper && how !== "visibility") words.push("calls super");
  return [...words, ...replaces.map((location) => `replaces ${where(location)}`)];
}

function verdict({ symbol, line, methodMissing }: Lookup): string[] {
  const reached = line.flatMap(({ method }) => (method?.role === "wins" || method?.role === "super" ? [method] : []));
  const [winner, ...supers] = reached;
  const last = reached.at(-1);
  const lastStep = line.findIndex((step) => last && step.method === last);
  const passed = !last || last.callsSuper ? line : line.slice(0, lastStep);

  const sentences: string[] = [];
  if (winner) sentences.push(`Ruby calls ${winner.symbol}.`);
  else sentences.push(`No known method answers ${symbol}.`);
  for (const method of supers)
    sentences.push(`${method === supers[0] ? "Its" : "Then"} super goes to ${method.symbol}.`);
  if (last?.callsSuper) sentences.push(danglingSuper(last));
  if (methodMissing) {
    const at = methodMissing.location ? ` at ${where(methodMissing.location)}` : "";
    sentences.push(`The call falls to ${methodMissing.symbol}${at}.`);
  }
  const unknown = passed.filter((step) => step.known !== "all" && !step.method).map(stepName);
  if (unknown.length > 0) {
    const more = unknown.length > MAX_UNKNOWN_NAMED ? ` and ${unknown.length - MAX_UNKNOWN_NAMED} more` : "";
    sentences.push(`Not fully known, and may define it: ${unknown.slice(0, MAX_UNKNOWN_NAMED).join(", ")}${more}.`);
  }
  return sentences;
}

function danglingSuper({ symbol, aliasOf }: FoundMethod): string {
  return aliasOf ? `The super in ${symbol} looks for ${aliasOf}.` : `The super in ${symbol} finds no known method.`;
}
