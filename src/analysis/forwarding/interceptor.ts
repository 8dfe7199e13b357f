/** What a wrapper's `method_missing` does besides forwarding. */

import type { Method } from "../../graph/model.js";
import { SPELLING_TESTS } from "../../knowledge/wrappers.js";
import { type Code, codeOf, partsOf } from "../code.js";
import { readsOf } from "../flow.js";
import { isRaise } from "../idioms.js";
import { relaysOf } from "./relays.js";
import { isTarget, type Wrapper } from "./wrapper.js";

export interface Interceptor {
  readonly method: Method;
  readonly routine: Code;
  /** It has work to do on calls that the object could answer by itself. */
  readonly worksAround: boolean;
  /** It answers names that the object lacks. */
  readonly hasGhosts: boolean;
}

/** Absent where it only forwards. */
export function interceptorOf(wrapper: Wrapper): Interceptor | undefined {
  const method = wrapper.forwarding.method ?? wrapper.klass.ownMethod("method_missing", "instance");
  const routine = method && codeOf(method);
  if (!method || !routine) return undefined;

  const relays = relaysOf(method).map(({ call }) => call);
  const isPlain = (code: Code): boolean => {
    if (relays.includes(code) || isRaise(code) || isInquiry(code)) return true;
    if (code.kind === "assign") return isTarget(code.child("value"), wrapper);
    return ["body", "if", "jump", "not", "and", "or"].includes(code.kind) && code.children.every(isPlain);
  };
  if ((routine.child("body")?.children ?? []).every(isPlain)) return undefined;

  const all = routine.inside();
  const hasFallback = all.some(isInquiry) && !all.some((code) => code.kind === "super" || isRaise(code));
  const [name] = routine.parameters;
  const choices = all
    .filter(({ role }) => role === "condition")
    .flatMap((condition) => {
      const parts = partsOf(condition);
      const picksNames = name && readsOf(name).some((read) => parts.includes(read) && !isInquiry(read.parent));
      return picksNames ? [parts] : [];
    });
  const isBySpelling =
    choices.length > 0 && choices.every((parts) => parts.some((part) => SPELLING_TESTS.has(part.name ?? "")));
  return { method, routine, worksAround: !hasFallback && !isBySpelling, hasGhosts: hasFallback || choices.length > 0 };
}

function isInquiry(code: Code | undefined): boolean {
  return code?.name === "respond_to?" || code?.name === "respond_to_missing?";
}
