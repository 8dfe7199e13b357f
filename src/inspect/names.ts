import { nearestSpellings } from "../base/spelling.js";
import { UserError } from "../base/user-error.js";
import type { Declaration, Graph } from "../graph/model.js";

const MAX_SUGGESTIONS = 5;

/** The class or module that a user named. Throws a `UserError` with the nearest names where there is none. */
export function declarationNamed(graph: Graph, written: string): Declaration {
  const name = written.replace(/^::/, "");
  const declaration = graph.find(name) ?? graph.resolve(name);
  if (declaration) return declaration;
  throw new UserError(`no class or module is named ${name}.${offer(nearestNames(graph, name))}`);
}

/** ` Did you mean a, b or c?` to append to a sentence. */
export function offer(names: readonly string[]): string {
  if (names.length === 0) return "";
  return ` Did you mean ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(names)}?`;
}

/** A namespace left out is as common a slip as a misspelling, so last segments are compared too. */
function nearestNames(graph: Graph, name: string): string[] {
  const known = [...new Set(graph.declarations.flatMap((each) => [each, ...each.ancestors]))];
  const named = known.filter((each) => !each.isAnonymous);
  const [lastSegment = name] = name.split("::").slice(-1);
  const namesEndingIn = (segment: string): string[] =>
    named.filter((each) => each.shortName === segment).map((each) => each.name);
  const fullNames = named.map((each) => each.name);
  const exact = namesEndingIn(lastSegment);
  const near = [
    ...nearestSpellings(name, fullNames),
    ...nearestSpellings(lastSegment, new Set(named.map((each) => each.shortName))).flatMap(namesEndingIn),
  ];
  return [...new Set(exact.length > 0 ? [...nearestSpellings(name, exact), ...exact] : near)].slice(0, MAX_SUGGESTIONS);
}
