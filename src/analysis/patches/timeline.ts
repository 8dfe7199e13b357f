/** What is proved about when a statement runs. The graph's order is only the most likely one. */

import { compareText } from "../../base/paths.js";
import type { Declaration, Graph, Load, Place, SourceFile } from "../../graph/model.js";
import { EVALUATING_CALLS, ITERATING_CALLS } from "../../knowledge/calls.js";
import { isAutoloadPath } from "../../knowledge/conventions.js";
import {
  CONVENTIONAL_PATH,
  IN_PLACE_BLOCKS,
  INITIALIZERS,
  LOAD_HOOK,
  RELOADED_PATH,
  WAITING_BLOCKS,
} from "../../knowledge/patching.js";
import { blocksAround } from "../blocks.js";
import { mentionsIn } from "../callers.js";
import { type Code, codeAt, conditionsOn } from "../code.js";
import { spells } from "../idioms.js";
import { historyOf } from "../methods.js";
import { holds, siteOf } from "../places.js";
import { dependenciesOf } from "./dependencies.js";
import { savingsOf } from "./savings.js";

/** A statement that changes a class, and the call that sets it off if it stands in a hook or macro. */
export interface Change {
  readonly owner: Declaration;
  readonly statement: Place;
  readonly triggeredAt?: Place;
}

/** One way in which a place comes to run. */
export interface Moment {
  /** The file from which the loads start, or Rails, which loads the initializers. */
  readonly root: SourceFile | "rails";
  /** Sorts as the moments of one root happen. */
  readonly order: string;
  readonly loads: readonly Load[];
}

/** Each time that the file is run: once for the first `require`, and again for each `load`. */
export function runsOf(file: SourceFile, graph: Graph, known = new Map<SourceFile, Moment[]>()): Moment[] {
  const runs = known.get(file) ?? [];
  if (known.has(file)) return runs;
  known.set(file, runs);

  const loaded = graph
    .loadsOf(file)
    .filter(({ how, isDeferred }) => how !== "autoload" && !isDeferred)
    .flatMap((load) =>
      firstOfEachRoot(runsOf(load.statement.file, graph, known)).map((run) => ({
        root: run.root,
        order: orderWithin(run, load.statement) + file.path,
        loads: [...run.loads, load],
      })),
    );
  const isRequire = ({ loads }: Moment): boolean => loads.at(-1)?.how === "require";
  const isInitializer = !file.gem && file.path.startsWith(INITIALIZERS);
  runs.push(
    { root: file, order: "", loads: [] },
    ...(isInitializer ? [{ root: "rails" as const, order: file.path, loads: [] }] : []),
    ...firstOfEachRoot(loaded.filter(isRequire)),
    ...loaded.filter((run) => !isRequire(run)),
  );
  return runs;
}

function firstOfEachRoot(moments: readonly Moment[]): Moment[] {
  const latestFirst = moments.toSorted((a, b) => compareText(b.order, a.order));
  return [...new Map(latestFirst.map((moment) => [moment.root, moment])).values()];
}

function orderWithin({ order }: Moment, { start }: Place): string {
  return `${order}\0${String(start).padStart(10, "0")}\0`;
}

function momentsOf(change: Change, graph: Graph): Moment[] {
  const site = siteOf(change);
  return firstOfEachRoot(runsOf(site.file, graph)).map((run) => ({
    ...run,
    order: orderWithin({ ...run, order: orderWithin(run, site) }, change.statement),
  }));
}

/** Whether some way of loading the project is sure to run the one and then the other, and none does the opposite. */
export function runsBefore(first: Change, second: Change, graph: Graph): boolean {
  const [early, late] = [codeAt(siteOf(first)), codeAt(siteOf(second))];
  const sharesBlock = waitingBlockAround(early) === waitingBlockAround(late);
  if (!sharesBlock && (waitingBlockAround(early) || !isSureToRun(late))) return false;

  const [earlier, later] = [momentsOf(first, graph), momentsOf(second, graph)];
  const pairs = earlier.flatMap((a) => later.flatMap((b) => (a.root === b.root ? [{ a, b }] : [])));
  const waits = waitingBlockAround(late) && !sharesBlock && waitingBlockAround(late)?.parent?.name !== LOAD_HOOK;
  if (pairs.length > 0) {
    const inOrder = pairs.filter(({ a, b }) => waits || a.order < b.order);
    return inOrder.length === pairs.length && inOrder.some(({ a, b }) => isPrompt(a) && isSure(b));
  }
  return earlier.some((moment) => isPrompt(moment) && startsBefore(moment.root, first.owner, late.file, graph));
}

