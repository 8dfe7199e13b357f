/** Alias chains that call themselves, because the saved name holds a method that leads back to the wrapper. */
import type { Declaration, Evidence, Graph, Mixin, Place } from "../../graph/model.js";
import { behindAliases, isWritten, symbolOf } from "../methods.js";
import { siteOf } from "../places.js";
import { type AliasChain, aliasChainsOf } from "./alias-chains.js";
import { changeOf, keepsOldMethod, pathFrom, prependOf, type Step, savingsAlong } from "./call-path.js";
import { whyMayEnd, whyMayNotBeMade, whyOrderIsOpen } from "./loop-doubts.js";
import { repeatOf, whyMayBeMadeAnew } from "./repeats.js";
import { type Saving, savingsOf } from "./savings.js";

export interface Recursion {
  /** The method, on the class where it loops. */
  readonly symbol: string;
  /** The statement that saves the wrong method, and the chain that it begins, if it does. */
  readonly saving: Saving;
  readonly chain?: AliasChain;
  /** The `prepend` that the saving follows, where that is the cause. */
  readonly prepend?: Mixin;
  /** The project's statement that closes the loop. */
  readonly place: Place;
  /** What the saved name holds by mistake, and why: a sentence without its full stop. */
  readonly cause: string;
  readonly steps: readonly Required<Evidence>[];
  /** What is not proved. With a doubt, it may well never happen. */
  readonly doubt?: Evidence;
}

type Account = Pick<Recursion, "prepend" | "cause" | "steps" | "doubt">;

/** One for each method of the class or module that loops, or may. */
export function recursionsIn(host: Declaration, graph: Graph): Recursion[] {
  // A gem's chain is the project's concern only where the project prepends.
  const prepends = host.mixins.some(({ kind, place }) => kind === "prepend" && !place.file.gem);
  const found = savingsOf(host)
    .filter((saving) => (prepends || !saving.statement.file.gem) && !saving.alias?.isDeferred && keepsOldMethod(saving))
    .flatMap((saving) => recursionThrough(saving, graph) ?? []);
  const provedLast = found.toSorted((a, b) => Number(!a.doubt) - Number(!b.doubt));
  return [...new Map(provedLast.map((recursion) => [recursion.symbol, recursion])).values()];
}

function recursionThrough(saving: Saving, graph: Graph): Recursion | undefined {
  const { owner: host, name, side, statement, alias } = saving;
  const [entry] = host.findMethods(name, side);
  if (!entry) return undefined;
  const { path, loop } = pathFrom(entry, host, side, graph);
  const use = path.findLast((step) => step.saving === saving);
  if (!use) return undefined;

  const chain = aliasChainsOf(host).find((each) => each.alias === alias && each.statement.start === statement.start);
  const account = loop.includes(use)
    ? (afterPrepend(saving, use, loop, graph) ?? savedAgain(saving, use, loop, graph))
    : chain && runAgain(chain, use, graph);
  const places = [alias?.triggeredAt, chain?.replacement.place, statement, account?.prepend?.place];
  const place = places.find((each) => each && !each.file.gem);
  return account && place && { symbol: symbolOf(host, name, side), saving, chain, place, ...account };
}

function afterPrepend(saving: Saving, use: Step, loop: readonly Step[], graph: Graph): Account | undefined {
  const { owner, savedAs } = saving;
  const prepend = prependOf(use.to, saving);
  if (!prepend) return undefined;
  const prepending = { ...prepend, owner };
  const changes = [prepending, changeOf(saving), ...loop.map(({ to }) => to).filter(isWritten)];
  return {
    prepend,
    cause: `it is saved after ${prepend.module.name} is prepended, so ${savedAs} holds ${use.to.symbol}, whose super comes back to the wrapper`,
    steps: [
      { message: `${prepend.module.name} is prepended`, place: prepend.statement },
      ...stepsOf(saving, use, loop),
    ],
    doubt:
      whyOrderIsOpen(saving, prepending, loop, graph) ??
      whyMayNotBeMade(undefined, changes, savedAs) ??
      whyMayBeMadeAnew(prepending, changeOf(saving), graph) ??
      whyMayEnd(saving, loop, prepend),
  };
}

/** By a second chain on the class, or by one in a child. */
function savedAgain(saving: Saving, use: Step, loop: readonly Step[], graph: Graph): Account | undefined {
  const { owner, name, side, savedAs } = saving;
  const first = savingsAlong(owner, side).find(
    (other) => other !== saving && other.savedAs === savedAs && other.name === name,
  );
  if (!first || !isWritten(use.to)) return undefined;
  const when = first.owner === owner ? "twice" : `in ${first.owner.name} and again in ${owner.name}`;
  const wrappers = loop.map(({ to }) => to).filter(isWritten);
  return {
    cause: `${savedAs} is saved ${when}, so it holds a wrapper that calls ${savedAs}`,
    steps: [{ message: "the first chain is made", place: siteOf(changeOf(first)) }, ...stepsOf(saving, use, loop)],
    doubt:
      whyOrderIsOpen(saving, use.to, loop, graph) ??
      whyMayNotBeMade(changeOf(saving), wrappers, savedAs) ??
      whyMayBeMadeAnew(changeOf(first), changeOf(saving), graph) ??
      whyMayEnd(saving, loop),
  };
}

/** The graph runs each file and block once, so it shows this chain as sound. */
function runAgain(chain: AliasChain, use: Step, graph: Graph): Account | undefined {
  const { savedAs, alias, statement, replacement } = chain;
  // Each run has locals of its own.
  const repeat = alias || !/^[a-z_]/.test(savedAs) ? repeatOf(chain, changeOf(chain), graph) : undefined;
  return (
    repeat && {
      cause: `its chain is made twice, since ${repeat.reason}, and ${savedAs} then holds the wrapper that calls it`,
      steps: [
        ...repeat.steps,
        { message: `the second time, this saves the wrapper as ${savedAs}`, place: statement },
        { message: `the wrapper calls ${savedAs}, which is itself`, place: use.call },
      ],
      doubt: whyMayNotBeMade(changeOf(chain), [replacement], savedAs) ?? whyMayEnd(chain, [use]),
    }
  );
}

function stepsOf({ savedAs, statement }: Saving, use: Step, loop: readonly Step[]): Required<Evidence>[] {
  const calls = loop.map(({ call, from, to, saving }) => {
    const [caller, callee] = [behindAliases(from), behindAliases(to)];
    const reached = caller === callee ? "itself" : callee.symbol;
    return { message: `${caller.symbol} calls ${saving?.savedAs ?? "super"}, which is ${reached}`, place: call };
  });
  return [{ message: `this then saves ${behindAliases(use.to).symbol} as ${savedAs}`, place: statement }, ...calls];
}
