/** How a name can be written, and a line that shows how to call a method. */

import type { Code } from "../../analysis/code.js";
import { givesBlock } from "../../analysis/idioms.js";
import { contains } from "../../base/span.js";
import type { Parameter } from "../../facts/syntax-facts.js";
import type { Declaration, Definition } from "../../graph/model.js";
import { RESERVED_WORDS } from "../../knowledge/modules.js";
import { isDefinable, symbolLiteral } from "../write.js";

export function isLocalName(name: string): boolean {
  return /^[\p{Ll}_][\p{L}\p{N}_]*$/u.test(name) && !RESERVED_WORDS.has(name);
}

/** Whether a method of this name can be called with no receiver. */
export function isBareName(name: string): boolean {
  return isLocalName(name.replace(/[?!]$/, ""));
}

export function isPrivateConstant({ namespace, shortName }: Declaration): boolean {
  const last = namespace?.macros.findLast(
    (macro) => /^(private|public)_constant$/.test(macro.name) && macro.arguments.some(({ name }) => name === shortName),
  );
  return last?.name === "private_constant";
}

/** The namespace outside which the class cannot be named. */
export function hiddenWithin(klass: Declaration): Declaration | undefined {
  const { namespace, definitions, name } = klass;
  if (!namespace || !name.startsWith(`${namespace.name}::`)) return undefined;
  const isInSingleton = ({ enclosing, whole }: Definition): boolean =>
    enclosing?.singletonBlocks.some((block) => contains(block, whole)) ?? false;
  return isPrivateConstant(klass) || definitions.some(isInSingleton) ? namespace : hiddenWithin(namespace);
}

/** The name by which its users reach it. */
export function reachableName(klass: Declaration): string {
  const namespace = hiddenWithin(klass);
  return namespace ? klass.name.slice(`${namespace.name}::`.length) : klass.name;
}

export interface ShownParameter {
  readonly kind: Parameter["kind"];
  readonly name: string;
  /** It needs a value, or one of the project's calls gives it one. */
  readonly isGiven: boolean;
}

/** The routine's parameters, as these calls use them. A block that one of them passes counts too. */
export function shownParameters(routine: Code | undefined, calls: readonly Code[] = []): ShownParameter[] {
  const parameters = routine?.parameters ?? [];
  const shown = parameters.map((parameter) => ({
    kind: parameter.parameterKind ?? "required",
    name: parameter.name ?? "",
    isGiven: isRequired(parameter) || calls.some((call) => gives(call, parameter, parameters)),
  }));
  const lacksBlock = calls.some(givesBlock) && !shown.some(({ kind }) => kind === "block");
  return lacksBlock ? [...shown, { kind: "block", name: "block", isGiven: true }] : shown;
}

function isRequired(parameter: Code): boolean {
  const { parameterKind: kind, name = "_" } = parameter;
  if (kind === "rest") return !name.startsWith("_");
  return kind !== "block" && kind !== "keyword-rest" && !parameter.child("default");
}

function gives(call: Code, parameter: Code, all: readonly Code[]): boolean {
  const ofKind = (...kinds: string[]): Code[] => all.filter(({ parameterKind = "" }) => kinds.includes(parameterKind));
  const pairs = call.arguments.filter(({ kind }) => kind === "pair" || kind === "double-splat");
  if (parameter.parameterKind === "block") return givesBlock(call);
  if (parameter.parameterKind === "keyword") return pairs.some(({ name }) => name === parameter.name);
  if (parameter.parameterKind === "keyword-rest") {
    return pairs.some((pair) => !ofKind("keyword").some(({ name }) => name === pair.name));
  }
  const plain = call.arguments.filter((argument) => !pairs.includes(argument) && argument.kind !== "block-argument");
  const hashes = pairs.length > 0 && ofKind("keyword", "keyword-rest").length === 0 ? 1 : 0;
  const needed = ofKind("required").length + ofKind("optional", "rest").indexOf(parameter);
  return plain.some(({ kind }) => kind === "splat") || plain.length + hashes > needed;
}

/** A call that has its own parameters' names for arguments. */
export function exampleCall(receiver: string, name: string, parameters: readonly ShownParameter[] = []): string {
  const values = parameters.filter(({ isGiven }) => isGiven).map(exampleArgument);
  if (!isDefinable(name)) return `${receiver}.public_send(${[symbolLiteral(name), ...values].join(", ")})`;
  if (/\w=$/.test(name)) return `${receiver}.${name.slice(0, -1)} = ${values[0] ?? "value"}`;
  if (name === "[]") return `${receiver}[${values.join(", ")}]`;
  return values.length > 0 ? `${receiver}.${name}(${values.join(", ")})` : `${receiver}.${name}`;
}

function exampleArgument({ kind, name }: ShownParameter): string {
  const value = isLocalName(name) && !/^_+$/.test(name) ? name : "value";
  switch (kind) {
    case "keyword":
      return `${name}: ${value}`;
    case "rest":
      return `*${name || "args"}`;
    case "keyword-rest":
      return `**${name || "options"}`;
    case "block":
      return `&${name || "block"}`;
    case "forward":
      // `...` itself may stand only within a method that takes it.
      return "*args, **options";
    default:
      return value;
  }
}
