/** A name that is computed only in part, such as `"#{kind}Exporter"`, can reach each class whose name fits. */
import type { Declaration, Graph } from "mixlint/rule";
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

function* matches(graph: Graph, part: string, patternFor: (part: string) => RegExp): Generator<Hazard> {
  for (const file of graph.filesNaming(part)) {
    const match = patternFor(part).exec(file.text);
    if (!match) continue;
    const place = placeIn(file, { start: match.index, end: match.index + match[0].length });
    yield { reason: "its name fits one that is computed", place };
  }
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
