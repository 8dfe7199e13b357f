/** Before Ruby 3.0, what is mixed into a module does not reach the classes that have that module already. */
import type { Declaration, Place, Settings, Side, Suggestion } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { textOf } from "../source-text.js";
import { isByChainMacro } from "./alias-chains.js";

interface Target {
  readonly owner: Declaration;
  readonly side: Side;
  /** For a chain, the statement that saves the old method. */
  readonly saving?: Place;
}

const MODULE_NAME = /(?:Methods|Helpers?|able)$/;

export function missesEarlierHosts({ owner, side, saving }: Target, settings: Settings): boolean {
  // Nothing can have mixed in a module while its only body is still running.
  const isInOnlyBody = owner.origin === "project" && owner.definitions.length === 1;
  if (side !== "instance" || !isModule(owner) || isInOnlyBody) return false;
  return settings.isRubyOlderThan("3.0") || (saving !== undefined && isByChainMacro(saving));
}

/** `include` puts the new module just in front of the old one, and leaves a host's own methods ahead of both. */
export function withEarlierHosts(suggestion: Suggestion, target: Target, settings: Settings): Suggestion {
  const { summary, code } = suggestion;
  if (!missesEarlierHosts(target, settings) || code.includes("def self.included(")) return suggestion;

  const { name } = target.owner;
  const mixing = new RegExp(String.raw`^( *)${namePattern(name).source}\.(?:prepend|include)\(([\w:]+)\)$`, "gm");
  const handedOn = code.replace(mixing, (call, margin: string, module: string) =>
    [
      call,
      `# Before Ruby 3.0, that does not reach what has mixed in ${name} already.`,
      `hosts = ObjectSpace.each_object(Module).select { |host| host < ${name} }`,
      "hosts.sort_by { |host| host.ancestors.size }.each do |host|",
      `  host.include(${module}) unless host < ${module}`,
      "end",
    ].join(`\n${margin}`),
  );
  return { summary, code: handedOn };
}

/** A gem's constant that is only ever evaluated in has no keyword to tell by. */
function isModule({ kind, mixedInto, shortName, definitions }: Declaration): boolean {
  if (kind !== "unknown") return kind === "module";
  const isEvaluatedAsModule = definitions.some(({ whole }) => /^.*\bmodule_e(?:val|xec)\b/.test(textOf(whole)));
  return mixedInto.length > 0 || MODULE_NAME.test(shortName) || isEvaluatedAsModule;
}
