/** Small pieces of Ruby that several suggestions need. */
import type { Code } from "../../analysis/code.js";

const SPREADS: Partial<Record<NonNullable<Code["parameterKind"]>, string>> = {
  rest: "*",
  "keyword-rest": "**",
  block: "&",
};

/** The argument that passes a parameter on. */
export function passedOn({ parameterKind = "required", name = "" }: Code): string {
  if (parameterKind === "forward") return "...";
  return parameterKind === "keyword" ? `${name}: ${name}` : (SPREADS[parameterKind] ?? "") + name;
}

export function withArguments(name: string, list: readonly string[]): string {
  return list.length > 0 ? `${name}(${list.join(", ")})` : name;
}

/** A call with the arguments that are needed, each a local named after its parameter. */
export function exampleCall(receiver: string, name: string, parameters: readonly Code[]): string {
  const needed = parameters.filter(
    (each) => each.parameterKind === "required" || (each.parameterKind === "keyword" && !each.child("default")),
  );
  return `${receiver}.${withArguments(name, needed.map(passedOn))}`;
}
