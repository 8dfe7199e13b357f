/** A private method is hidden by accident if each module wrote its own to call it, and one now gets the other's. */
import type { Evidence } from "mixlint/rule";
import { lineStart, textIn } from "../source-text.js";
import { isWritten, type WrittenMethod } from "../written-method.js";
import { CALLED_BY_RUBY, type Claim, instanceMethodsOf, type Rivalry } from "./collisions.js";
import { mixinsPassingOn } from "./host-line.js";
import { isWithin, ownUsesOf, usesOutside } from "./other-users.js";
import { runsIn } from "./overridden.js";
import { areSameMethod } from "./same-code.js";

const PLACEHOLDER = /^(?:|nil|true|false|\[\]|\{\}|""|''|(?:raise|fail)\b[^\n]*)$/;
/** The comments and the Sorbet signature just above a method. */
const PREAMBLE = /(?:\n[ \t]*(?:#|sig\b).*\r?)+\n$/;
const PREAMBLE_REACH = 600;

export function whyNoMethodAccident(rivalry: Rivalry): Evidence | undefined {
  const { first, second } = rivalry;
  const { name, place } = first;
  const [winner, loser] = [first.methods[0], second.methods[0]];
  if (winner && loser && areSameMethod(winner, loser)) return { message: `both modules' ${name} do the same`, place };
  if (second.methods.every(isPlaceholder) || [...first.methods, ...second.methods].some(speaksOfOverriding))
    return { message: `${second.module.name}'s ${name} is a default to override`, place: second.place };
  if (CALLED_BY_RUBY.test(name))
    return canChain(rivalry) ? undefined : { message: `a bare super in ${name} may not suit every host`, place };

  const unreached = [first, second].find((claim) => !isReached(rivalry, claim));
  return (
    whyNotOwnHelper(first) ??
    whyNotOwnHelper(second) ??
    (unreached && {
      message: `no code of ${unreached.module.name} that calls ${name} is seen to run in ${rivalry.host.name}`,
      place: unreached.place,
    })
  );
}

export function whyNotOwnHelper({ module, name, place }: Claim): Evidence | undefined {
  return ownUsesOf(module, name).length > 0 ? undefined : { message: `${module.name} never calls ${name}`, place };
}

/** From a public method, a callback, or a private method that the host's other code calls. */
function isReached(rivalry: Rivalry, claim: Claim): boolean {
  const { graph, host, side, first, second } = rivalry;
  const methods = instanceMethodsOf(claim.module);
  const names = new Set([claim.name]);
  for (const name of names) {
    for (const use of ownUsesOf(claim.module, name)) {
      const caller = methods.find(({ statement }) => isWithin(statement, use));
      if (!caller) return true;
      if (!runsIn(rivalry, caller)) continue;
      if (caller.visibility !== "private" || CALLED_BY_RUBY.test(caller.name)) return true;
      names.add(caller.name);
    }
  }
  return [...names].some((name) => usesOutside(graph, host, side, [{ ...first, name }, second]).length > 0);
}

/** Neither takes arguments, and in no host would the new `super` reach any other written `initialize`. */
function canChain({ first, second }: Rivalry): boolean {
  if (first.name !== "initialize") return false;
  if ([...first.methods, ...second.methods].some(({ body }) => body?.parameters.length !== 0)) return false;
  return mixinsPassingOn(first.module).every(({ host, side }) => {
    const line = host.findMethods(first.name, side);
    const next = line[line.findIndex(({ owner }) => owner === first.module) + 1];
    return next?.owner === second.module || (!isWritten(next) && host.ancestry === "complete");
  });
}

function speaksOfOverriding({ statement: { file, start } }: WrittenMethod): boolean {
  const end = lineStart(file, start);
  const preamble = PREAMBLE.exec(file.text.slice(Math.max(0, end - PREAMBLE_REACH), end))?.[0] ?? "";
  return /\b(?:overrid|overwrit|redefin|abstract\b)/i.test(preamble);
}

function isPlaceholder({ body, statement }: WrittenMethod): boolean {
  return body !== undefined && PLACEHOLDER.test(body.statements.map((each) => textIn(statement.file, each)).join("\n"));
}
