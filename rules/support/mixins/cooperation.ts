/** Signs that two mix-ins share a name on purpose, or without harm. */
import type { Declaration, Evidence, Side, VariableUse } from "mixlint/rule";
import { counts } from "../own-code.js";
import { placeIn, textIn, textOf } from "../source-text.js";
import { isInProject, isOnSelf, type WrittenMethod } from "../written-method.js";
import { CALLED_BY_RUBY, type Claim, callsOwn, instanceMethodsOf, isVariable } from "./collisions.js";

const EMPTY_VALUE = /^(?:T\.let\()?(?:nil|false)\b/;

/** `first` stands before `second` in the host's lookup. */
export function whyShared(host: Declaration, side: Side, first: Claim, second: Claim): Evidence | undefined {
  return isVariable(first) ? whyVariableIsShared(first, second) : whyMethodIsShared(host, side, first, second);
}

function whyVariableIsShared(first: Claim, second: Claim): Evidence | undefined {
  const isOverridden = ({ name }: WrittenMethod): boolean => {
    const override = first.module.ownMethod(name, "instance");
    return override !== undefined && (override.body?.supers.length ?? 0) === 0;
  };
  if (!second.methods.every(isOverridden)) return undefined;
  return {
    message: `${first.module.name} overrides every method of ${second.module.name} that assigns ${first.name}`,
    place: first.place,
  };
}

function whyMethodIsShared(host: Declaration, side: Side, first: Claim, second: Claim): Evidence | undefined {
  const { name, place, module } = first;
  const [winner, loser] = [first.methods[0], second.methods[0]];
  const chained = [winner, loser].find((method) => method?.body?.supers.length);
  if (chained) return { message: `${chained.symbol} calls super`, place: chained.place };

  const found = host.findMethods(name, side);
  const ahead = found
    .slice(0, winner ? found.indexOf(winner) : 0)
    .find(({ owner, body }) => owner === host && !body?.supers.length);
  if (ahead) return { message: `${ahead.symbol} overrides both mix-ins' methods`, place: ahead.place };

  const fillsHook = (loser && isPlaceholder(loser)) || (callsOwn(second.module, name) && !callsOwn(module, name));
  return fillsHook
    ? { message: `${module.name} supplies ${name} for ${second.module.name} to call`, place }
    : undefined;
}

function isPlaceholder({ how, body, statement }: WrittenMethod): boolean {
  return (how === "def" && body?.statements.length === 0) || /\braise\W+NotImplementedError\b/.test(textOf(statement));
}

/** Signs that the two were written for each other, though neither includes the other. */
export function whyCooperating(host: Declaration, side: Side, first: Claim, second: Claim): Evidence | undefined {
  const own = isVariable(first) ? whyVariableIsCommon(host, side, first, second) : whyBothOverride(host, side, first);
  return (
    own ??
    buildsOn(first.module, second.module) ??
    buildsOn(second.module, first.module) ??
    wraps(first.module, second.module)
  );
}

function whyVariableIsCommon(host: Declaration, side: Side, first: Claim, second: Claim): Evidence | undefined {
  const { name } = first;
  const writesIn = ({ body }: WrittenMethod): VariableUse[] =>
    body?.variables.filter((variable) => variable.name === name && variable.write) ?? [];

  const classes = host.ancestors.filter((ancestor) => ancestor === host || ancestor.kind === "class");
  const setter = classes
    .flatMap((klass) => (klass.origin === "project" ? klass.methods : []))
    .filter(isInProject)
    .find((method) => method.side === side && counts(host, method.place) && writesIn(method).length > 0);
  if (setter) return { message: `${name} belongs to ${setter.owner.name}, which assigns it too`, place: setter.place };

  const valuesOf = ({ methods }: Claim): string[] =>
    methods.flatMap((method) =>
      method.body ? writesIn(method).map(({ value }) => (value ? textIn(method.statement.file, value) : "")) : "",
    );
  const clearer = [first, second].find(
    (claim) => !reads(claim.module, name) && valuesOf(claim).every((value) => EMPTY_VALUE.test(value)),
  );
  if (clearer) return { message: `${clearer.module.name} only clears ${name}`, place: clearer.place };

  // `@controller = @controller.clone` takes for granted that someone else has set it.
  const borrower = [first, second].find(
    (claim) =>
      valuesOf(claim).some((value) => value === `${name}.clone` || value === `${name}.dup`) &&
      claim.methods.flatMap(writesIn).every(({ write }) => write === "assign"),
  );
  return borrower && { message: `${borrower.module.name} only swaps ${name} for a copy`, place: borrower.place };
}

function reads(module: Declaration, variable: string): boolean {
  return instanceMethodsOf(module).some(
    ({ how, name, body }) =>
      (how === "attr" && `@${name}` === variable) ||
      body?.variables.some((use) => use.name === variable && use.write !== "assign"),
  );
}

/** Prepended modules that each take the place of the host's method are alternatives, such as one for each platform. */
function whyBothOverride(host: Declaration, side: Side, { name }: Claim): Evidence | undefined {
  const overridden = host
    .findMethods(name, side)
    .find((method) => method.owner.kind === "class" && isInProject(method));
  return overridden && { message: `both mix-ins override ${overridden.symbol}`, place: overridden.place };
}

/** It calls a method that only the other has, or stands in the other's namespace. */
function buildsOn(module: Declaration, other: Declaration): Evidence | undefined {
  const message = `${module.name} is written for ${other.name}`;
  if (module.name.startsWith(`${other.name}::`)) return { message, place: module.definitions[0]?.place };

  for (const { body, statement } of instanceMethodsOf(module)) {
    const call = body?.calls.find(
      (found) =>
        isOnSelf(found) &&
        other.ownMethod(found.name, "instance") &&
        module.findMethods(found.name, "instance").length === 0,
    );
    if (call) return { message: `${message}, whose ${call.name} it calls`, place: placeIn(statement.file, call) };
  }
  return undefined;
}

/** Any two mix-ins may hook into `initialize` or `method_missing`, so those say nothing. */
function wraps(front: Declaration, behind: Declaration): Evidence | undefined {
  const wrapper = instanceMethodsOf(front).find(
    ({ name, body }) => !CALLED_BY_RUBY.test(name) && behind.ownMethod(name, "instance") && body?.supers.length,
  );
  return wrapper && { message: `${wrapper.symbol} wraps ${behind.name}'s with super`, place: wrapper.place };
}
