/** Class methods such as `def self.call(...) = new(...).call`, which the function of that name makes needless. */
import { type Code, codeOf } from "../../analysis/code.js";
import { isPublic } from "../../analysis/own-code.js";
import type { Method } from "../../graph/model.js";
import { type Build, usesBlock } from "./members.js";
import type { JoinedSignature } from "./parameters.js";

/** Whether every call that the class method takes means the same to the function. */
export function isForwarder(
  method: Method,
  target: Method,
  builds: readonly Build[],
  signature: JoinedSignature,
): boolean {
  const code = method.how === "def" ? codeOf(method) : undefined;
  const [only, other] = code?.child("body")?.children ?? [];
  const { made, call } = builds.find((build) => build.call === only) ?? {};
  if (!code || !made || call?.name !== method.name || other || made.child("block") || call.child("block")) return false;
  if (
    !isPublic(method) ||
    !isPublic(target) ||
    code.role !== "statement" ||
    method.isConditional ||
    isNamedInBody(method)
  )
    return false;

  const passed = [...made.arguments, ...call.arguments];
  const { parameters } = code;
  const isPassedOn = (parameter: Code): boolean => passed.some((argument) => passesOn(argument, parameter));
  if (passed.length !== parameters.length || !parameters.every(isPassedOn)) return false;
  const positional = passed.filter(({ kind }) => ["local", "splat", "forward"].includes(kind));
  if (!positional.every((argument, index) => passesOn(argument, parameters[index]))) return false;

  // A splat can hide any argument, so then all of them have to go one way.
  const isOpen = parameters.some(({ parameterKind = "" }) => /rest|forward/.test(parameterKind));
  const takesValues = (each: Code): boolean => each.arguments.some(({ kind }) => kind !== "block-argument");
  const keepsAll = (!takesValues(call) && signature.keeps("new")) || (!takesValues(made) && signature.keeps("call"));
  if (isOpen && !keepsAll) return false;

  return parameters.every((parameter, index) => {
    const isKeyword = parameter.parameterKind === "keyword";
    if (!isKeyword && !["required", "optional"].includes(parameter.parameterKind ?? "")) return true;
    const heir = isKeyword
      ? signature.parameters.find(({ kind, name }) => kind === "keyword" && name === parameter.name)
      : signature.parameters.filter(({ kind }) => kind === "required" || kind === "optional")[index];
    const isForNew = made.arguments.some((argument) => passesOn(argument, parameter));
    if (!heir || isForNew === (heir.written.parent === codeOf(target))) return false;
    const value = parameter.child("default");
    return !value || isSameValue(value, heir.written.child("default"));
  });
}

/** How the function differs from the forwarder that it replaces: it may take a call, or a part of one, that was lost. */
export function lostByForwarder(forwarder: Method, target: Method, signature: JoinedSignature): string | undefined {
  const code = codeOf(forwarder);

  const ofCall = code?.statements[0]?.arguments ?? [];
  const passesBlock = ofCall.some(({ kind }) => kind === "block-argument" || kind === "forward");
  if (!passesBlock && usesBlock(codeOf(target))) return "a block";

  const own = shapeOf(code?.parameters ?? []);
  const taken = shapeOf(signature.parameters.map(({ written }) => written));
  if (own.join() === taken.join() || own.join() === "forward" || own.join() === "keyword-rest,rest") return undefined;
  if (taken.some((kind) => /keyword|forward/.test(kind))) return "keywords";
  return own.join() === "rest" ? undefined : "every argument";
}

function shapeOf(parameters: readonly Code[]): string[] {
  const kinds = parameters.map((each) => (each.parameterKind ?? "") + (each.child("default") ? "?" : ""));
  return kinds.filter((kind) => kind !== "block").sort();
}

/** By an alias, or a call such as `public_class_method`, which needs it to be there at that moment. */
function isNamedInBody({ owner, name }: Method): boolean {
  const isAliased = owner.methodHistory.some(({ side, aliasOf }) => side === "singleton" && aliasOf === name);
  return isAliased || owner.macros.some((macro) => macro.arguments.some((a) => a.kind === "symbol" && a.name === name));
}

function passesOn(argument: Code, parameter: Code | undefined): boolean {
  const holder = argument.kind === "local" ? argument : argument.child("value");
  if (!parameter || holder?.binding !== parameter.binding || (holder && !holder.binding)) return false;
  switch (parameter.parameterKind) {
    case "keyword":
      return argument.kind === "pair" && argument.name === parameter.name && argument.child("key")?.kind === "symbol";
    case "rest":
      return argument.kind === "splat";
    case "keyword-rest":
      return argument.kind === "double-splat";
    case "block":
      return argument.kind === "block-argument";
    case "forward":
      return argument.kind === "forward";
    default:
      return argument.kind === "local";
  }
}

/** Values that are written alike, and do not depend on self. */
function isSameValue(a: Code, b: Code | undefined): boolean {
  const isAlike = a.kind === b?.kind && a.name === b.name && a.children.length === b.children.length;
  const isInSingleton = a.kind === "constant" && a.enclosing("singleton-class");
  const isPlain = !isInSingleton && !a.isSelfCall && !a.pieces && !["self", "variable", "other"].includes(a.kind);
  return isAlike && isPlain && a.children.every((child, index) => isSameValue(child, b.children[index]));
}
