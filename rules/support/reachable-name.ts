/** The name by which the code that uses a class can reach it, which is not always its full name. */
import type { Declaration, Definition } from "mixlint/rule";
import { contains } from "./source-text.js";

/** It starts at the innermost part that Ruby finds only lexically. */
export function reachableName(klass: Declaration): string {
  const namespace = hiddenWithin(klass);
  return namespace ? klass.name.slice(`${namespace.name}::`.length) : klass.name;
}

/** For a summary: where a call by that name has to stand, if it matters. */
export function whereReachable(klass: Declaration): string {
  const namespace = hiddenWithin(klass);
  return namespace ? ` within ${namespace.name}` : "";
}

export function isPrivateConstant({ namespace, shortName }: Declaration): boolean {
  const last = namespace?.macros.findLast(
    (macro) => /^(private|public)_constant$/.test(macro.name) && macro.arguments.some(({ name }) => name === shortName),
  );
  return last?.name === "private_constant";
}

function hiddenWithin(klass: Declaration): Declaration | undefined {
  const { namespace, definitions, name } = klass;
  if (!namespace || !name.startsWith(`${namespace.name}::`)) return undefined;
  return isPrivateConstant(klass) || definitions.some(isInSingletonClass) ? namespace : hiddenWithin(namespace);
}

function isInSingletonClass({ enclosing, whole }: Definition): boolean {
  return enclosing?.singletonBlocks.some((block) => contains(block, whole)) ?? false;
}
