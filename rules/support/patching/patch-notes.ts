/** The further steps that moving a patch takes. Each is a sentence with its leading space, or empty. */
import { listOf } from "../ruby-names.js";
import { locationOf } from "../source-text.js";
import { historyOf, isInProject, isRemoval, type WrittenMethod } from "../written-method.js";
import { type AliasChain, aliasChainsOf } from "./alias-chains.js";

const REMOVING_MACRO = /^remove_possible_(?:singleton_)?method$/;

/** An alias of a method that a prepended module wraps overflows the stack. */
export function otherChainsNote({ owner, symbol, saving }: AliasChain): string {
  const others = aliasChainsOf(owner)
    .filter((other) => other.symbol === symbol && locationOf(other.saving) !== locationOf(saving))
    .map((other) => locationOf(other.saving));
  return others.length > 0 ? ` Do the same at ${listOf(others)}: an alias chain cannot follow a prepend.` : "";
}

/** An alias that stays behind raises, or copies the wrong method, unless the module is in place by then. */
export function orderNote(patch: WrittenMethod): string {
  const aliases = patch.owner.methodHistory
    .filter(isInProject)
    .filter(({ how, original, name }) => how === "alias" && original === patch && name !== patch.name);
  const named = listOf(aliases.map(({ name, place }) => `${name} (${locationOf(place)})`));
  return (
    named && ` Mix it in before the alias${aliases.length > 1 ? "es" : ""} ${named}, which must find ${patch.name}.`
  );
}

/** An alias of the original that is made after the `prepend` would copy the patch instead. */
export function savedNote(patch: WrittenMethod): string {
  const { owner, name, side } = patch;
  const saving = owner.methodHistory
    .slice(0, owner.methodHistory.indexOf(patch))
    .filter(isInProject)
    .find((method) => method.aliasOf === name && method.name !== name && method.side === side && !method.isDeferred);
  return saving
    ? ` Keep the alias ${saving.name} (${locationOf(saving.place)}) ahead of it, so that it saves the original.`
    : "";
}

/** It only silenced Ruby's warning. Left in place, it would take the original away. */
export function removalNote({ owner, name, side, place }: WrittenMethod): string {
  const removals = [
    ...historyOf(owner, name, side).filter(isRemoval),
    ...owner.macros.filter((macro) => REMOVING_MACRO.test(macro.name) && macro.arguments[0]?.name === name),
  ];
  const removal = removals.find(({ place: other }) => other?.file === place.file && other.start < place.start)?.place;
  return removal ? ` Drop the removal at ${locationOf(removal)}.` : "";
}

export function timingNote({ isConditional, isDeferred }: WrittenMethod): string {
  if (isDeferred) return " Write the module outside the method, and mix it in only where the patch is made now.";
  return isConditional ? " Mix it in only where the patch is made now." : "";
}

/** Which of the two `require` finds depends on when it is asked. */
export function shadowNote({ owner, place: { file } }: WrittenMethod): string {
  const shadows = owner.definitions.some(({ place }) => place.file.gem && place.file.path === file.path);
  return shadows ? " Give its file another name, since this one may load in place of the gem's." : "";
}
