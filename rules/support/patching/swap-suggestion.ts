/** What to write in place of a method that is swapped out for a while, and then restored. */
import type { Suggestion } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { underscore } from "../source-text.js";
import { historyOf, type WrittenMethod } from "../written-method.js";
import { moduleAround, visibilityKeyword } from "./moved-method.js";

/** A prepended module cannot be taken out again, so it needs a switch. */
export function suggestForSwap(patch: WrittenMethod, module: string): Suggestion | undefined {
  const { owner, name, side, how, isDeferred, aliasOf } = patch;
  const saving = owner.methodHistory.find((method) => method.name === aliasOf && method.aliasOf === name);
  if (how !== "alias" || !isDeferred || !saving) return undefined;
  const standIn = historyOf(owner, name, side).find((method) => method.aliasOf && method.aliasOf !== aliasOf)?.aliasOf;
  if (!standIn || !isBareName(standIn) || !isBareName(name)) return undefined;

  const flag = `Thread.current[:${underscore(module)}]`;
  const method = `def ${name}(...)\n  ${flag} ? ${standIn}(...) : super\nend`;
  const host = side === "instance" ? owner.name : `${owner.name}.singleton_class`;
  return {
    summary: `Prepend a module once. In place of the aliases, set ${flag} for as long as ${standIn} should run.`,
    code: `${moduleAround(module, visibilityKeyword(patch), method)}\n\n${host}.prepend(${module})`,
  };
}
