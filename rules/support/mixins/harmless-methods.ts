/** Private methods of one name, where the one that runs in place of the other breaks nothing. */
import type { Evidence } from "mixlint/rule";
import { lineStart, textIn } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { CALLED_BY_RUBY, type Claim, instanceMethodsOf, type Rivalry } from "./collisions.js";
import { usesOutside, usesWithin } from "./other-users.js";
import { whyNeverReached } from "./overridden.js";
import { areSameMethod } from "./same-code.js";

const PLACEHOLDER = /^(?:|nil|true|false|\[\]|\{\}|""|''|(?:raise|fail)\b[^\n]*)$/;
/** The comments and the Sorbet signature just above a method. */
const PREAMBLE = /(?:\n[ \t]*(?:#|sig\b).*\r?)+\n$/;
const PREAMBLE_REACH = 600;

/** Any one reason is enough. */
export function whyMethodIsHarmless(rivalry: Rivalry): Evidence | undefined {
  const { first, second } = rivalry;
  const [winner, loser] = [first.methods[0], second.methods[0]];
  if (winner && loser && areSameMethod(winner, loser))
    return { message: `both modules' ${first.name} do the same`, place: first.place };
  if (CALLED_BY_RUBY.test(first.name)) return undefined;
  return (
    loserDoesWithout(rivalry) ??
    winnerFillsHook(rivalry) ??
    bothOverrideGem(rivalry) ??
    whyNeverReached(rivalry) ??
    isDeclaredOverride(rivalry)
  );
}

/** The winner says that it overrides, or the loser that it is there to be overridden. */
function isDeclaredOverride({ first, second }: Rivalry): Evidence | undefined {
  const says = ({ methods }: Claim, words: RegExp): boolean => methods.some((each) => words.test(preambleOf(each)));
  const isDeclared =
    says(first, /#\W*overrid(?:es?|ing)\b|\{\s*override\b/i) ||
    says(
      second,
      /#\W*override\b|\b(?:can|may|should|must|to) (?:be overrid|override (?:this|it)\b)|[{@]\s*(?:abstract|overridable)\b/i,
    );
  return isDeclared ? { message: `${first.name} is marked as an override`, place: first.place } : undefined;
}

function preambleOf({ statement: { file, start } }: WrittenMethod): string {
  const end = lineStart(file, start);
  return PREAMBLE.exec(file.text.slice(Math.max(0, end - PREAMBLE_REACH), end))?.[0] ?? "";
}

/** A module that never calls its method only offers it, and to override an offer is ordinary. */
function loserDoesWithout({ graph, host, side, first, second }: Rivalry): Evidence | undefined {
  if (usesOwn(second)) return undefined;
  const isForOthers =
    usesOwn(first) ||
    host.ancestors.some(({ origin }) => origin === "gem" || origin === "unknown") ||
    usesOutside(graph, host, side, [first, second]).length > 0;
  const message = `${second.module.name} never calls ${second.name}, so it loses nothing`;
  return isForOthers ? { message, place: second.place } : undefined;
}

/** A part of the host, such as `Order::States`, overrides on the host's behalf. So does a method that only the loser calls. */
function winnerFillsHook({ graph, host, side, first, second }: Rivalry): Evidence | undefined {
  if (usesOwn(first)) return undefined;
  const overrides = instanceMethodsOf(first.module).filter(
    ({ name }) => !CALLED_BY_RUBY.test(name) && second.module.ownMethod(name, "instance"),
  );
  const message = `${first.module.name} overrides ${first.name} for ${second.module.name} to call`;
  const isHostsPart = first.module.name.startsWith(`${host.name}::`);
  const servesOnlyLoser = (): boolean =>
    usesOwn(second) && usesOutside(graph, host, side, [first, second]).length === 0;
  return isHostsPart || overrides.length > 1 || second.methods.every(isPlaceholder) || servesOnlyLoser()
    ? { message, place: first.place }
    : undefined;
}

/** The gem calls it by that name, so neither module may choose another. */
function bothOverrideGem({ host, side, first }: Rivalry): Evidence | undefined {
  const hook = host.findMethods(first.name, side).find(({ place }) => place?.file.gem !== undefined);
  return hook && { message: `both override ${hook.symbol}`, place: first.place };
}

function usesOwn({ module, name }: Claim): boolean {
  return usesWithin(module, name).length > 0;
}

function isPlaceholder({ body, statement }: WrittenMethod): boolean {
  return body !== undefined && PLACEHOLDER.test(body.statements.map((each) => textIn(statement.file, each)).join("\n"));
}
