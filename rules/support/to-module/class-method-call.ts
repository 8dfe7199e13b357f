/** An example of a call that is the same on the module as it was on the class. */
import type { Call, Declaration, Method } from "mixlint/rule";
import { exampleCall } from "../example-call.js";
import { isPublic, ownUses } from "../own-code.js";
import { reachableName } from "../reachable-name.js";
import { textIn } from "../source-text.js";
import { withPassedBlock } from "./passed-parameters.js";

/** Ruby calls these. */
const HOOK =
  /^(?:(?:method|const)_missing|respond_to_missing\?|const_added|(?:singleton_)?method_(?:added|removed|undefined))$/;

export function isCalledByName(method: Method): boolean {
  return isPublic(method) && !HOOK.test(method.name);
}

export function classMethodCall(klass: Declaration, { name, body }: Method): string {
  const calls = ownUses(klass).flatMap(({ call }): Call[] => (call?.name === name ? [call] : []));
  return exampleCall(reachableName(klass), name, withPassedBlock(body?.parameters ?? [], calls));
}

/** One of the project's calls that only the class's `method_missing` answers. */
export function missingMethodCall(klass: Declaration): string | undefined {
  if (!klass.ownMethod("method_missing", "singleton")) return undefined;
  for (const { call, place } of ownUses(klass)) {
    if (!call || !/^\w+[?!]?$/.test(call.name) || klass.findMethods(call.name, "singleton").length > 0) continue;
    const list = call.argumentList ? textIn(place.file, call.argumentList) : "";
    if (!/\n|<<|\.\.\.|[*&][,)]|\byield\b/.test(list)) {
      return `${reachableName(klass)}.${call.name}${/^(\(|$)/.test(list) ? list : `(${list})`}`;
    }
  }
  return undefined;
}
