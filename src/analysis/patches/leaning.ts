/** Where the project's code for a class leans on something that the project did not write, as a reopening does. */
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Method, Use } from "../../graph/model.js";
import { ON_EVERY_OBJECT } from "../../knowledge/patching.js";
import { selfCallsOf } from "../callers.js";
import { historyOf, isInProject, isRemoval, type WrittenMethod } from "../methods.js";
import { counts, ownUses } from "../own-code.js";

/** A statement that raises unless someone else has written the class first. */
export function needsOldMethod(subject: Declaration): Evidence | undefined {
  for (const method of projectMethods(subject)) {
    const { how, name, side, aliasOf, original, replaces, place, body } = method;
    // Every class inherits Ruby's `initialize`, and nobody saves that.
    const isWorthSaving = isOurs(subject, original) && !(aliasOf === "initialize" && original?.how === "builtin");
    if (how === "alias" && !isWorthSaving) return reopens(`aliases ${aliasOf}`, place);
    if (isRemoval(method) && !isInProject(replaces) && subject.origin !== "project") {
      return reopens(`removes ${name}`, place);
    }
    const isLast = subject.kind === "class" && subject.findMethods(name, side).at(-1) === method;
    if (isLast && how === "def" && body?.supers.length) return reopens(`calls an inherited ${name}`, place);
  }
  const saved = subject.savedMethods.find(({ name, side, statement }) => {
    if (statement.file.gem || subject.findMethods(name, side).some(({ owner }) => owner !== subject)) return false;
    const first = historyOf(subject, name, side).find(isInProject)?.place;
    return !first || (first.file === statement.file && first.start > statement.start);
  });
  return saved && reopens(`saves ${saved.name}`, saved.statement);
}

/** A call on self that nothing in sight answers. It may be a plain mistake, so it is a weaker sign. */
export function callsWhatItLacks(subject: Declaration): Evidence | undefined {
  if (subject.origin === "project" && !hasOnlyObjectBehind(subject)) return undefined;
  for (const method of projectMethods(subject)) {
    const lacking = selfCallsOf(method).find(({ name }) => name && !has(subject, name, method.side));
    if (lacking) return reopens(`calls ${lacking.name}`, lacking.call);
  }
  return undefined;
}

export function readsWhatItNeverSets(subject: Declaration): boolean {
  const methods = projectMethods(subject);
  const variables = methods.flatMap(({ body }) => body?.variables ?? []);
  const assigned = new Set([
    ...[...subject.bodyVariables.filter(({ file }) => !file.gem), ...variables].flatMap(({ name, write }) =>
      write ? name : [],
    ),
    ...methods.flatMap(({ how, name }) => (how === "attr" ? `@${name.replace(/=$/, "")}` : [])),
  ]);
  return variables.some(({ name }) => !assigned.has(name));
}

/** Other code asks it for a class method that nothing in sight gives it. */
export function isAskedWhatItLacks(subject: Declaration): Evidence | undefined {
  const use = ownUses(subject).find(({ kind, call }) => kind === "call" && !has(subject, call?.name, "singleton"));
  return use && reopens(`is asked for ${use.call?.name}`, use.place);
}

/** Its instances are given arguments, or asked for a method, that the project's code for it does not take. */
export function isBuiltForMore(subject: Declaration): boolean {
  const isForMore = ({ kind, call, instance }: Use): boolean => {
    if (kind !== "new") return false;
    if (call?.arguments?.length && !hasOwnInitialize(subject)) return true;
    return (
      subject.origin !== "project" && instance?.next !== undefined && !has(subject, instance.next.name, "instance")
    );
  };
  return ownUses(subject).some(isForMore);
}

export function hasOwnInitialize(subject: Declaration): boolean {
  return subject.findMethods("initialize", "instance").some(isInProject);
}

export function hasOnlyObjectBehind({ superclass, ancestry }: Declaration): boolean {
  return superclass?.name === "Object" && ancestry === "complete";
}

export function projectMethods(subject: Declaration): WrittenMethod[] {
  return subject.methodHistory.filter(isInProject).filter(({ place }) => counts(subject, place));
}

function has(subject: Declaration, name = "", side: Side): boolean {
  if (ON_EVERY_OBJECT.has(name) || subject.findMethods("method_missing", side).some(isInProject)) return true;
  if (subject.unknownMethods.some(({ file }) => !file.gem)) return true;
  return subject.findMethods(name, side).some((method) => isOurs(subject, method));
}

/** It would be there if the class were the project's own, and no gem's. */
function isOurs(subject: Declaration, method: Method | undefined): boolean {
  if (!method) return false;
  return isInProject(method) || subject.origin === "project" || method.owner.origin === "core";
}

function reopens(what: string, place: Evidence["place"]): Evidence {
  return { message: `it ${what} without having it, so it may reopen a gem's class`, place };
}
