/** Methods that someone wrote, as against those built into Ruby, and their source. */
import type { Call, Declaration, Method, Place, Side } from "mixlint/rule";
import { excerpt, lineEnd } from "./source-text.js";

export type WrittenMethod = Method & { readonly place: Place; readonly statement: Place };

export function isWritten(method: Method | undefined): method is WrittenMethod {
  return method?.place !== undefined && method.statement !== undefined;
}

/** Written in one of the project's files, whoever owns its class. */
export function isInProject(method: Method | undefined): method is WrittenMethod {
  return isWritten(method) && method.place.file.gem === undefined;
}

export function isRemoval(method: Method): boolean {
  return method.how === "remove" || method.how === "undef";
}

export function isSelfAlias(method: Method): boolean {
  return method.how === "alias" && method.aliasOf === method.name;
}

/** Every definition, alias and removal of one name, in load order. */
export function historyOf(owner: Declaration, name: string, side: Side): Method[] {
  return owner.methodHistory.filter((method) => method.name === name && method.side === side);
}

export function isOnSelf(call: Call): boolean {
  return !call.isRebound && (call.receiver === undefined || call.receiver.kind === "self");
}

export function isSend(call: Call): boolean {
  return call.name === "send" || call.name === "__send__" || call.name === "public_send";
}

/** The statement, with the body of any heredoc that follows its last line. */
export function wholeMethod(method: WrittenMethod): Place {
  const { file, start, end } = method.statement;
  const last = method.how === "alias" ? undefined : method.body?.heredocs?.at(-1);
  return { file, start, end: last && last.end > end ? lineEnd(file, last.end - 1) : end };
}

/** Its source without the `self.` of a singleton method. */
export function asPlainDef(method: Method): string {
  if (!isWritten(method)) return "";
  const receiver = method.body?.receiver;
  return excerpt(wholeMethod(method), receiver ? [{ ...receiver, text: "" }] : []);
}

/** Rails mixes each helper into every view. */
export function isInRailsHelper({ place }: Method): boolean {
  return place?.file.path.includes("app/helpers/") ?? false;
}
