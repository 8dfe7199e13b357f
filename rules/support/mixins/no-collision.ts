/** Two claims to one name that never get in each other's way, whatever their authors meant. */
import type { Evidence, Method } from "mixlint/rule";
import { textIn, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { whyNeverTogether } from "./alternatives.js";
import { isVariable, type Rivalry } from "./collisions.js";
import { isBehindObject } from "./host-line.js";
import { overriderOf } from "./overridden.js";

const ABSTRACT = /\b(?:raise|fail)\W+NotImplementedError\b/;
const ASKS_FOR_OVERRIDE = /^(?:raise|fail)\b.*(?:implement|abstract|overrid|subclass|\bdefine|NoMethodError)/is;

export function whyNoCollision(rivalry: Rivalry): Evidence | undefined {
  return (
    whyNeverTogether(rivalry) ??
    (isVariable(rivalry.first) ? whyNeverAssigned(rivalry) : (whyNothingIsHidden(rivalry) ?? whyNeitherRuns(rivalry)))
  );
}

/** The rival's own overrides are judged elsewhere. */
function whyNeverAssigned({ host, side, first, second }: Rivalry): Evidence | undefined {
  const isOverridden = (method: Method): boolean => {
    const owner = overriderOf(method, host, side)?.owner;
    return owner?.kind === "class" || owner === host;
  };
  const idle = [first, second].find(({ methods }) => methods.every(isOverridden));
  return (
    idle && {
      message: `${host.name} overrides every method of ${idle.module.name} that assigns ${idle.name}`,
      place: idle.place,
    }
  );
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

function whyNeitherRuns({ host, side, first }: Rivalry): Evidence | undefined {
  const [method] = first.methods;
  const ahead = method && overriderOf(method, host, side);
  return ahead && { message: `${ahead.symbol} overrides both mix-ins' methods`, place: ahead.place };
}
