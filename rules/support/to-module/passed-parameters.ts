/** Which parameters the project's calls give a value, so that an example call leaves none of them out. */
import type { Call, Parameter } from "mixlint/rule";
import type { ExampleParameter } from "../example-call.js";

export function passedParameters(parameters: readonly Parameter[], calls: readonly (Call | undefined)[]): Parameter[] {
  return calls.flatMap((call) => (call ? passedBy(call, parameters) : []));
}

/** Adds the block that one of these calls gives. A method that yields has no parameter to show for it. */
export function withPassedBlock(
  parameters: readonly ExampleParameter[],
  calls: readonly (Call | undefined)[],
): ExampleParameter[] {
  const isPassed = calls.some((call) => call?.block || call?.arguments?.some(({ kind }) => kind === "block"));
  const name = parameters.find(({ kind }) => kind === "block")?.name ?? "";
  return [...parameters.filter(({ kind }) => kind !== "block"), { kind: "block", name, isPassed }];
}

/** A splat or `...` may hold any of them. */
function passedBy({ arguments: given = [] }: Call, parameters: readonly Parameter[]): Parameter[] {
  const has = (wanted: string): boolean => given.some(({ kind }) => kind === wanted || kind === "forward");
  const ofKind = (...kinds: string[]): Parameter[] => parameters.filter(({ kind }) => kinds.includes(kind));
  const pairs = given.filter(({ kind }) => kind === "pair" || kind === "double-splat");
  const keywords = ofKind("keyword");

  // Pairs that no keyword parameter takes are one positional hash.
  const hashes = pairs.length > 0 && ofKind("keyword", "keyword-rest").length === 0 ? 1 : 0;
  const positional = given.filter((each) => each.kind !== "block" && !pairs.includes(each)).length + hashes;
  const spare = has("splat") ? Infinity : Math.max(positional - ofKind("required", "destructured").length, 0);

  const isNamed = ({ name }: Parameter): boolean => pairs.some((pair) => pair.name === name);
  const named = keywords.filter((keyword) => has("double-splat") || isNamed(keyword));
  const hasOthers = has("double-splat") || pairs.length > named.length;
  return [...ofKind("optional", "rest").slice(0, spare), ...named, ...(hasOthers ? ofKind("keyword-rest") : [])];
}
