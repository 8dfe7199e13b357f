/** The statement that mixes the new module in, and what must be said about when it runs. */

import { codeAt } from "../../analysis/code.js";
import { historyOf, isRemoval, type WrittenMethod } from "../../analysis/methods.js";
import { type AliasChain, isByChainMacro } from "../../analysis/patches/alias-chains.js";
import type { Settings } from "../../analysis/settings.js";
import type { Declaration, Graph } from "../../graph/model.js";
import { MODULE_NAME, REMOVING_MACROS, WAITING_BLOCKS } from "../../knowledge/patching.js";
import { locationOf, textOf } from "../layout.js";
import type { Suggestion } from "../remedy.js";
import { enclosed, finished } from "../write.js";
import type { Target } from "./module-name.js";

/** What a remedy needs to know of the project. A rule's context will do. */
export interface PatchContext {
  readonly graph: Graph;
  readonly settings: Settings;
}

export function hostOf({ owner, side }: Omit<Target, "name">): string {
  return side === "instance" ? owner.name : `${owner.name}.singleton_class`;
}

/** Calls on the class of a method. One from a load hook waits for its class, and so must they. */
export function callsOnOwner({ owner, definition }: WrittenMethod, calls: readonly string[]): string {
  if (definition?.form !== "load-hook") return calls.map((call) => `${owner.name}.${call}`).join("\n");
  // One hook may run for several classes, as `:action_controller` does for `Base` and `API`.
  return enclosed(`ActiveSupport.on_load(${textOf(definition.place)}) do`, calls.join("\n"));
}

/** A call that the class itself can be sent, and that goes to the method's side of it. */
export function onSide({ side }: Pick<Target, "side">, call: string): string {
  return side === "instance" ? call : `singleton_class.${call}`;
}

/** Before Ruby 3.0, what is mixed into a module does not reach the classes that have that module already. */
export function missesEarlierHosts({ owner, side }: Target, settings: Settings, chain?: AliasChain): boolean {
  // Nothing can have mixed in a module while its only body is still running.
  const isInOnlyBody = owner.origin === "project" && owner.definitions.length === 1;
  if (side !== "instance" || !isModule(owner) || isInOnlyBody) return false;
  return settings.isRubyOlderThan("3.0") || (chain !== undefined && isByChainMacro(chain));
}

/** `include` puts the new module just in front of the old one, and leaves a host's own methods ahead of both. */
export function handingToEarlierHosts({ name }: Declaration, module: string): string {
  return `# Before Ruby 3.0, that does not reach what has mixed in ${name} already.
hosts = ObjectSpace.each_object(Module).select { |host| host < ${name} }
hosts.sort_by { |host| host.ancestors.size }.each do |host|
  host.include(${module}) unless host < ${module}
end`;
}

/** A gem's constant that is only ever evaluated in has no keyword to tell by. */
function isModule({ kind, mixedInto, shortName, definitions }: Declaration): boolean {
  if (kind !== "unknown") return kind === "module";
  const isEvaluatedAsModule = definitions.some(({ whole }) => codeAt(whole).name?.startsWith("module_"));
  return mixedInto.length > 0 || MODULE_NAME.test(shortName) || isEvaluatedAsModule;
}

/** What to keep and what to drop around a method that moves, a sentence each. */
export function notesOnMoving(method: WrittenMethod): (string | false | undefined)[] {
  const { owner, name, side, place, definition, isDeferred } = method;
  let block = codeAt(method.statement).enclosing("block");
  while (block && !WAITING_BLOCKS.has(block.parent?.name ?? "")) block = block.enclosing("block");
  // It only silenced Ruby's warning. Left in place, it would take the original away.
  const removal = [
    ...historyOf(owner, name, side).filter(isRemoval),
    ...owner.macros.filter((macro) => REMOVING_MACROS.has(macro.name) && macro.arguments[0]?.name === name),
  ].find((each) => each.place?.file === place.file && each.place.start < place.start)?.place;
  // Which of the two `require` finds depends on when it is asked.
  const shadowsGem = owner.definitions.some(({ place: { file } }) => file.gem && file.path === place.file.path);
  return [
    isDeferred && "Write the module outside the method.",
    removal && `Drop the removal at ${locationOf(removal)}.`,
    block && definition?.form !== "load-hook" && `Keep it within ${block.parent?.name}.`,
    shadowsGem && "Give its file another name, since this one may load in place of the gem's.",
  ];
}

/** A suggestion that is being put together. */
export interface Advice {
  readonly sentences: readonly (string | false | undefined)[];
  readonly code: string;
  readonly caveat?: string;
}

export function asSuggestion({ sentences, code, caveat }: Advice, settings: Settings): Suggestion {
  const upgrade =
    settings.isRubyOlderThan("2.1") && "Upgrade Ruby first: it needs 2.1, for a public prepend or include.";
  return { summary: [...new Set([...sentences, upgrade])].filter(Boolean).join(" "), code: finished(code), caveat };
}
