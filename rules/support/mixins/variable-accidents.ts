/** A variable is shared by accident if each module keeps a value of its own there, and expects to find it again. */
import type { Evidence, Span, VariableUse } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { contains, textAfter, textIn, textOf } from "../source-text.js";
import { isOnSelf, type WrittenMethod } from "../written-method.js";
import { type Claim, instanceMethodsOf, type Rivalry, writesOf } from "./collisions.js";
import { usesWithin } from "./other-users.js";
import { runsIn } from "./overridden.js";
import { whyInSeparateRequests } from "./requests.js";
import { normalised } from "./same-code.js";

const CLEARED = /^(?:T\.let\()?(?:nil|false)\b/;
const EMPTY = /^(?:0|\[\]|\{\}|""|'')$/;
/** What each module would go on to fill or change for its own ends, and what differs from call to call. */
const OWN_STATE =
  /^(?:[^\w@]|\d|true$)|\b(?:Hash\w*|Array|Set|Map|String\w*|\w*Queue|Mutex|Monitor|OpenStruct)\.new\b|\b(?:Time|Date\w*|Process|\w*Random|rand|yield)\b/;
const CHANGED =
  /^\s*(?:<<|[-+*|&]=|(?:\[[^\n]*\]|\.\w+)\s*(?:<<|(?:\|\||&&|[-+*|&])?=(?![=~>]))|&?\.(?:\w+!|(?:push|append|prepend|unshift|insert|concat|add|store|update|replace|delete\w*|clear|shift|pop)\b))/;
const ASSIGNMENT = /(@?\w+(?:\s*,\s*@?\w+)*)\s*=(?![=~>])([^\n;]+)/g;

export function whyNoVariableAccident(rivalry: Rivalry): Evidence | undefined {
  return (
    whyNotOwnState(rivalry, rivalry.first) ??
    whyNotOwnState(rivalry, rivalry.second) ??
    whyOneValue(rivalry) ??
    whyCommonState(rivalry) ??
    whyInSeparateRequests(rivalry)
  );
}

export function whyNotOwnState(rivalry: Rivalry, claim: Claim): Evidence | undefined {
  const { module, name, place } = claim;
  const readers = instanceMethodsOf(module).filter((method) => runsIn(rivalry, method) && readsBack(claim, method));
  const writers = claim.methods.filter((method) => runsIn(rivalry, method));
  if (readers.length === 0) return { message: `${module.name} keeps nothing in ${name} between calls`, place };
  if (writers.some((method) => reworks(claim, method, readers)))
    return { message: `${module.name} reworks or restores the value that it finds in ${name}`, place };
  if (!writers.some((method) => givesValue(claim, method)))
    return { message: `${module.name} gives ${name} no value of its own`, place };
  return undefined;
}

/** It reads a value that it has not just assigned. */
function readsBack({ name }: Claim, { name: methodName, body }: WrittenMethod): boolean {
  if (!body) return `@${methodName}` === name;
  const uses = body.variables.filter((use) => use.name === name);
  const assignment = uses[0]?.write === "assign" ? uses[0].assignment : undefined;
  const isFresh = ({ start }: Span): boolean =>
    assignment !== undefined && !body.yields && isStatement(assignment, body.statements) && start >= assignment.end;
  return uses.some((use) => use.write !== "assign" && !isFresh(use));
}

/** It assigns what came from the variable: directly, through one of its readers, or through a saved copy. */
function reworks(claim: Claim, method: WrittenMethod, readers: readonly WrittenMethod[]): boolean {
  const mentions = (code: string, names: readonly string[]): boolean =>
    names.some((name) => namePattern(name).test(code));
  const copies = claim.methods.flatMap((writer) =>
    [...textOf(writer.statement).matchAll(ASSIGNMENT)]
      .filter(([, , value = ""]) => mentions(value, [claim.name]))
      .flatMap(([, targets = ""]) => targets.split(/\s*,\s*/))
      .filter((target) => target.startsWith("@") || (writer === method && method.body?.locals.includes(target))),
  );
  const readerCalls = (method.body?.calls ?? []).filter(
    (call) => isOnSelf(call) && readers.some(({ name }) => name === call.name),
  );
  return writesOf(claim, method).some(({ write, value }) => {
    if (write === "update") return false;
    if (!value || mentions(textIn(method.statement.file, value), [claim.name, ...copies])) return true;
    return readerCalls.some((call) => contains(value, call) || (value.kind === "local" && call.end < value.start));
  });
}

/** Not `@size = nil` or `@size += 1`, nor a `@limits ||= {}` that only guards a read. */
function givesValue(claim: Claim, method: WrittenMethod): boolean {
  const { body, statement } = method;
  if (!body) return true;
  const isFilled = (): boolean =>
    usesWithin(claim.module, claim.name).some(({ file, end }) => CHANGED.test(textAfter(file, end)));
  // As a method's result, it is handed out to be filled.
  const isGuard = ({ write, assignment }: VariableUse): boolean =>
    write === "memoize" && assignment !== undefined && isStatement(assignment, body.statements.slice(0, -1));
  return writesOf(claim, method).some((use) => {
    const code = use.value && use.write !== "update" ? textIn(statement.file, use.value) : "nil";
    return !CLEARED.test(code) && !(EMPTY.test(code) && isGuard(use) && !isFilled());
  });
}

/** As `@account ||= Account.find(params[:id])` in both. */
function whyOneValue({ first, second }: Rivalry): Evidence | undefined {
  const theirs = sourcesOf(second);
  return sourcesOf(first).some((source) => theirs.includes(source))
    ? { message: `both give ${first.name} the same value`, place: first.place }
    : undefined;
}

/** What it assigns, where code that reads alike gives one value in both modules. */
function sourcesOf(claim: Claim): string[] {
  return claim.methods.flatMap((method) => {
    const { body, statement } = method;
    const locals = [...(body?.parameters.map(({ name }) => name).filter(Boolean) ?? []), ...(body?.locals ?? [])];
    return writesOf(claim, method)
      .flatMap(({ write, value }) => (value && write !== "update" ? textIn(statement.file, value) : []))
      .filter((code) => !CLEARED.test(code) && !OWN_STATE.test(code))
      .filter((code) => !locals.some((name) => namePattern(name).test(code)))
      .map((code) => normalised(code, claim.module));
  });
}

/**
 * Parts of one class share its state, and whoever assigns `@current_user` means the one behind `current_user`.
 * Two memos still answer for each other.
 */
function whyCommonState({ host, first, second }: Rivalry): Evidence | undefined {
  const claims = [first, second];
  if (claims.every(isMemo)) return undefined;
  const wholes = host.ancestors.filter((ancestor) => ancestor === host || ancestor.kind === "class");
  if (claims.every(({ module }) => wholes.some(({ name }) => module.name.startsWith(`${name}::`))))
    return { message: `both are parts of ${host.name}, and share its state`, place: first.place };

  const accessor = first.name.replace(/^@_*/, "");
  const owner = claims.find(
    (claim) =>
      (isMemo(claim) || accessor.includes("_")) &&
      ["", "=", "?"].some((suffix) => claim.module.ownMethod(accessor + suffix, "instance")),
  );
  return (
    owner && { message: `${first.name} may be assigned for ${owner.module.name}'s ${accessor}`, place: owner.place }
  );
}

/** By `||=`, or after `return @value if defined?(@value)`. */
function isMemo(claim: Claim): boolean {
  const earlyReturn = new RegExp(`\\breturn ${claim.name} (?:if|unless)\\b`);
  return claim.methods.some(
    (method) =>
      writesOf(claim, method).some(({ write }) => write === "memoize") || earlyReturn.test(textOf(method.statement)),
  );
}

function isStatement(span: Span, statements: readonly Span[]): boolean {
  return statements.some(({ start, end }) => start === span.start && end === span.end);
}
