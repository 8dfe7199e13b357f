/** What a class or module answers to, and who asks for it. */
import type { Declaration, Method, Use } from "../../graph/model.js";
import { INCURIOUS_CALLS, MODULE_HOOKS, PROTOCOL_METHODS } from "../../knowledge/classes.js";
import { isPublic, ownMethods, ownUses } from "../own-code.js";

/** The public methods of its objects: the instances of a class that has any, or else the class or module itself. */
export function interfaceOf(subject: Declaration): Method[] {
  const instanceMethods = ownMethods(subject, "instance").filter(isPublic);
  if (subject.kind === "class" && instanceMethods.length > 0) return instanceMethods;
  const functions = ownMethods(subject, "singleton").filter(isPublic);
  return subject.extends.includes(subject) ? [...functions, ...instanceMethods] : functions;
}

/** Where the object that answers this method is passed to code that may call it, with that code's name. */
export function passesOf({ owner, side }: Method): { use: Use; taker: string }[] {
  const kind = owner.kind === "class" && side === "instance" ? "new" : "escaped";
  return ownUses(owner).flatMap((use) => {
    const taker = use.instance?.passedTo ?? use.passedTo;
    return use.kind === kind && taker && !INCURIOUS_CALLS.has(taker) ? [{ use, taker }] : [];
  });
}

/** Ruby or a library looks for this name on an object that it is given. */
export function isProtocol({ name }: Method): boolean {
  return PROTOCOL_METHODS.has(name) || /^to_|^\W|=$/.test(name);
}

/** Ruby or Rails calls it on the class or module itself. */
export function isModuleHook({ name, side }: Method): boolean {
  return side === "singleton" && MODULE_HOOKS.has(name);
}
