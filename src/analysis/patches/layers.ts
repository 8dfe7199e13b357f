/** The chains on one method, taken together: could `super` from prepended modules take their place? */
import { append } from "../../base/list-map.js";
import type { Declaration, Evidence } from "../../graph/model.js";
import { mentionsIn } from "../callers.js";
import { codeAt, conditionsOn } from "../code.js";
import { spells } from "../idioms.js";
import { holds } from "../places.js";
import { type AliasChain, aliasChainsOf, hookOf } from "./alias-chains.js";

/** Innermost first. */
export type Layers = readonly [AliasChain, ...AliasChain[]];

/** One entry for each method that is chained. */
export function layersOf(owner: Declaration): Layers[] {
  const bySymbol = new Map<string, AliasChain[]>();
  for (const chain of aliasChainsOf(owner)) append(bySymbol, chain.symbol, chain);
  return [...bySymbol.values()].flatMap(([first, ...rest]) => (first ? [[first, ...rest] as const] : []));
}

export function whyNoSuper(layers: Layers): Evidence | undefined {
  for (const chain of layers) {
    const message = obstacleTo(chain, layers);
    if (message) return { message, place: chain.replacement.place };
  }
  return undefined;
}

/** The classes on which a mix-in's hook makes this very chain, in load order. Empty if no hook makes it. */
export function hostsSharing(chain: AliasChain): Declaration[] {
  const isSame = (other: AliasChain): boolean =>
    other.name === chain.name &&
    holds(chain.statement, other.statement) &&
    other.wrapper?.place.start === chain.wrapper?.place.start;
  const hosts = new Set(hookOf(chain)?.declaration.mixedInto.map(({ host }) => host));
  return [...hosts].filter((host) => layersOf(host).some(([only, other]) => !other && isSame(only)));
}

function obstacleTo(chain: AliasChain, layers: Layers): string | undefined {
  const { owner, wrapper, savedAs, calls, alias } = chain;
  if (!wrapper) return undefined;
  if (isInObjectAndOthers(owner)) return `${owner.name} is in Object and in other hosts, so super could run it twice`;
  if (layers.some((other) => other.wrapper === wrapper && other.savedAs !== savedAs)) {
    return `${wrapper.name} chooses between two saved methods, and there is only one super`;
  }
  if (alias && calls.some(({ isOnSelf }) => !isOnSelf)) {
    return `${savedAs} is called on another object, which super cannot do`;
  }
  if (wrapper.isConditional && standsInForPrepend(chain)) return "it is the fallback for a Ruby without prepend";
  // Such a layer is in other classes too, and one class cannot give it up alone.
  const isShared = layers.length > 1 && (wrapper.triggeredAt || hookOf(chain));
  return isShared ? "a hook or macro makes one of its several layers" : undefined;
}

function standsInForPrepend({ statement }: AliasChain): boolean {
  const mentions = mentionsIn(statement.file, "prepend");
  const asksForIt = mentions.some(({ kind, parent }) => kind === "symbol" && parent?.name?.endsWith("?"));
  const goesByVersion = conditionsOn(codeAt(statement)).some((condition) => spells(condition, "RUBY_VERSION"));
  return asksForIt || (goesByVersion && mentions.length > 0);
}

/** An `include` in a Rake task's block goes to `Object`, though no host is seen for it. */
function isInObjectAndOthers(module: Declaration): boolean {
  const others = module.mixedInto.filter(({ host }) => host.name !== "Object");
  if (others.length === 0) return false;
  const isInTask = module.uses.some(({ kind, place }) => kind === "mixed-in" && place.file.path.endsWith(".rake"));
  return isInTask || others.length < module.mixedInto.length;
}
