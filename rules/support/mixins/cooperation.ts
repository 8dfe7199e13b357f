/** Signs that two mix-ins share a name on purpose, or without harm. */
import type { Declaration, Evidence, SourceFile } from "mixlint/rule";
import { counts } from "../own-code.js";
import { placeIn, textIn, textOf } from "../source-text.js";
import { isInProject, isOnSelf, type WrittenMethod } from "../written-method.js";
import { whyNeverTogether } from "./alternatives.js";
import { onlyBorrows, readsBetweenSwaps } from "./borrowing.js";
import {
  CALLED_BY_RUBY,
  type Claim,
  callsOwn,
  instanceMethodsOf,
  isVariable,
  type Rivalry,
  writesOf,
} from "./collisions.js";
import { isBehindObject } from "./host-line.js";
import { isRead, usesOutside } from "./other-users.js";
import { whyNeverAssigned } from "./overridden.js";

type Sign = (rivalry: Rivalry) => Evidence | undefined;

const EMPTY_VALUE = /^(?:T\.let\()?(?:nil|false)\b/;
const NIL = /^(?:T\.let\()?nil\b/;
const ABSTRACT = /\b(?:raise|fail)\W+NotImplementedError\b/;
const ASKS_FOR_OVERRIDE = /^(?:raise|fail)\b.*(?:implement|abstract|overrid|subclass|\bdefine|NoMethodError)/is;
const VARIABLE_SIGNS: Sign[] = [hostUsesIt, oneOnlyResetsIt, bothAssignOneValue, writersAreOverridden];
const METHOD_SIGNS: Sign[] = [bothOverrideHost, frontNeverCallsIt, onlyBackIsEmpty];
const MODULE_SIGNS: Sign[] = [
  areOfOneFamily,
  haveOneShortName,
  oneHoldsOther,
  (rivalry) => callsInto(rivalry, rivalry.first.module, rivalry.second.module),
  (rivalry) => callsInto(rivalry, rivalry.second.module, rivalry.first.module),
  frontWrapsBack,
];

/** Why two claims to one name are no collision at all. */
export function whyNoCollision(rivalry: Rivalry): Evidence | undefined {
  return whyNeverTogether(rivalry) ?? (isVariable(rivalry.first) ? whyNeverAssigned : whyNothingIsHidden)(rivalry);
}

function whyNothingIsHidden({ host, side, first, second }: Rivalry): Evidence | undefined {
  if (isBehindObject(host, side, second.module)) {
    const message = `${second.module.name} is included in Object too, so which ${first.name} runs depends on load order`;
    return { message, place: second.place };
  }
  const [winner, loser] = [first.methods[0], second.methods[0]];
  const chained = [winner, loser].find((method) => method?.body?.supers.length);
  if (chained) return { message: `${chained.symbol} calls super`, place: chained.place };

  return loser && isAbstract(loser)
    ? { message: `${loser.symbol} is abstract, and ${first.module.name} supplies it`, place: first.place }
    : undefined;
}

function isAbstract({ body, statement }: WrittenMethod): boolean {
  const [only, another] = body?.statements ?? [];
  if (ABSTRACT.test(textOf(statement))) return true;
  return only !== undefined && !another && ASKS_FOR_OVERRIDE.test(textIn(statement.file, only));
}

/** Why the two seem written for each other, though neither includes the other. Any one sign may be chance. */
export function whyCooperating(rivalry: Rivalry): Evidence | undefined {
  const harmless = [rivalry.first, rivalry.second].find(leavesValueAlone);
  if (harmless)
    return { message: `${harmless.module.name} only declares or copies ${harmless.name}`, place: harmless.place };

  const shared = isVariable(rivalry.first) ? (oneBorrowsIt(rivalry) ?? frontWrapsWriters(rivalry)) : undefined;
  if (shared) return shared;

  if (isSupplanted(rivalry)) {
    const { first, second } = rivalry;
    return {
      message: `${first.module.name} overrides all of ${second.module.name}'s use of ${first.name}`,
      place: first.place,
    };
  }

  const signs = [...(isVariable(rivalry.first) ? VARIABLE_SIGNS : METHOD_SIGNS), ...MODULE_SIGNS];
  let earlier: Evidence | undefined;
  for (const sign of signs) {
    const found = sign(rivalry);
    if (found && earlier) return { message: `${earlier.message}, and ${found.message}`, place: earlier.place };
    earlier ??= found;
  }
  return undefined;
}

/** A module that reads its swapped value may have a variable of its own in mind, unless other code assigns it too. */
function oneBorrowsIt({ graph, host, side, first, second }: Rivalry): Evidence | undefined {
  const isHosts = (): boolean => !usesOutside(graph, host, side, [first, second]).every(isRead);
  const borrower = [first, second].find((claim) => onlyBorrows(claim) && (!readsBetweenSwaps(claim) || isHosts()));
  return (
    borrower && { message: `${borrower.module.name} only swaps ${first.name} and puts it back`, place: borrower.place }
  );
}

/** As `def user = @user ||= super || guest`, over a `user` that memoises too. */
function frontWrapsWriters({ first, second }: Rivalry): Evidence | undefined {
  const wraps = ({ name, body }: WrittenMethod): boolean =>
    !CALLED_BY_RUBY.test(name) && Boolean(body?.supers.length) && second.methods.some((each) => each.name === name);
  const message = `${first.module.name} assigns ${first.name} only where it wraps ${second.module.name}'s assignment`;
  return first.methods.every(wraps) ? { message, place: first.place } : undefined;
}

/** Only one module's code ever touches the variable. Private namesakes are a collision in their own right. */
function isSupplanted({ first, second }: Rivalry): boolean {
  if (!isVariable(first)) return false;
  const users = instanceMethodsOf(second.module).filter(
    ({ name, body }) => `@${name}` === first.name || body?.variables.some((use) => use.name === first.name),
  );
  return [...second.methods, ...users].every(({ name }) => {
    const override = first.module.ownMethod(name, "instance");
    return override?.visibility === "public" && override.body?.supers.length === 0;
  });
}

/** `@size = nil` in `initialize`, by a module that never reads it, or `@page = @page.dup` among its plain writes. */
function leavesValueAlone(claim: Claim): boolean {
  if (!isVariable(claim)) return false;
  const { module, name, methods } = claim;
  const values = valuesOf(claim);
  if (values.some((value) => value === `${name}.clone` || value === `${name}.dup`)) {
    const isMade = (method: WrittenMethod): boolean =>
      method.name === "initialize" || writesOf(claim, method).some(({ write }) => write !== "assign");
    return !methods.some(isMade);
  }
  const isRead = instanceMethodsOf(module).some(
    (method) => `@${method.name}` === name || method.body?.variables.some((use) => use.name === name && !use.write),
  );
  return !isRead && methods.every((method) => method.name === "initialize") && values.every((value) => NIL.test(value));
}

function hostUsesIt({ host, side, first: { name } }: Rivalry): Evidence | undefined {
  // Bodies are costly to read, and most files lack the name.
  const answers = new Map<SourceFile, boolean>();
  const holdsName = (file: SourceFile): boolean =>
    answers.get(file) ?? Boolean(answers.set(file, file.includes(name)).get(file));
  const user = host.ancestors
    .filter((ancestor) => ancestor.origin === "project" && (ancestor === host || ancestor.kind === "class"))
    .flatMap(({ methods }) => methods)
    .filter(isInProject)
    .filter((method) => method.side === side && counts(host, method.place))
    .filter(({ how, statement }) => how === "alias" || holdsName(statement.file))
    .find(({ body }) => body?.variables.some((variable) => variable.name === name));
  return user && { message: `${user.owner.name} uses ${name} too`, place: user.place };
}

/** Clearing it unread, `@scope = @scope.dup` or `@scope = sorted(@scope)` takes for granted that it is someone else's. */
function oneOnlyResetsIt({ first, second }: Rivalry): Evidence | undefined {
  const resetter = [first, second].find((claim) =>
    valuesOf(claim).every(
      (value) => EMPTY_VALUE.test(value) || value.startsWith(`${claim.name}.`) || value.includes(`(${claim.name})`),
    ),
  );
  return resetter && { message: `${resetter.module.name} only resets or reworks ${first.name}`, place: resetter.place };
}

/** Both get it from one method of the host, as in `@order = current_order`. */
function bothAssignOneValue({ first, second }: Rivalry): Evidence | undefined {
  const sourcesOf = (claim: Claim): string[] =>
    claim.methods
      .flatMap((method) => writesOf(claim, method))
      .flatMap(({ value }) => (value?.kind === "call" ? (value.name ?? []) : []));
  const source = sourcesOf(first).find((name) => sourcesOf(second).includes(name));
  return source === undefined ? undefined : { message: `both set ${first.name} to ${source}`, place: first.place };
}

function writersAreOverridden({ first, second }: Rivalry): Evidence | undefined {
  const isOverridden = ({ name }: WrittenMethod): boolean => {
    const override = first.module.ownMethod(name, "instance");
    return override !== undefined && (override.body?.supers.length ?? 0) === 0;
  };
  const message = `${first.module.name} overrides every method of ${second.module.name} that assigns ${first.name}`;
  return second.methods.every(isOverridden) ? { message, place: first.place } : undefined;
}

/** Prepended modules that each take the place of the host's method are alternatives, such as one for each platform. */
function bothOverrideHost({ host, side, first }: Rivalry): Evidence | undefined {
  const overridden = host
    .findMethods(first.name, side)
    .find((method) => method.owner.kind === "class" && isInProject(method));
  return overridden && { message: `both override ${overridden.symbol}`, place: overridden.place };
}

function frontNeverCallsIt(rivalry: Rivalry): Evidence | undefined {
  const { module, name, place } = rivalry.first;
  const back = rivalry.second.module;
  const isHook = !callsOwn(module, name) && (callsOwn(back, name) || onlyBackIsEmpty(rivalry) !== undefined);
  return isHook ? { message: `${module.name} supplies ${name} for ${back.name} to call`, place } : undefined;
}

function onlyBackIsEmpty({ first, second }: Rivalry): Evidence | undefined {
  const isEmpty = ({ methods }: Claim): boolean =>
    methods.every(({ how, body }) => how === "def" && body?.statements.length === 0);
  const message = `${second.module.name} leaves ${second.name} empty`;
  return isEmpty(second) && !isEmpty(first) ? { message, place: second.place } : undefined;
}

function oneHoldsOther({ first, second }: Rivalry): Evidence | undefined {
  const [outer = "", inner] = [first.module.name, second.module.name].sort();
  return inner?.startsWith(`${outer}::`) ? { message: `${inner} stands in ${outer}`, place: first.place } : undefined;
}

function areOfOneFamily({ first, second }: Rivalry): Evidence | undefined {
  const [family, other] = [first, second].map(({ module }) => /^\w+(?=::)/.exec(module.name)?.[0]);
  return family && family === other ? { message: `both are part of ${family}`, place: first.place } : undefined;
}

/** `Mysql::Quoting` is a variant of `Quoting`. */
function haveOneShortName({ first, second }: Rivalry): Evidence | undefined {
  const [name, other] = [first, second].map(({ module }) =>
    module.name
      .replace(/::ClassMethods$/, "")
      .split("::")
      .at(-1),
  );
  return name === other ? { message: `both are named ${name}`, place: first.place } : undefined;
}

/** One calls a method that the host has from the other alone. */
function callsInto({ host, side }: Rivalry, module: Declaration, other: Declaration): Evidence | undefined {
  const isOthers = (name: string): boolean =>
    other.ownMethod(name, "instance") !== undefined &&
    module.findMethods(name, "instance").length === 0 &&
    host.ownMethod(name, side) === undefined;
  for (const { body, statement } of instanceMethodsOf(module)) {
    const call = body?.calls.find((found) => isOnSelf(found) && isOthers(found.name));
    if (call)
      return { message: `${module.name} calls ${other.name}'s ${call.name}`, place: placeIn(statement.file, call) };
  }
  return undefined;
}

/** Any two mix-ins may hook into `initialize` or `method_missing`, so those say nothing. */
function frontWrapsBack({ first, second }: Rivalry): Evidence | undefined {
  const wrapper = instanceMethodsOf(first.module).find(
    ({ name, body }) => !CALLED_BY_RUBY.test(name) && second.module.ownMethod(name, "instance") && body?.supers.length,
  );
  return wrapper && { message: `${wrapper.symbol} wraps ${second.module.name}'s with super`, place: wrapper.place };
}

/** As written. A writer such as `attr_writer` may be given anything. */
function valuesOf(claim: Claim): string[] {
  return claim.methods.flatMap((method) =>
    method.body ? writesOf(claim, method).map(({ value }) => (value ? textIn(method.statement.file, value) : "")) : "",
  );
}
