/** Suggests a home for what the top level put on Object. */
import { selfCallsOf } from "../../analysis/callers.js";
import { type Code, codeAt, codeOf } from "../../analysis/code.js";
import { camelize } from "../../base/words.js";
import type { Graph, Method, Mixin } from "../../graph/model.js";
import { isLibraryPath } from "../../knowledge/project-layout.js";
import { Draft } from "../draft.js";
import { withComments } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { exampleCall, shownParameters } from "../to-module/names.js";
import { enclosed, finished, freeName, paragraphs } from "../write.js";

const UNSEEN_CALLERS = { message: "any code in the process may call it without a receiver" };

export function asModuleFunction(method: Method, graph: Graph): Remedy {
  const suggest = () => {
    const file = method.place?.file;
    const neighbours = graph.topLevelMethods.map((each) => each.method).filter(({ place }) => place?.file === file);
    // A Set's iterator also visits what is added on the way.
    const needed = new Set([method]);
    for (const each of needed) {
      const called = selfCallsOf(each).map(({ name }) => name);
      for (const helper of neighbours) if (called.includes(helper.name)) needed.add(helper);
    }
    const routines = neighbours.filter((each) => needed.has(each)).flatMap((each) => codeOf(each) ?? []);
    const name = moduleNameFor(file?.path ?? "", graph);
    const definitions = routines.map((routine) => new Draft().print(withComments(routine)));
    const module = enclosed(`module ${name}`, "module_function", ...definitions);
    return {
      summary: `Move it into a module, and call ${name}.${method.name}.`,
      code: finished(paragraphs(module, exampleCall(name, method.name, shownParameters(codeOf(method))))),
      caveat: routines.some((routine) => leansOnMain(routine, graph, neighbours))
        ? "It uses variables or methods of the top level's self, which the module has to be given."
        : undefined,
    };
  };
  return { suggest, whyNoFix: () => UNSEEN_CALLERS };
}

export function asOwnInclude({ module, statement }: Mixin, graph: Graph): Remedy {
  const suggest = () => {
    const call = codeAt(statement);
    const [neighbour] = call.parent?.statements.filter(({ kind }) => kind === "class" || kind === "module") ?? [];
    const isKnown = graph.find(neighbour?.name ?? "")?.kind === neighbour?.kind && !neighbour?.child("superclass");
    const written = `include ${module.name}`;
    if (neighbour?.kind === "class" || (neighbour && isKnown)) {
      const parent = neighbour.child("superclass");
      const header = `${neighbour.kind} ${neighbour.name}${parent ? ` < ${new Draft().print(parent)}` : ""}`;
      return {
        summary: `Include it in ${neighbour.name}, and wherever else it is used.`,
        code: enclosed(header, written),
      };
    }
    const name = moduleNameFor(statement.file.path, graph);
    return {
      summary: `Give it to a module of your own, and call its methods on ${name}.`,
      code: enclosed(`module ${name}`, `extend ${module.name}`),
      caveat: `Its constants need their full names, and its private methods can be called only within ${name}.`,
    };
  };
  return { suggest, whyNoFix: () => ({ message: `any code in the process may rely on having ${module.name}` }) };
}

function moduleNameFor(path: string, graph: Graph): string {
  const stem = camelize(path.replace(/^.*\/|\..*$/g, "").replace(/^[\d_]+/, "")) || "Shared";
  const names = isLibraryPath(path) ? [stem, `${stem}Helpers`] : [`${stem}Helpers`];
  return freeName(names, (name) => graph.find(name) !== undefined);
}

function leansOnMain(routine: Code, graph: Graph, neighbours: readonly Method[]): boolean {
  const isKnown = (name: string): boolean =>
    neighbours.some((method) => method.name === name) ||
    Boolean(graph.find("Object")?.findMethods(name, "instance")[0]);
  return routine
    .inside("call", "variable")
    .some(({ kind, name = "", isSelfCall }) => (kind === "call" ? isSelfCall && !isKnown(name) : name.startsWith("@")));
}
