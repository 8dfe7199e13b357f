/** The names of an alias chain that other code calls, so that a suggestion has to keep them. */
import type { Graph } from "mixlint/rule";
import { listOf, symbolLiteral } from "../ruby-names.js";
import { type AliasChain, isByChainMacro } from "./alias-chains.js";
import { namesUsedElsewhere } from "./chain-safety.js";
import { forwardingToOwn } from "./moved-method.js";

export interface KeptNames {
  /** The `alias_method` call that saves the old method. It must run before the wrapper is in place. */
  readonly alias?: string;
  /** A method under the wrapper's own name, to stand beside the moved wrapper. */
  readonly forwarder?: string;
  /** A sentence for the summary, with its leading space. Empty if nothing is kept. */
  readonly note: string;
}

export function keptNames(graph: Graph, chain: AliasChain | undefined, module: string): KeptNames {
  const used = chain ? namesUsedElsewhere(graph, chain) : [];
  if (!chain || used.length === 0) return { note: "" };

  const { owner, name, savedAs } = chain;
  const isAlias = used.includes(savedAs) && !owner.savedMethods.some(({ variable }) => variable === savedAs);
  const wrapperName = used.find((other) => other !== savedAs);
  const names = `${symbolLiteral(savedAs)}, ${symbolLiteral(name)}`;
  // On an old Ruby, `alias_method` is private.
  const alias = isByChainMacro(chain.saving) ? `send(:alias_method, ${names})` : `alias_method ${names}`;
  return {
    alias: isAlias ? alias : undefined,
    forwarder: wrapperName && forwardingToOwn(module, name, wrapperName),
    note: ` Keep ${listOf(used)}, which other code may use.`,
  };
}

/** An alias made after the `prepend` would copy the wrapper. */
export function prependKeeping(host: string, module: string, { alias }: KeptNames): string {
  return `${alias ? `${host}.${alias}\n` : ""}${host}.prepend(${module})`;
}
