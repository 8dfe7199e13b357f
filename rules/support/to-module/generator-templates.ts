/** What a generator's template writes out is code too, though the graph reads only what stands within its tags. */
import type { Declaration, Graph, SourceFile } from "mixlint/rule";
import { oncePerGraph } from "../per-graph.js";
import { placeIn } from "../source-text.js";
import type { Hazard } from "./grade.js";

/** Thor's `.tt`, ERB that gives Ruby or YAML, and ERB in a generator's folder that names no other format. */
const WRITES_CODE =
  /\.tt$|(?:\.(?:rb|rake|ru|gemspec|thor|jbuilder|ya?ml)|(?:^|\/)[A-Z]\w*file)\.erb$|(?:^|\/)(?:generators|templates)\/(?:.*\/)?[^/.]+\.erb$/;

const codeTemplates = oncePerGraph(({ files }) => files.filter(writesCode));

export function* generatorTemplateHazards(klass: Declaration, graph: Graph): Generator<Hazard> {
  if (klass.isAnonymous) return;

  const pattern = new RegExp(String.raw`(?<![\w@$])(?:[A-Z]\w*::)*${klass.shortName}\b`, "g");
  for (const file of codeTemplates(graph).filter((template) => template.includes(klass.shortName))) {
    for (const { 0: path, index } of file.text.matchAll(pattern)) {
      // The modules around it are not known, so only a path that leads to another class rules this one out.
      const isAnother = !`::${klass.name}`.endsWith(`::${path}`) && (graph.resolve(path) ?? klass) !== klass;
      if (isAnother) continue;
      const place = placeIn(file, { start: index, end: index + path.length });
      yield { reason: "a generator's template names it", place };
    }
  }
}

function writesCode({ kind, path }: SourceFile): boolean {
  return kind === "template" && WRITES_CODE.test(path);
}
