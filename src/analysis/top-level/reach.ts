/** Does top-level code share its process with the rest of the project? */
import type { Declaration, Evidence, Graph, Mixin, Place, SourceFile } from "../../graph/model.js";

import { isAutoloadPath } from "../../knowledge/conventions.js";
import {
  isLibraryPath,
  isLoadedByFramework,
  isRakeFile,
  isSetApart,
  loadsIntoItsDsl,
  PROGRAM_NAMES,
  RAKE_DSL_BLOCKS,
  SET_UP_CALLS,
} from "../../knowledge/project-layout.js";
import { type Code, codeAt, conditionsOn, programOf } from "../code.js";
import { memo } from "../memo.js";

export interface TopLevelInclude {
  readonly mixin: Mixin;
  /** The calls whose blocks hold it, outermost first. */
  readonly within: readonly string[];
}

/** Each bare `include` outside any class. `Object.include` says what it means, and is not among them. */
export function topLevelIncludes(object: Declaration): TopLevelInclude[] {
  return object.mixins.flatMap((mixin) => {
    if (mixin.kind !== "include" || mixin.definition || mixin.triggeredAt || mixin.place.file.gem) return [];
    const call = codeAt(mixin.statement, "call");
    if (!call || call.receiver || call.enclosing("def", "class", "module")) return [];
    const within: string[] = [];
    for (let block = call.enclosing("block"); block; block = block.enclosing("block")) {
      within.unshift(block.parent?.name ?? "");
    }
    return [{ mixin, within }];
  });
}

/** Why a statement at the top level, or in these blocks there, does not reach the project's other code. */
export function whyApart(place: Place, within: readonly string[], graph: Graph): Evidence | undefined {
  const { file } = place;
  const isRake = isRakeFile(file.path) || within.includes("task");
  const owned = within.find((name) => !isRake || !RAKE_DSL_BLOCKS.has(name));
  if (owned !== undefined) return { message: `it is in a block of ${owned}, which may have an owner`, place };
  if (within.length === 0 && !isLoadedWithTheRest(file, graph))
    return { message: "it is in a script or a config file, which is not seen to be loaded with the rest", place };

  const guard = conditionsOn(codeAt(place)).find(asksForProgramName);
  return guard && { message: "it runs only when its file is the script", place: guard };
}

const isLoadedWithTheRest = memo((file: SourceFile, graph: Graph): boolean => {
  const { path } = file;
  if (isLoadedByFramework(path) || (isLibraryPath(path) && (isHomeOfAClass(file, graph) || !actsAsScript(file))))
    return true;
  // Scripts may share helpers, and a script's test loads it.
  const isOfTheRest = (loader: SourceFile): boolean => {
    if ((loader.isTest && !file.isTest) || loadsIntoItsDsl(loader.path)) return false;
    return isSetApart(path) ? isLibraryPath(loader.path) || isLoadedByFramework(loader.path) : true;
  };
  return graph.loadsOf(file).some(({ statement, isDeferred }) => !isDeferred && isOfTheRest(statement.file));
});

/** As `lib/shop/cart.rb` is for `Shop::Cart`. A script may well be named after a class with no namespace. */
function isHomeOfAClass(file: SourceFile, graph: Graph): boolean {
  return graph.touchedBy([file]).some(({ name }) => name.includes("::") && isAutoloadPath(file.path, name));
}

/** It does work as it loads. A file of definitions alone is of use only to code that loads it. */
function actsAsScript(file: SourceFile): boolean {
  const isWork = ({ kind, name = "" }: Code): boolean => kind === "call" && !SET_UP_CALLS.has(name);
  const statements = programOf(file).statements.flatMap((statement) =>
    statement.kind === "if" || statement.kind === "body" ? statement.inside().filter(isStatement) : statement,
  );
  return statements.some(isWork);
}

function isStatement({ role }: Code): boolean {
  return role === "statement" || role === "then";
}

function asksForProgramName(condition: Code): boolean {
  return condition.inside("variable").some(({ name = "" }) => PROGRAM_NAMES.has(name));
}
