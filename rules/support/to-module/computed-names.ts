/** A name that is computed only in part, such as `"#{kind}Exporter"`, can reach each class whose name fits. */
import type { Declaration, Graph, SourceFile } from "mixlint/rule";
import { placeIn, underscore } from "../source-text.js";
import type { Hazard } from "./grade.js";

const COMPUTED = String.raw`#\{[^\n}]*\}`;

export function* computedNameHazards({ shortName }: Declaration, graph: Graph): Generator<Hazard> {
  const words = shortName.split(/(?=[A-Z])/);
  for (const index of words.keys()) {
    yield* matches(graph, words.slice(index).join(""), (ending) => endingIn(ending, index === 0));
    if (index > 0) yield* matches(graph, words.slice(0, index).join(""), beginningWith);
  }
}

/** By pattern. Many classes end in the same word, such as `File`, and very many files name it. */
const searches = new WeakMap<Graph, Map<string, readonly Hazard[]>>();

function matches(graph: Graph, part: string, patternFor: (part: string) => RegExp): readonly Hazard[] {
  const pattern = patternFor(part);
  const known = searches.get(graph) ?? new Map<string, readonly Hazard[]>();
  const hazards = known.get(pattern.source) ?? graph.filesNaming(part).flatMap((file) => hazardIn(file, pattern) ?? []);
  searches.set(graph, known.set(pattern.source, hazards));
  return hazards;
}

function hazardIn(file: SourceFile, pattern: RegExp): Hazard | undefined {
  const match = pattern.exec(file.text);
  if (!match) return undefined;
  const place = placeIn(file, { start: match.index, end: match.index + match[0].length });
  return { reason: "its name fits one that is computed", place };
}

function endingIn(ending: string, isWholeName: boolean): RegExp {
  const camel = (isWholeName ? "::" : "") + ending;
  const snake = (isWholeName ? "/" : "_") + underscore(ending);
  return new RegExp(
    String.raw`"${COMPUTED}${camel}"|\+\s*["']${camel}["']|"${COMPUTED}${snake}"\.(?:camelize|classify)`,
  );
}

/** Most strings of this shape are labels, such as `"User#{n}"`, so only one that is looked up at once counts. */
function beginningWith(beginning: string): RegExp {
  const string = `"${beginning}${COMPUTED}"`;
  return new RegExp(String.raw`const_get[( ]\s*${string}|${string}\.(?:safe_)?constantize`);
}
