/** The source of the method under a patch, as the record keeps it. */
import type { Method, SourceFile } from "../../graph/model.js";
import { type Code, codeAt, codeOf, programOf, trailingHeredocs } from "../code.js";
import { behindAliases } from "../methods.js";
import { isSameCode } from "../same-code.js";

/** Its lines, at the left margin. Absent for one that is built into Ruby. */
export function sourceLinesOf(method: Method): string[] | undefined {
  const routine = codeOf(method);
  if (routine) return linesOf(routine.kind === "def" ? routine : (routine.enclosing("call") ?? routine));

  const { statement, how, name } = behindAliases(method);
  const maker = statement && codeAt(statement, "call", "alias");
  if (!maker || how === "alias") return maker && linesOf(maker);
  // A macro's other names are no concern of this method's.
  const options = maker.arguments.filter(({ kind }) => kind === "pair").map((pair) => linesOf(pair).join(" "));
  const macro = how === "attr" ? `attr_${name.endsWith("=") ? "writer" : "reader"}` : maker.name;
  return [`${macro} ${[`:${name.replace(/(?<=\w)=$/, "")}`, ...options].join(", ")}`];
}

function linesOf(code: Code): string[] {
  const { text } = code.file;
  const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", code.start) + 1, code.start))?.[0] ?? "";
  const end = trailingHeredocs(code).at(-1)?.heredoc?.end ?? code.end;
  const lines = text.slice(code.start, end).split(/\r?\n/);
  return lines.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
}

export function isSameSource(one: readonly string[], other: readonly string[]): boolean {
  const [oneText, otherText] = [`${one.join("\n")}\n`, `${other.join("\n")}\n`];
  if (oneText === otherText) return true;
  const [oneCode, otherCode] = [parsed(oneText), parsed(otherText)];
  return oneCode.children.length > 0 && isSameCode(oneCode, otherCode);
}

function parsed(text: string): Code {
  const includes = (word: string): boolean => text.includes(word);
  const file: SourceFile = {
    path: "",
    kind: "ruby",
    isTest: false,
    isExcluded: true,
    isPartial: false,
    text,
    includes,
  };
  return programOf(file);
}
