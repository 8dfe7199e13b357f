/** An instance variable that two mix-ins assign, where neither spoils it for the other. */
import type { Evidence, VariableUse } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { textAfter, textIn } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { type Claim, instanceMethodsOf, type Rivalry, writesOf } from "./collisions.js";
import { isRead, usesInViews, usesOutside, usesWithin } from "./other-users.js";
import { whyInSeparateRequests } from "./requests.js";
import { normalised } from "./same-code.js";

const EMPTY = /^(?:nil|false|0|\[\]|\{\}|""|'')$/;
/** What each module would go on to fill or change for its own ends, and what differs from call to call. */
const OWN_STATE =
  /^(?:[^\w@]|\d|(?:nil|true|false)$)|\b(?:Hash\w*|Array|Set|Map|String\w*|\w*Queue|Mutex|Monitor|OpenStruct)\.new\b|\b(?:Time|Date\w*|Process|\w*Random|rand|yield)\b/;
const CHANGED =
  /^\s*(?:<<|(?:\[[^\n]*\]|\.\w+)\s*(?:<<|(?:\|\||&&|[-+*|&])?=(?![=~>]))|&?\.(?:\w+!|(?:push|append|prepend|unshift|insert|concat|add|store|update|replace|delete\w*|clear|shift|pop)\b))/;
const SPECIFIC_WORDS = 3;
const FILLER = /^(?:|at|by|on|of|to|in|is|has|for|id|ids)$/;

/** Any one reason is enough. */
export function whyVariableIsHarmless(rivalry: Rivalry): Evidence | undefined {
  return (
    holdsOneValue(rivalry) ??
    oneOnlyFallsBack(rivalry) ??
    isScratch(rivalry) ??
    areHostsParts(rivalry) ??
    oneFeedsOther(rivalry) ??
    isNamedForOne(rivalry) ??
    whyInSeparateRequests(rivalry) ??
    isSetForOthers(rivalry)
  );
}

/** As `@account ||= Account.find(params[:id])` in both. */
function holdsOneValue({ first, second }: Rivalry): Evidence | undefined {
  const [mine, theirs] = [sourcesOf(first), sourcesOf(second)];
  const agree = [...mine, ...theirs].every((source) => source && mine.includes(source) && theirs.includes(source));
  return agree ? { message: `both give ${first.name} the same value`, place: first.place } : undefined;
}

/** `@limits ||= {}` before reading it, in case the module that loads it has not run. */
function oneOnlyFallsBack({ first, second }: Rivalry): Evidence | undefined {
  const isFallback = ({ body, statement }: WrittenMethod, { write, value, assignment }: VariableUse): boolean =>
    write === "memoize" &&
    value !== undefined &&
    EMPTY.test(textIn(statement.file, value)) &&
    // As a method's result, it is handed out to be filled.
    (body?.statements.slice(0, -1).some(({ start, end }) => start === assignment?.start && end === assignment.end) ??
      false);
  const reader = [first, second].find(
    (claim) =>
      claim.methods.every((method) => method.body && writesOf(claim, method).every((use) => isFallback(method, use))) &&
      !usesWithin(claim.module, claim.name).some(({ file, end }) => CHANGED.test(textAfter(file, end))),
  );
  return reader && { message: `${reader.module.name} only reads ${first.name}, with a fallback`, place: reader.place };
}

/** Every method that reads it has just assigned it, so nothing is carried from one call to the next. */
function isScratch({ first, second }: Rivalry): Evidence | undefined {
  const isLocal = (claim: Claim): boolean => {
    const readers = readersOf(claim);
    return readers.length > 0 && readers.every((method) => assignsFirst(claim, method));
  };
  const message = `each method assigns ${first.name} before it reads it`;
  return isLocal(first) && isLocal(second) ? { message, place: first.place } : undefined;
}