/** A gem's method that the project's own file brings in only after it has written a method of the same name. */
export function isFirstLoadedAfter(original: Change, patch: Change, graph: Graph): boolean {
  const loads = graph.loadsOf(original.statement.file);
  const isLater = ({ statement }: Load): boolean =>
    statement.file === patch.statement.file && statement.start > patch.statement.start;
  return loads.length > 0 && !patch.triggeredAt && loads.every((load) => isLater(load) && !load.isConditional);
}

/** Files that are loaded before other code can use the class, though no `require` is in sight. */
function startsBefore(root: Moment["root"], owner: Declaration, user: SourceFile, graph: Graph): boolean {
  if (root === "rails") return !user.gem && RELOADED_PATH.test(user.path);
  const isHome = owner.definitions[0]?.place.file === root && owner.origin !== "core" && owner.origin !== "stdlib";
  if (user.gem || user.path === root.path) return false;
  if (!root.gem) return isHome && isAutoloadPath(root.path, owner.name) && needsHome(user, owner);
  if (isHome) return true;

  // Rails has Bundler require each gem of the Gemfile before the initializers.
  const isEntry = [root.gem, root.gem.replaceAll("-", "/")].some((feature) => root.path === `lib/${feature}.rb`);
  const asking = dependenciesOf(graph).get(root.gem);
  const isRequired = asking?.name === "gem" && !asking.arguments.some(({ name }) => name === "require");
  const isAfterBoot = RELOADED_PATH.test(user.path) || runsOf(user, graph).some((run) => run.root === "rails");
  return isEntry && isRequired && isAfterBoot;
}

/** A script, a test's double or another platform's version may write the class for itself. */
function needsHome(user: SourceFile, owner: Declaration): boolean {
  const namesParent = owner.definitions.some(({ place, superclass }) => superclass && place.file === user);
  const savesItsOwn = savingsOf(owner).some(({ name, side, statement }) =>
    historyOf(owner, name, side).some(
      ({ place }) => holds({ file: user, start: 0, end: statement.start }, place) && statement.file === user,
    ),
  );
  return CONVENTIONAL_PATH.test(user.path) && !user.isTest && !namesParent && !savesItsOwn;
}

export function isSure({ loads }: Moment): boolean {
  const statements = loads.map(({ statement }) => codeAt(statement));
  return statements.every((code) => !code.enclosing("def") && isSureToRun(code) && conditionsAround(code).length === 0);
}

function isPrompt(moment: Moment): boolean {
  return isSure(moment) && !moment.loads.some(({ statement }) => waitingBlockAround(codeAt(statement)));
}

/** The innermost block around it that does not run where it stands. */
function waitingBlockAround(code: Code): Code | undefined {
  return blocksAround(code).find((block) => !runsInPlace(block));
}

function runsInPlace({ parent }: Code): boolean {
  return [ITERATING_CALLS, EVALUATING_CALLS, IN_PLACE_BLOCKS].some((calls) => calls.has(parent?.name ?? ""));
}

/** A block that is handed to code which we do not know may never run. */
function isSureToRun(code: Code): boolean {
  return blocksAround(code).every((block) => runsInPlace(block) || WAITING_BLOCKS.has(block.parent?.name ?? ""));
}

/** What decides whether the change is made at all. A guard that asks for `tolerated` only stops a second run. */
export function conditionOn(change: Change, tolerated?: string): Code | undefined {
  const places = [change.statement, ...(change.triggeredAt ? [change.triggeredAt] : [])].map((place) => codeAt(place));
  const unknownBlock = places.find((code) => !isSureToRun(code));
  const conditions = places.flatMap((code) => conditionsAround(code));
  return unknownBlock ?? conditions.find((condition) => tolerated === undefined || !spells(condition, tolerated));
}

/** Through the bodies around it, and through the calls that its own file makes of the method that it stands in. */
function conditionsAround(code: Code, seen = new Set<Code>()): Code[] {
  const scope = code.enclosing("def", "class", "module", "singleton-class");
  const rescued = code.enclosing("rescue");
  const own = [...conditionsOn(code), ...(rescued ? [rescued] : [])];
  if (!scope || seen.has(scope)) return own;
  const callers =
    scope.kind === "def" ? mentionsIn(code.file, scope.name ?? "").filter((call) => call.enclosing("def")) : [];
  return [...own, ...[scope, ...callers].flatMap((outer) => conditionsAround(outer, new Set([...seen, scope])))];
}
