/** What to write for a `remove_method` that lets the next method of that name answer. */
import type { Suggestion } from "mixlint/rule";
import { isDefinable, symbolLiteral } from "../ruby-names.js";
import { unknownAncestor } from "../unknown-ancestors.js";
import type { WrittenMethod } from "../written-method.js";
import { moduleAround } from "./moved-method.js";

/** An `undef_method` in a prepended module would hide that one too. */
export function suggestForUncovering(patch: WrittenMethod, module: string, host: string): Suggestion | undefined {
  const { owner, name, side, how } = patch;
  if (how !== "remove" || !isDefinable(name)) return undefined;
  // What stands behind a module depends on its host.
  const mayHaveNext =
    (owner.kind !== "class" && side === "instance") ||
    unknownAncestor(owner, side) ||
    owner.findMethods(name, side).some((method) => method.owner !== owner);
  if (!mayHaveNext) return undefined;

  const method = `def ${name}(...)
  found = ${module}.instance_method(${symbolLiteral(name)}).bind(self).super_method
  found = found.super_method if found&.owner == ${host}
  found ? found.call(...) : method_missing(${symbolLiteral(name)}, ...)
end`;
  return {
    summary: `Leave ${patch.symbol} in place, and prepend a module that passes it by.`,
    code: `${moduleAround(module, method)}\n\n${host}.prepend(${module})`,
  };
}
