/** A mix-in's code that never runs in a host, since a method ahead of it does not call `super`. */
import type { Declaration, Method, Side } from "mixlint/rule";
import { counts } from "../own-code.js";
import type { Rivalry } from "./collisions.js";

/** The method that runs in its place, unless the host keeps it under an alias. */
export function overriderOf(method: Method, host: Declaration, side: Side): Method | undefined {
  const found = host.findMethods(method.name, side);
  const overrider = found
    .slice(0, Math.max(0, found.indexOf(method)))
    .find(({ how, body, place }) => how !== "visibility" && !body?.supers.length && counts(host, place));
  return overrider && !overrider.owner.methods.some(({ original }) => original === method) ? overrider : undefined;
}

/** What only the rival overrides counts as running, since the rename brings it back. */
export function runsIn({ host, side, first }: Rivalry, method: Method): boolean {
  const overrider = overriderOf(method, host, side);
  return !overrider || overrider.owner === first.module;
}
