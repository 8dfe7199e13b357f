/** A line that shows how to call a method, with its own parameters' names for arguments. */
import type { Parameter } from "mixlint/rule";
import { isDefinable, symbolLiteral } from "./ruby-names.js";
import { underscore } from "./source-text.js";

const RESERVED_WORDS = new Set(
  `alias and begin break case class def do else elsif end ensure false for if in module next nil not or redo
   rescue retry return self super then true undef unless until when while yield`.split(/\s+/),
);

export function isLocalName(name: string): boolean {
  return /^[\p{Ll}_][\p{L}\p{N}_]*$/u.test(name) && !RESERVED_WORDS.has(name);
}

/** Whether a method of this name can be called with no receiver. */
export function isBareName(name: string): boolean {
  return isLocalName(name.replace(/[?!]$/, ""));
}

/** A local for an object of this class. */
export function variableFor(className: string, fallback: string): string {
  return isLocalName(underscore(className)) ? underscore(className) : fallback;
}

export interface ExampleParameter extends Pick<Parameter, "kind" | "name" | "defaultValue"> {
  /** A real call gives it a value, so it is shown even if it is optional. */
  isPassed?: boolean;
}

export function exampleCall(receiver: string, name: string, parameters: readonly ExampleParameter[] = []): string {
  const values = parameters.flatMap(({ kind, name, defaultValue, isPassed }) => {
    const value = /^_+$/.test(name) ? "nil" : isLocalName(name) ? name : "value";
    if (kind === "required" || kind === "destructured" || (kind === "optional" && isPassed)) return [value];
    if (kind === "keyword" && (!defaultValue || isPassed)) return [`${name}: ${value}`];
    if (kind === "keyword-rest" && isPassed) return [`**${name || "options"}`];
    if (kind === "block" && isPassed) return [`&${name || "block"}`];
    // `...` itself may stand only within a method that takes it.
    if (kind === "forward") return ["*args", "**options"];
    return kind === "rest" && (/^[^_]/.test(name) || isPassed) ? [`*${name || "args"}`] : [];
  });
  if (!isDefinable(name)) {
    return `${receiver}.public_send(${[symbolLiteral(name), ...values].join(", ")})`;
  }
  if (/\w=$/.test(name)) return `${receiver}.${name.slice(0, -1)} = ${values[0] ?? "value"}`;
  if (name === "[]") return `${receiver}[${values.join(", ")}]`;
  return values.length > 0 ? `${receiver}.${name}(${values.join(", ")})` : `${receiver}.${name}`;
}
