/** A name that is computed only in part, such as `"#{kind}Exporter"`, can reach each class whose name fits. */
import type { Declaration, Graph, SourceFile } from "mixlint/rule";
import { firstMatchIn, underscore } from "../source-text.js";
import type { Hazard } from "./grade.js";

const COMPUTED = String.raw`#\{[^\n}]*\}`;

interface Search {
  readonly pattern: RegExp;
  /** A match holds one of these. Asking for them spares most files from being decoded. */
  readonly clues: readonly string[];
}

export function* computedNameHazards({ shortName }: Declaration, graph: Graph): Generator<Hazard> {
  const words = shortName.split(/(?=[A-Z])/);
  for (const index of words.keys()) {
    yield* matches(graph, words.slice(index).join(""), (ending) => endingIn(ending, index === 0));
    if (index > 0) yield* matches(graph, words.slice(0, index).join(""), beginningWith);
  }
}

/** By pattern. Many classes end in the same word, such as `File`, and very many files name it. */
const searches = new WeakMap<Graph, Map<string, readonly Hazard[]>>();

function matches(graph: Graph, part: string, searchFor: (part: string) => Search): readonly Hazard[] {
  const search = searchFor(part);
  const key = search.pattern.source;
  const known = searches.get(graph) ?? new Map<string, readonly Hazard[]>();
  const hazards = known.get(key) ?? graph.filesNaming(part).flatMap((file) => hazardIn(file, search) ?? []);
  searches.set(graph, known.set(key, hazards));
  return hazards;
}

function hazardIn(file: SourceFile, { pattern, clues }: Search): Hazard | undefined {
  const place = clues.some((clue) => file.includes(clue)) ? firstMatchIn(file, pattern) : undefined;
  return place && { reason: "its name fits one that is computed", place };
}

function endingIn(ending: string, isWholeName: boolean): Search {
  const camel = (isWholeName ? "::" : "") + ending;
  const snake = (isWholeName ? "/" : "_") + underscore(ending);
  const pattern = new RegExp(
    String.raw`"${COMPUTED}${camel}"|\+\s*["']${camel}["']|"${COMPUTED}${snake}"\.(?:camelize|classify)`,
  );
  return { pattern, clues: [`${camel}"`, `${camel}'`, `}${snake}".c`] };
}

/** Most strings of this shape are labels, such as `"User#{n}"`, so only one that is looked up at once counts. */
function beginningWith(beginning: string): Search {
  const string = `"${beginning}${COMPUTED}"`;
  const pattern = new RegExp(String.raw`const_get[( ]\s*${string}|${string}\.(?:safe_)?constantize`);
  return { pattern, clues: [`"${beginning}#{`] };
}
