/** What kind of entry a method is in its class, and what came before and after it there. */
import type { Call, Side } from "../facts/syntax-facts.js";
import type { Declaration, Method, Place } from "../graph/model.js";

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
  return !isMereChange(method) && !isSelfAlias(method);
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

/** `Shop#open` or `Shop.open`, whether or not there is such a method. */
export function symbolOf({ name: owner }: Declaration, name: string, side: Side): string {
  return `${owner}${side === "instance" ? "#" : "."}${name}`;
}

/** Its owner keeps the method that it hides under another name. */
export function isKeptUnderAlias({ owner, name }: Method): boolean {
  return (
    owner.methodHistory.some(({ aliasOf, original }) => aliasOf === name && original?.owner !== owner) ||
    owner.savedMethods.some((saved) => saved.name === name)
  );
}

/** It is made by `def` or `define_method`. */
export function hasBody({ how }: Method): boolean {
  return how === "def" || how === "define_method";
}

/** It removes a method, or changes its visibility, and has no code of its own. */
export function isMereChange(method: Method): boolean {
  return isRemoval(method) || method.how === "visibility";
}

/** From the summary of its body, so no file is parsed. */
export function callsOnSelf({ body }: Method): Call[] {
  return body?.calls.filter(({ receiver }) => !receiver || receiver.kind === "self") ?? [];
}
