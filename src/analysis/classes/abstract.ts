/** Signs that a class is written for children, which may be in plugins or in other projects. */

import type { Declaration, Evidence, Method } from "../../graph/model.js";
import { LEFT_TO_SUBCLASSES, NAMESPACE_READER, PARENT_NAME, UNIMPLEMENTED_HELPER } from "../../knowledge/classes.js";
import { type Code, codeOf } from "../code.js";
import { isRaise, isSelfClass } from "../idioms.js";
import { isPublic, ownMethods, ownUses } from "../own-code.js";

export function isAbstract(klass: Declaration): Evidence | undefined {
  const methods = [...ownMethods(klass, "instance"), ...ownMethods(klass, "singleton")];
  const left = methods.find(isLeftToChildren);
  if (left) return { message: `it leaves ${left.name} to a subclass`, place: left.place };

  const constant = methods
    .flatMap((method) => codeOf(method)?.inside("constant") ?? [])
    .find((each) => lacks(klass, each));
  if (constant) return { message: `it reads ${constant.name}, which only a subclass can have`, place: constant };

  return looksLikeParent(klass, methods.filter(isPublic));
}

function isLeftToChildren(method: Method): boolean {
  const call = soleStatementOf(method);
  if (call?.kind !== "call") return false;
  if (!isRaise(call)) return UNIMPLEMENTED_HELPER.test(call.name ?? "");
  const words = call.inside("constant", "string").map(({ name, pieces }) => name ?? pieces?.join(" "));
  return LEFT_TO_SUBCLASSES.test(words.join(" "));
}

/** Whether it is `self::LIMIT` or the like, and there is none. */
function lacks(klass: Declaration, constant: Code): boolean {
  const scope = constant.child("scope");
  const isOwnScope = scope?.kind === "self" || isSelfClass(scope);
  if (!isOwnScope && !(scope?.isSelfCall && scope.name === NAMESPACE_READER)) return false;
  const holders = (isOwnScope ? klass : klass.namespace)?.ancestors ?? [];
  return !holders.some(({ name, constants }) => name !== "Object" && constants.includes(constant.name ?? ""));
}

/** `KnowledgeBase` may be just what it says, and a method that the project calls on this very class is meant to raise. */
function looksLikeParent(klass: Declaration, methods: readonly Method[]): Evidence | undefined {
  const isUsed = ownUses(klass).some(
    ({ kind, through }) => through === "constant" && (kind === "new" || kind === "call"),
  );
  if (klass.name.endsWith("::Base") || (PARENT_NAME.test(klass.shortName) && (!isUsed || methods.some(isStub)))) {
    return { message: "it is named as a parent is", place: klass.definitions[0]?.place };
  }
  const [method, other] = methods;
  if (isUsed || !method || other || !isRaise(soleStatementOf(method))) return undefined;
  return { message: `its only method, ${method.name}, does nothing but raise`, place: method.place };
}

function isStub(method: Method): boolean {
  const statement = soleStatementOf(method);
  return method.body?.statements.length === 0 || statement?.name === "nil" || isRaise(statement);
}

function soleStatementOf(method: Method): Code | undefined {
  return method.how === "def" && method.body?.statements.length === 1 ? codeOf(method)?.statements[0] : undefined;
}
