/** Writing new Ruby around printed code. */
import { OPERATOR } from "../knowledge/modules.js";

/**
 * A line end inside a string or heredoc, after which the white space is part of the value. Printed code has this
 * noncharacter there in place of `\n`, so no indenting can reach it. `finished` turns it back.
 */
export const FIXED_LINE_END = "\uFDD0";

/** The last step for a suggestion's code. */
export function finished(code: string): string {
  return code.replaceAll(FIXED_LINE_END, "\n");
}

export function indent(code: string, margin = "  "): string {
  return code
    .split("\n")
    .map((line) => (line === "" || line.startsWith(FIXED_LINE_END) ? line : margin + line))
    .join("\n");
}

/** The parts that are there, with a blank line between them. */
export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** `header`, the parts as indented paragraphs, and `end`. */
export function enclosed(header: string, ...parts: (string | false | undefined)[]): string {
  return [header, indent(paragraphs(...parts)), "end"].filter(Boolean).join("\n");
}

/** Whether it can follow `def`. */
export function isDefinable(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*[?!=]?$/u.test(name) || OPERATOR.test(name);
}

export function symbolLiteral(name: string): string {
  return isDefinable(name) ? `:${name}` : `:'${name.replace(/['\\]/g, "\\$&")}'`;
}

/** The first of the names that is free, or else the first with a number. */
export function freeName(names: readonly string[], isTaken: (name: string) => boolean): string {
  let name = names.find((each) => !isTaken(each));
  for (let number = 2; name === undefined; number++) {
    if (!isTaken(`${names[0]}${number}`)) name = `${names[0]}${number}`;
  }
  return name;
}

export function withArguments(name: string, list: readonly string[]): string {
  return list.length > 0 ? `${name}(${list.join(", ")})` : name;
}
