/** Signs that two mix-ins share a name on purpose, or without harm. */
import type { Declaration, Evidence, Side } from "mixlint/rule";
import { textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { type Claim, callsOwn, isVariable } from "./collisions.js";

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
  if (winner?.body?.supers.length) return { message: `${winner.symbol} calls super`, place };

  const found = host.findMethods(name, side);
  const ahead = found
    .slice(0, winner ? found.indexOf(winner) : 0)
    .find(({ owner, body }) => owner === host && !body?.supers.length);
  if (ahead) return { message: `${ahead.symbol} overrides both mix-ins' methods`, place: ahead.place };

  const isPlaceholder = loser && /\braise\W+NotImplementedError\b/.test(textOf(loser.statement));
  const fillsHook = isPlaceholder || (callsOwn(second.module, name) && !callsOwn(module, name));
  return fillsHook
    ? { message: `${module.name} supplies ${name} for ${second.module.name} to call`, place }
    : undefined;
}