/** A class that is split into modules shares its state among them. Two memos still answer for each other. */
function areHostsParts({ host, first, second }: Rivalry): Evidence | undefined {
  const claims = [first, second];
  const wholes = host.ancestors.filter((ancestor) => ancestor === host || ancestor.kind === "class");
  const isPart = ({ module }: Claim): boolean => wholes.some(({ name }) => module.name.startsWith(`${name}::`));
  return claims.every(isPart) && !claims.every(isMemo)
    ? { message: `both are parts of ${host.name}, and share its state`, place: first.place }
    : undefined;
}

/** A module that never reads the variable keeps no state in it. It sets it for the one that does. */
function oneFeedsOther({ first, second }: Rivalry): Evidence | undefined {
  const [setter, another] = [first, second].filter((claim) => readersOf(claim).length === 0);
  if (!setter || another) return undefined;
  const reader = setter === first ? second : first;
  return {
    message: `${setter.module.name} only sets ${setter.name}, for ${reader.module.name} to read`,
    place: setter.place,
  };
}

/**
 * Two authors may both pick `@position` or `@last_updated_at`, but not a long name that is one module's own word, as
 * that of its accessor. The other module then means that very variable. Two memos still answer for each other.
 */
function isNamedForOne({ first, second }: Rivalry): Evidence | undefined {
  const name = first.name.replace(/^@_*/, "");
  const words = name.split("_").filter((word) => !FILLER.test(word));
  if (words.length < SPECIFIC_WORDS || (isMemo(first) && isMemo(second))) return undefined;

  const [owner, another] = [first, second].filter(({ module }) =>
    ["", "=", "?"].some((suffix) => module.ownMethod(name + suffix, "instance")),
  );
  return owner && !another
    ? {
        message: `${first.name} is named after ${owner.module.name}'s ${name}, too closely for chance`,
        place: owner.place,
      }
    : undefined;
}

/** What a module assigns and never reads is meant for the code that does read it, under that very name. */
function isSetForOthers({ graph, host, side, first, second }: Rivalry): Evidence | undefined {
  const { name } = first;
  const [view] = side === "instance" ? usesInViews(graph, host, name) : [];
  if (view) return { message: `a view of ${host.name} reads ${name}`, place: view };

  const setter = [first, second].find((claim) => readersOf(claim).length === 0);
  const place = setter && usesOutside(graph, host, side, [first, second]).find(isRead);
  return place && { message: `${setter.module.name} sets ${name} for other code to read`, place };
}

/** One for each write: what it assigns, or nothing if that may differ between the modules however alike it reads. */
function sourcesOf(claim: Claim): (string | undefined)[] {
  return claim.methods.flatMap((method) => {
    const { body, statement } = method;
    if (!body) return undefined;
    const locals = [...body.parameters.map(({ name }) => name).filter(Boolean), ...body.locals];
    return writesOf(claim, method).map(({ write, value }) => {
      const code = value && write !== "update" ? textIn(statement.file, value) : "";
      const varies = OWN_STATE.test(code) || [...locals, claim.name].some((name) => namePattern(name).test(code));
      return code && !varies ? normalised(code, claim.module) : undefined;
    });
  });
}

function readersOf({ module, name }: Claim): WrittenMethod[] {
  return instanceMethodsOf(module).filter((method) =>
    method.body
      ? method.body.variables.some((use) => use.name === name && use.write !== "assign")
      : `@${method.name}` === name,
  );
}

function assignsFirst({ name }: Claim, { body }: WrittenMethod): boolean {
  const [first, ...rest] = body?.variables.filter((use) => use.name === name) ?? [];
  const assignment = first?.write === "assign" ? first.assignment : undefined;
  if (!body || !assignment || body.yields) return false;
  return (
    body.statements.some(({ start, end }) => start === assignment.start && end === assignment.end) &&
    rest.every(({ start }) => start >= assignment.end)
  );
}

function isMemo(claim: Claim): boolean {
  return claim.methods.every(
    (method) => method.body && writesOf(claim, method).every((use) => use.write === "memoize"),
  );
}
