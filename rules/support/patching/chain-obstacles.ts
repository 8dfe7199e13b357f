/** Why `super` from a prepended module could not take the place of the chains on one method. */
import type { Declaration, Evidence } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { textOf } from "../source-text.js";
import type { AliasChain } from "./alias-chains.js";
import { hookOf } from "./hook-chains.js";

const ASKS_FOR_PREPEND = /(?:respond_to|method_defined)\?[( ]+:prepend\b/;

export function whyNoSuper(layers: readonly AliasChain[]): Evidence | undefined {
  for (const chain of layers) {
    const message = obstacleTo(chain, layers);
    if (message) return { message, place: chain.place };
  }
  return undefined;
}

function obstacleTo(chain: AliasChain, layers: readonly AliasChain[]): string | undefined {
  const { owner, wrapper, savedAs, calls, saving } = chain;
  if (!wrapper) return undefined;
  if (isInObjectAndOthers(owner)) return `${owner.name} is in Object and in other hosts, so super could run it twice`;
  if (layers.some((other) => other.wrapper === wrapper && other.savedAs !== savedAs)) {
    return `${wrapper.name} chooses between two saved methods, and there is only one super`;
  }
  const onOther = new RegExp(String.raw`(?<!\bself)\.${namePattern(savedAs).source}`);
  const isAlias = !owner.savedMethods.some(({ variable }) => variable === savedAs);
  if (isAlias && onOther.test(textOf(wrapper.statement))) {
    return `${savedAs} is called on another object, which super cannot do`;
  }
  if (calls.length === 0) return `${wrapper.name} never calls ${savedAs}`;
  const { text } = saving.file;
  const isFallback = ASKS_FOR_PREPEND.test(text) || (text.includes("RUBY_VERSION") && /\bprepend\b/.test(text));
  if (wrapper.isConditional && isFallback) return "it is the fallback for a Ruby without prepend";
  // Such a layer is in other classes too, and one class cannot give it up alone.
  const isShared = layers.length > 1 && (wrapper.triggeredAt || hookOf(chain));
  return isShared ? "a hook or macro makes one of its several layers" : undefined;
}

/** An `include` in a Rake task's block goes to `Object`, though no host is seen for it. */
function isInObjectAndOthers({ mixedInto, uses }: Declaration): boolean {
  const others = mixedInto.filter(({ host }) => host.name !== "Object");
  const isInTask = uses.some(({ kind, place }) => kind === "mixed-in" && place.file.path.endsWith(".rake"));
  return others.length > 0 && (isInTask || others.length < mixedInto.length);
}
