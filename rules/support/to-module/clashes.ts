/** A module has one method of each name, where a class and its instances could each have their own. */
import type { Declaration, Method, Use } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { isHandedOn, isInstantiation } from "../instances.js";
import { isPublic, ownUses } from "../own-code.js";
import { isForwarder } from "./forwarders.js";
import { writtenMethods } from "./members.js";
import type { Rewrite } from "./rewrite.js";

export interface Clashes {
  /** The class methods that go, because a function of the same name does all that they did. */
  forwarders: Method[];
  /** The functions that give way, with their new names. */
  renamed: Map<string, string>;
}

/** Ruby calls these by itself on whatever has them, as when it flattens an array or takes keywords. */
const IMPLICIT_CONVERSION = /^to_(?:hash|ary|str|int)$/;

export function settleClashes(
  rewrite: Rewrite,
  klass: Declaration,
  functions: readonly Method[],
  instantiations: readonly Use[],
): Clashes {
  const forwarders: Method[] = [];
  const yielding = new Set<string>();
  for (const method of writtenMethods(klass, "singleton")) {
    const namesake = functions.findLast(({ name }) => name === method.name);
    if (!namesake) continue;
    if (isForwarder(method, namesake, instantiations)) {
      forwarders.push(method);
    } else {
      const reason = `${method.name} is both a class method and an instance method`;
      const isAskedUnseen = isPublic(namesake) && ownUses(klass).some(goesOutOfSight);
      if (canBeRenamed(klass, method.name) && !isAskedUnseen) rewrite.leaveToUser(reason);
      else rewrite.block(reason);
      yielding.add(method.name);
    }
  }

  // A kept instance may be asked for the old name where we cannot follow.
  const isEveryCallSeen = instantiations.length > 0 && instantiations.every(({ instance }) => instance?.next);
  for (const method of functions) {
    if ((isEveryCallSeen || !isPublic(method)) && hidesModuleMethod(klass, method.name)) yielding.add(method.name);
  }

  const names = [...yielding].filter((name) => canBeRenamed(klass, name));
  const isSoleEntry = names.length === 1 && functions.some((method) => method.name === names[0] && isPublic(method));
  const isCallFree = isSoleEntry && !klass.methods.some(({ name }) => name === "call");
  const renamed = new Map(names.map((name) => [name, isCallFree ? "call" : `do_${name}`]));
  return { forwarders: forwarders.filter(({ name }) => !yielding.has(name)), renamed };
}

/** Calls on such an instance cannot be renamed, and would reach the class method instead. */
function goesOutOfSight(use: Use): boolean {
  const { next, laterCalls } = use.instance ?? {};
  return isInstantiation(use) && !next && (isHandedOn(use) || !laterCalls?.length);
}

/** Such as `name` and `to_s`, which Ruby and many libraries ask of any module. */
function hidesModuleMethod(klass: Declaration, name: string): boolean {
  if (IMPLICIT_CONVERSION.test(name)) return !klass.ownMethod(name, "singleton");
  const inherited = klass.findMethods(name, "singleton").find(({ owner }) => owner !== klass && owner.name !== "Class");
  return inherited !== undefined && isPublic(inherited) && !klass.ownMethod(name, "singleton");
}

function canBeRenamed(klass: Declaration, name: string): boolean {
  const isNamedElsewhere = klass.methodHistory.some(
    (method) =>
      method.aliasOf === name || (method.name === name && (method.how === "define_method" || method.how === "alias")),
  );
  return isBareName(name) && !isNamedElsewhere;
}
