/** Do two pieces of code say the same, whatever their comments and layout? */
import { type Code, unwrapped } from "./code.js";

export function isSameCode(one: Code, other: Code): boolean {
  return JSON.stringify(essenceOf(one)) === JSON.stringify(essenceOf(other));
}

function essenceOf(written: Code): unknown {
  const code = unwrapped(written);
  // `a if b` has its parts in another order than `if b then a end`.
  const children = code.children.toSorted((a, b) => a.role.localeCompare(b.role));
  return [
    code.kind,
    wordsOf(code),
    code.parameterKind,
    code.isSafe,
    children.map((child) => [child.role, essenceOf(child)]),
  ];
}

function wordsOf(code: Code): unknown {
  const { kind, form, name, pieces = [name ?? ""], file, start, end } = code;
  switch (kind) {
    case "string":
    case "symbol":
      if (file.text.startsWith("<<~", start)) return pieces.map((piece) => piece.replace(/^[ \t]+|\r/gm, ""));
      // Quotes matter only to an escape.
      return [pieces.map((piece) => piece.replaceAll("\r", "")), pieces.join().includes("\\") && file.text[start]];
    case "super":
      return code.listSpan !== undefined;
    case "loop":
      return form.replace("_modifier", "");
    case "other":
      return form === "range" || form === "regex" || form === "subshell"
        ? file.text.slice(start, end).replace(/\n\s*/g, "")
        : form;
    default:
      return name;
  }
}
