/** Most shared names are shared on purpose, so an accident must be shown. Each check says what it found lacking. */
import type { Declaration, Evidence, Place } from "mixlint/rule";
import { counts } from "../own-code.js";
import { mentionsIn } from "../ruby-names.js";
import { isOnSelf, isWritten } from "../written-method.js";
import { whyAcquainted } from "./acquaintance.js";
import { CALLED_BY_RUBY, type Claim, claimsOf, isVariable, type Rivalry } from "./collisions.js";
import { whyNoMethodAccident, whyNotOwnHelper } from "./method-accidents.js";
import { whyNoCollision } from "./no-collision.js";
import { isWithin, sharersOfSelf, usesByReflection, usesOutside } from "./other-users.js";
import { whyNotOwnState, whyNoVariableAccident } from "./variable-accidents.js";

const SPECIFIC_WORDS = 3;
const FILLER = /^(?:|at|by|on|of|to|in|is|has|for|id|ids)$/;

/** Those of one host's rivalries that are not shown to be accidents, each with the reason. */
export function whyNoAccidents(rivalries: readonly Rivalry[]): Map<Rivalry, Evidence> {
  const doubts = new Map<Rivalry, Evidence>();
  for (const rivalry of rivalries) {
    const doubt = whyNoCollision(rivalry) ?? whyNoAccident(rivalry);
    if (doubt) doubts.set(rivalry, doubt);
  }
  for (const [doubted, { place }] of doubts) {
    for (const rivalry of rivalries.filter((each) => !doubts.has(each) && needsRenameOf(each, doubted))) {
      const message = `to rename ${rivalry.first.name} mends nothing while they share ${doubted.first.name}`;
      doubts.set(rivalry, { message, place });
    }
  }
  return doubts;
}

function whyNoAccident(rivalry: Rivalry): Evidence | undefined {
  const { first, second } = rivalry;
  const doubt =
    whyAcquainted(rivalry, first.module, second.module) ??
    (isVariable(first) ? whyNoVariableAccident : whyNoMethodAccident)(rivalry);
  return doubt ?? (CALLED_BY_RUBY.test(first.name) ? undefined : (whyOthersCare(rivalry) ?? whyNotChance(first)));
}

function whyNotChance({ name, place }: Claim): Evidence | undefined {
  const words = name.split(/[\W_]/).filter((word) => !FILLER.test(word));
  return words.length >= SPECIFIC_WORDS
    ? { message: `${name} is too specific for both to pick it by chance`, place }
    : undefined;
}

/** The rename reaches only the two modules. A third that keeps the name to itself loses nothing by it. */
function whyOthersCare(rivalry: Rivalry): Evidence | undefined {
  const { graph, host, side, first, second } = rivalry;
  const { name } = first;
  const others = [...sharersOfSelf(host, side, [first.module, second.module])].filter(
    (sharer) => sharer !== first.module && sharer !== second.module,
  );
  const definer = others.find((other) => {
    const method = other.ownMethod(name, other.kind === "class" ? side : "instance");
    return isWritten(method) && counts(host, method.place) && !keepsToItself(rivalry, other);
  });
  if (definer) return { message: `${definer.name} defines ${name} too`, place: definer.definitions[0]?.place };

  const holds = (other: Declaration, use: Place): boolean =>
    other.definitions.some(({ whole }) => isWithin(whole, use));
  const inGems = isVariable(first) ? others.flatMap(({ definitions }) => definitions) : [];
  const place =
    usesOutside(graph, host, side, [first, second]).find(
      (use) => !others.some((other) => holds(other, use) && keepsToItself(rivalry, other)),
    ) ??
    inGems.flatMap(({ whole: { file } }) => (file.gem === undefined ? [] : mentionsIn(file, name)))[0] ??
    usesByReflection(graph, host, name)[0];
  return place && { message: `other code uses ${name} too`, place };
}

function keepsToItself(rivalry: Rivalry, module: Declaration): boolean {
  const { first, second } = rivalry;
  const claim = module.kind === "module" ? claimsOf(module).find(({ name }) => name === first.name) : undefined;
  return (
    claim !== undefined &&
    !(isVariable(claim) ? whyNotOwnState(rivalry, claim) : whyNotOwnHelper(claim)) &&
    [first, second].every((rival) => !whyAcquainted(rivalry, module, rival.module))
  );
}

/** A name that a hidden method uses stays out of reach, and a method that assigns a shared variable goes on sharing it. */
function needsRenameOf(rivalry: Rivalry, other: Rivalry): boolean {
  if (rivalry.first.module !== other.first.module || rivalry.second.module !== other.second.module) return false;
  if (isVariable(other.first))
    return !isVariable(rivalry.first) && rivalry.second.methods.some((method) => other.second.methods.includes(method));
  return !other.first.methods.some(({ body }) => body?.supers.length) && uses(other.second, rivalry.first.name);
}

function uses({ methods }: Claim, name: string): boolean {
  return methods.some(({ body, name: own }) =>
    body
      ? [...body.variables, ...body.calls.filter(isOnSelf)].some((use) => use.name === name)
      : `@${own.replace(/=$/, "")}` === name,
  );
}
