/** Private methods of one name, where the one that runs in place of the other breaks nothing. */
import type { Evidence } from "mixlint/rule";
import { textIn } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { CALLED_BY_RUBY, type Claim, instanceMethodsOf, type Rivalry } from "./collisions.js";
import { usesOutside, usesWithin } from "./other-users.js";
import { areSameMethod } from "./same-code.js";

const PLACEHOLDER = /^(?:|nil|true|false|\[\]|\{\}|""|''|(?:raise|fail)\b[^\n]*)$/;

/** Any one reason is enough. */
export function whyMethodIsHarmless(rivalry: Rivalry): Evidence | undefined {
  const { first, second } = rivalry;
  const [winner, loser] = [first.methods[0], second.methods[0]];
  if (winner && loser && areSameMethod(winner, loser))
    return { message: `both modules' ${first.name} do the same`, place: first.place };
  if (CALLED_BY_RUBY.test(first.name)) return undefined;
  return loserDoesWithout(rivalry) ?? winnerFillsHook(rivalry) ?? bothOverrideGem(rivalry);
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

/** A part of the host, such as `Order::States`, overrides on the host's behalf. */
function winnerFillsHook({ host, first, second }: Rivalry): Evidence | undefined {
  if (usesOwn(first)) return undefined;
  const overrides = instanceMethodsOf(first.module).filter(
    ({ name }) => !CALLED_BY_RUBY.test(name) && second.module.ownMethod(name, "instance"),
  );
  const message = `${first.module.name} overrides ${first.name} for ${second.module.name} to call`;
  const isHostsPart = first.module.name.startsWith(`${host.name}::`);
  return isHostsPart || overrides.length > 1 || second.methods.every(isPlaceholder)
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
