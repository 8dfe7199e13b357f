/** Writing a `super` that passes on what another call passed. */
import type { Call, Method, SourceFile } from "mixlint/rule";
import { textIn } from "./source-text.js";

/** A call's arguments as written, without parentheses. `skip` leaves out the first ones. */
export function argumentText(file: SourceFile, call: Call, skip = 0): string {
  if (skip > 0) {
    const first = call.arguments?.[skip];
    const last = call.arguments?.at(-1);
    return first && last ? textIn(file, { start: first.start, end: last.end }) : "";
  }
  if (!call.argumentList) return "";
  const text = textIn(file, call.argumentList);
  const hasParentheses = text.startsWith("(") && text.endsWith(")") && file.text[call.argumentList.start - 1] !== " ";
  return hasParentheses ? text.slice(1, -1) : text;
}

/** `super` with exactly these arguments. It is bare only where that passes the same ones. */
export function superWith(args: string, caller: Method): string {
  const isBare = args === "" && caller.how === "def" && caller.body?.parameters.length === 0;
  return isBare ? "super" : `super(${args})`;
}
