/** Would a call that was written for one method fail on another, by its arguments or by what it does with the result? */

import type { Graph, Method } from "../../graph/model.js";
import { NOT_IMPLEMENTED } from "../../knowledge/classes.js";
import { CLASS_OF_FORM, CLASS_OF_KIND, RESULT_CLASSES } from "../../knowledge/shadowing.js";
import { RECORDS } from "../../knowledge/wrappers.js";
import type { Message } from "../callers.js";
import { type Code, codeOf, conditionsOn } from "../code.js";
import { destinationsOf, outcomesOf, resultsOf, sourceOf } from "../flow.js";
import { isRaise } from "../idioms.js";
import { passedIn, refusal, type Signature, signatureOf } from "../signature.js";
import { answerTo } from "./answers.js";

export const NO_PARAMETERS: Signature = {
  least: 0,
  most: 0,
  keywords: [],
  requiredKeywords: [],
  takesAnyKeyword: false,
};

/** An attribute's reader, or a member of a Struct or Data. */
export function isReader({ how, name, owner }: Method): boolean {
  const isMember = how === "macro" && RECORDS.has(owner.superclass?.name ?? "");
  return (how === "attr" || isMember) && !name.endsWith("=");
}

export function parametersOf(method: Method): Signature | undefined {
  return isReader(method) ? NO_PARAMETERS : signatureOf(method);
}

/** The error that the arguments raise in that method, in any Ruby. */
export function argumentError({ arguments: list }: Message, method: Method): string | undefined {
  const signature = parametersOf(method);
  const refused = signature && refusal(passedIn(list), signature, true);
  return refused && `ArgumentError: ${refused}`;
}

/** The error that the call ends in, if it reaches `actual` where it would have worked with `meant`. */
export function misfitOf(message: Message, meant: Method, actual: Method, graph: Graph): string | undefined {
  if (argumentError(message, meant)) return undefined;
  return argumentError(message, actual) ?? resultError(message.call, actual, graph);
}

function resultError(call: Code, method: Method, graph: Graph): string | undefined {
  const classes = resultClassesOf(method);
  const lacks = (className: string | undefined, name: string): boolean => {
    const core = className === undefined ? undefined : graph.find(className);
    return core !== undefined && answerTo(graph, core, "instance", name).is === "no";
  };
  const failing = destinationsOf(call).find(
    ({ kind, by, value }) =>
      kind === "called" &&
      sourceOf(value) === call &&
      !by.isSafe &&
      conditionsOn(by).length === 0 &&
      classes.every((className) => lacks(className, by.name ?? "")),
  );
  return failing && `NoMethodError: undefined method '${failing.by.name}' for ${classes[0]}`;
}

/** The class of each thing that it may return, where that is plain to see. Never empty. */
export function resultClassesOf(method: Method): (string | undefined)[] {
  const routine = codeOf(method);
  if (routine?.statements.length === 0) return ["NilClass"];
  const classes = (routine ? resultsOf(routine) : []).map(classOf);
  return classes.length > 0 ? classes : [undefined];
}

export function classOf(expression: Code): string | undefined {
  const code = sourceOf(expression);
  const [value, other] = code.kind === "assign" ? outcomesOf(code.child("value")) : [];
  if (value) return other ? undefined : classOf(value);
  if (code.kind === "call") return code.receiver && RESULT_CLASSES.get(code.name ?? "");
  return code.kind === "literal" ? CLASS_OF_FORM[code.form] : CLASS_OF_KIND[code.kind];
}

/** It only raises, or raises `NotImplementedError`: it is there to be supplied. */
export function isAbstractMethod(method: Method): boolean {
  const routine = codeOf(method);
  if (!routine) return false;
  const [only, another] = routine.statements;
  if (only && !another && isRaise(only)) return true;
  return routine.inside("constant").some(({ name }) => name === NOT_IMPLEMENTED);
}

/** Every call that `inner` takes, `outer` takes too. */
export function takesCallsOf(outer: Method, inner: Method): boolean {
  const [wide = NO_PARAMETERS, narrow = NO_PARAMETERS] = [parametersOf(outer), parametersOf(inner)];
  const takesAny = wide.takesAnyKeyword || !Number.isFinite(wide.most);
  return (
    wide.least <= narrow.least &&
    wide.most >= narrow.most &&
    (takesAny || (!narrow.takesAnyKeyword && narrow.keywords.every((name) => wide.keywords.includes(name)))) &&
    wide.requiredKeywords.every((name) => narrow.requiredKeywords.includes(name))
  );
}
