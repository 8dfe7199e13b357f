/** What to write in place of an alias chain that calls itself. */
import { aliasChainsOf } from "../../analysis/patches/alias-chains.js";
import type { Recursion } from "../../analysis/patches/recursion.js";
import { featureOf } from "../../knowledge/conventions.js";
import type { Remedy } from "../remedy.js";
import { symbolLiteral } from "../write.js";
import { adviceOnChain, asLayers, chainFix } from "./chain-remedy.js";
import { type Advice, asSuggestion, hostOf, type PatchContext } from "./mixing.js";

export function breakRecursion(recursion: Recursion, context: PatchContext): Remedy {
  const { chain, saving } = recursion;
  const whyNoFix = () => ({ message: "the wrapper is not written with this alias", place: saving.statement });
  return {
    suggest: () => asSuggestion(adviceOn(recursion, context), context.settings),
    ...(chain ? chainFix(chain, context, true) : { whyNoFix }),
  };
}

function adviceOn({ chain, saving, prepend }: Recursion, context: PatchContext): Advice {
  const { owner, name, savedAs, statement } = saving;
  if (chain) {
    const layers = aliasChainsOf(owner).filter(({ symbol }) => symbol === chain.symbol);
    // A hook that runs twice has written its wrapper once.
    const written = [
      ...new Map(layers.map((layer) => [`${layer.statement.file.path}:${layer.statement.start}`, layer])).values(),
    ];
    return written.length > 1 ? asLayers(written, context) : adviceOnChain(chain, context);
  }
  if (prepend && statement.file.gem) {
    return {
      sentences: [
        `Load the chain of the ${statement.file.gem} gem first, and prepend ${prepend.module.name} after it.`,
      ],
      code: `require "${featureOf(statement.file.path)}"\n\n${hostOf(saving)}.prepend(${prepend.module.name})`,
    };
  }
  const free = symbolLiteral(savedAs.replace(/[?!=]?$/, "_again$&"));
  return {
    sentences: [`Delete this alias, or give it a name that no wrapper calls.`],
    code: `${hostOf(saving)}.send(:alias_method, ${free}, ${symbolLiteral(name)})`,
  };
}
