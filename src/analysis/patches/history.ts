/** Questions about a class's written methods, and about those that a patch finds there. */
import { contains } from "../../base/span.js";
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Method, Place } from "../../graph/model.js";

/** A method that is not built into Ruby. */
export type WrittenMethod = Method & { readonly place: Place; readonly statement: Place };

export function isWritten(method: Method | undefined): method is WrittenMethod {
  return method?.place !== undefined && method.statement !== undefined;
}

/** Written in one of the project's files, whoever owns its class. */
export function isInProject(method: Method | undefined): method is WrittenMethod {
  return isWritten(method) && method.place.file.gem === undefined;
}

export function isRemoval({ how }: Method): boolean {
  return how === "remove" || how === "undef";
}

/** `alias x x` only silences Ruby's warning about the redefinition that follows. */
export function isSelfAlias({ how, aliasOf, name }: Method): boolean {
  return how === "alias" && aliasOf === name;
}

export function isNewBody(method: Method): boolean {
  return !isRemoval(method) && !isSelfAlias(method) && method.how !== "visibility";
}

/** The method whose code runs, behind any aliases. */
export function behindAliases(method: Method): Method {
  return method.original ? behindAliases(method.original) : method;
}

/** Every definition, alias and removal of one name, in load order. */
export function historyOf(owner: Declaration, name: string, side: Side): Method[] {
  return owner.methodHistory.filter((method) => method.name === name && method.side === side);
}

/** What came after it on the same side of its class. */
export function historyAfter(method: Method): Method[] {
  const history = method.owner.methodHistory;
  return history.slice(history.indexOf(method) + 1).filter(({ side }) => side === method.side);
}

export function symbolOf({ name: owner }: Declaration, name: string, side: Side): string {
  return `${owner}${side === "instance" ? "#" : "."}${name}`;
}

export function holds(outer: Place | undefined, inner: Place | undefined): boolean {
  return outer !== undefined && outer.file === inner?.file && contains(outer, inner);
}

/** We have no list of its methods. */
export function isUnseen({ origin, isOpaque }: Declaration): boolean {
  return isOpaque || origin === "unknown";
}

/**
 * The classes and modules in which Ruby looks for its methods. One script's top-level `include` of a gem's module
 * would leave every class in the project unknown, so that is left out.
 */
export function lineOf(subject: Declaration, side: Side): Declaration[] {
  const isGlobal = ({ mixedInto }: Declaration): boolean =>
    mixedInto.length > 0 && mixedInto.every(({ host }) => host.name === "Object");
  return subject
    .lookupLine(side)
    .map(({ declaration }) => declaration)
    .filter((ancestor) => !(isUnseen(ancestor) && isGlobal(ancestor)));
}
