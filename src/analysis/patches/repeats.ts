/** Whether the statements of a chain run a second time, on a class that still has the first chain. */
import type { Declaration, Evidence, Graph, Place } from "../../graph/model.js";
import { RELOADED_PATH, REPEATED_BLOCKS } from "../../knowledge/patching.js";
import { blocksAround } from "../blocks.js";
import { callsOf, mentionsIn } from "../callers.js";
import { type Code, codeAt, programOf } from "../code.js";
import { isUnseen } from "../hosts.js";
import { historyOf, isWritten } from "../methods.js";
import { holds, siteOf } from "../places.js";
import type { AliasChain } from "./alias-chains.js";
import { type Change, isSure, runsOf } from "./timeline.js";

export interface Repeat {
  /** Finishes "it is made twice, since …". */
  readonly reason: string;
  readonly steps: readonly Required<Evidence>[];
}

export function repeatOf(chain: AliasChain, change: Change, graph: Graph): Repeat | undefined {
  const site = codeAt(siteOf(change));
  // A Concern runs its blocks once for each host, and Ruby calls `inherited` once for each child.
  const hook = codeAt(chain.statement).enclosing("def")?.name;
  if (change.triggeredAt && (hook === undefined || hook === "inherited")) return undefined;

  const inBlock = repeatingBlock(site, chain.owner, graph);
  const repeat = inBlock?.repeat ?? secondLoad(site, chain.owner, graph);
  return repeat && !startsAfresh(chain, inBlock?.block ?? programOf(site.file), site, graph) ? repeat : undefined;
}

function repeatingBlock(code: Code, owner: Declaration, graph: Graph): { block: Code; repeat: Repeat } | undefined {
  for (const block of blocksAround(code)) {
    const call = block.parent ?? block;
    const name = call.name ?? "";
    const step = (message: string): Required<Evidence>[] => [
      { message, place: { file: call.file, start: call.start, end: block.start } },
    ];
    if (REPEATED_BLOCKS.has(name) && survivesReloading(owner, graph)) {
      const reason = `${name} runs again on each reload, and ${owner.name} is not reloaded`;
      return { block, repeat: { reason, steps: step("this block runs again on each reload") } };
    }
    if (name === "times" && Number(call.receiver?.name) > 1) {
      return { block, repeat: { reason: "it stands in a loop", steps: step("this block runs more than once") } };
    }
  }
  return undefined;
}

function secondLoad({ file }: Place, owner: Declaration, graph: Graph): Repeat | undefined {
  const runs = runsOf(file, graph).filter(({ root }) => root !== file);
  for (const run of runs) {
    const load = run.loads.at(-1);
    const isLoad = load ? load.how === "load" : run.root === "rails";
    // With a second argument, `load` runs the file within a module of its own.
    if (!isLoad || !isSure(run) || (load && codeAt(load.statement).arguments.length > 1)) continue;
    const inBlock = load && repeatingBlock(codeAt(load.statement), owner, graph);
    if (inBlock) return inBlock.repeat;
    const other = runs.find((each) => each !== run && each.root === run.root && isSure(each));
    if (!other) continue;
    const statements = [run, other]
      .toSorted((a, b) => (a.order < b.order ? -1 : 1))
      .flatMap(({ loads }) => loads.at(-1)?.statement ?? []);
    const steps = statements.map((place, index) => ({
      message: `its file is loaded${index > 0 ? " again" : ""}`,
      place,
    }));
    return { reason: "its file is loaded twice", steps };
  }
  return undefined;
}

/** Something that may make the class anew between two statements. The graph follows neither kind. */
export function whyMayBeMadeAnew(first: Change, second: Change, graph: Graph): Evidence | undefined {
  const { owner } = second;
  const block = blocksAround(codeAt(siteOf(first))).find(({ parent }) => REPEATED_BLOCKS.has(parent?.name ?? ""));
  const isReloaded =
    holds(first.statement, second.statement) && first.owner === owner && !survivesReloading(owner, graph);
  const removal = callsOf(graph, "remove_const").find(
    ({ call, arguments: [name] }) => !call.file.isTest && owner.name.split("::").includes(name?.literalText ?? ""),
  );
  const place = removal?.call ?? (isReloaded ? block?.parent : undefined);
  return place && { message: `it would loop, but ${owner.name} may be made anew in between`, place };
}

function survivesReloading(owner: Declaration, graph: Graph): boolean {
  if (owner.origin === "core" || owner.origin === "stdlib") return true;
  const home = owner.definitions[0]?.place.file;
  if (!home || isUnseen(owner) || RELOADED_PATH.test(home.path)) return false;
  return home.gem !== undefined || graph.loadsOf(home).some(({ how }) => how === "require");
}

/** The second run may find the original again: it defines that anew, or the class is taken away or loaded again. */
function startsAfresh(chain: AliasChain, repeated: Code, site: Code, graph: Graph): boolean {
  const { owner, name, side } = chain;
  const before: Place = { file: site.file, start: repeated.start, end: site.start };
  const loaders = graph.loadsOf(site.file).map(({ statement }) => statement.file);
  const isLoadedAgain = ({ file }: Place): boolean =>
    file !== site.file &&
    graph
      .loadsOf(file)
      .some(
        ({ how, statement }, index) => how === "load" && (index > 0 || codeAt(statement).enclosing("block", "def")),
      );
  const history = historyOf(owner, name, side).filter(isWritten);
  const earlier = history.slice(0, history.indexOf(chain.replacement));
  return (
    earlier.some((method) => holds(before, siteOf(method)) || isLoadedAgain(method.statement)) ||
    earlier.some(
      ({ triggeredAt, statement }) =>
        triggeredAt && holds(site, triggeredAt) && statement.start < chain.statement.start,
    ) ||
    owner.definitions.some(({ form, whole }) => form === "factory" && holds(repeated, whole)) ||
    [site.file, ...loaders].some((file) => ["remove_const", "remove_method"].some((call) => undoes(file, call, chain)))
  );
}

function undoes(file: Place["file"], call: string, chain: AliasChain): boolean {
  // A removal between the saving and the wrapper only silences Ruby's warning.
  const within = { file: chain.statement.file, start: chain.statement.start, end: chain.replacement.statement.end };
  return mentionsIn(file, call).some((mention) => !holds(within, mention));
}
