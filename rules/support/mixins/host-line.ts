/** The modules that a host has as the application runs: not those from tests, nor those that every object has. */
import type { Declaration, Mixin, Side } from "mixlint/rule";
import { counts } from "../own-code.js";

/** In every object's line, or every class's. */
const UNIVERSAL = new Set(["Object", "Kernel", "BasicObject", "Module", "Class"]);

/** The project's named modules in the host's line on that side, in lookup order. */
export function mixinsInLine(host: Declaration, side: Side): Declaration[] {
  const line = host.lookupLine(side).flatMap((step) => (step.side === "instance" ? step.declaration : []));
  const candidates = [...new Set(line)].filter(
    (module) => module !== host && module.kind === "module" && module.origin === "project" && !module.isAnonymous,
  );
  if (candidates.length === 0) return [];

  const owners = host.ancestors.filter((ancestor) => ancestor === host || ancestor.kind === "class");
  const reached = new Set(owners.flatMap((owner) => mixinsOf(owner, side, host)).map(({ module }) => module));
  for (const each of reached) for (const { module } of mixinsOf(each, "instance", host)) reached.add(module);
  return candidates.filter((module) => reached.has(module));
}

/** Ruby skips the host's `include` if Object has the module by then, so its place in line depends on what was loaded. */
export function isBehindObject(host: Declaration, side: Side, module: Declaration): boolean {
  const line = host.lookupLine(side).flatMap((step) => (step.side === "instance" ? step.declaration : []));
  return line.slice(0, line.indexOf(module)).some(({ name }) => name === "Object");
}

/** What `owner` mixes in, as far as that concerns `host`. */
export function mixinsOf(owner: Declaration, side: Side, host = owner): Mixin[] {
  if (UNIVERSAL.has(owner.name)) return [];
  return owner.mixins.filter(
    (mixin) => mixin.side === side && !mixin.isDeferred && counts(host, mixin.triggeredAt ?? mixin.place),
  );
}

/** The host's own `include`s that bring the module. */
export function mixinsBringing(host: Declaration, side: Side, wanted: Declaration): Mixin[] {
  return mixinsOf(host, side).filter(({ module }) => module.ancestors.includes(wanted));
}

/** Each `include` or `extend` that hands the module to a host, directly or through other modules. */
export function mixinsPassingOn(module: Declaration): Mixin[] {
  const carriers = new Set([module]);
  for (const { mixedInto } of carriers) {
    for (const { host, side } of mixedInto) if (side === "instance" && host.kind === "module") carriers.add(host);
  }
  return [...carriers].flatMap(({ mixedInto }) => mixedInto);
}
