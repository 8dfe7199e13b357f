/** What a method on Object gets in the way of. */
import type { Declaration, Graph, Method, Place } from "../../graph/model.js";
import { callsOf } from "../callers.js";
import { selfAt } from "../meaning.js";
import { passedIn, refusal, signatureOf } from "../signature.js";
import { whyApart } from "./reach.js";

export interface Clash {
  /** Together they complete "It …", as in "hides" and "Kernel#format". */
  readonly verb: string;
  readonly what: string;
  readonly place?: Place;
}

/** For a top-level `def`, or a method of a module that is included at the top level. */
export function clashesOf(method: Method, object: Declaration, graph: Graph): Clash[] {
  const found = object.findMethods(method.name, "instance");
  const [other] = found.slice(found.indexOf(method) + 1);
  const verb = other?.owner === object ? "replaces" : "hides";
  return [
    ...(other ? [{ verb, what: other.symbol, place: other.place }] : []),
    ...(method.owner === object ? [...namesakes(method, graph), ...interceptions(method, graph)] : []),
  ];
}

/** Whichever is loaded last wins. */
function namesakes(method: Method, graph: Graph): Clash[] {
  const all = graph.topLevelMethods.filter(({ method: { name } }) => name === method.name);
  const index = all.findIndex((each) => each.method === method);
  return all.flatMap(({ method: { place, isConditional }, within }, at) => {
    // The branches of one condition never both run.
    if (isConditional && method.isConditional && place?.file === method.place?.file) return [];
    if (!place || at === index || place.file.isTest !== method.place?.file.isTest) return [];
    if (!place.file.gem && whyApart(place, within, graph)) return [];
    const where = place.file.gem ? `of the gem ${place.file.gem}` : `in ${place.file.path}`;
    const isLater = at > index && !isInTask(all[index]?.within);
    const order = isLater ? "is replaced by" : "replaces";
    return [{ verb: isInTask(within) ? "shares its name with" : order, what: `the ${method.name} ${where}`, place }];
  });
}

/** Such a `def` takes effect only when its task runs. */
function isInTask(within: readonly string[] = []): boolean {
  return within.some((name) => name !== "namespace");
}

/** A bare call that it refuses was meant for something else. Every object now has the method, so none is missing. */
function interceptions(method: Method, graph: Graph): Clash[] {
  const signature = signatureOf(method);
  for (const { call, arguments: given } of signature ? callsOf(graph, method.name) : []) {
    if (call.receiver || !signature || !refusal(passedIn(given), signature)) continue;
    const self = selfAt(call, graph);
    const classes = self ? [self.declaration] : graph.declarations.filter(evaluatesBlocks);
    const catcher = classes
      .filter((klass) => klass.findMethods(method.name, "instance").length === 0)
      .map((klass) => klass.findMethods("method_missing", "instance")[0])
      .find((found) => found?.place);
    if (catcher && (self || call.enclosing("block")))
      return [{ verb: "raises ArgumentError at", what: `a call that ${catcher.symbol} would get`, place: call }];
  }
  return [];
}

/** A builder, as opposed to one built on BasicObject, has Object's methods too. */
function evaluatesBlocks(klass: Declaration): boolean {
  if (!klass.ownMethod("method_missing", "instance") || !klass.ancestors.some(({ name }) => name === "Object"))
    return false;
  return klass.methods.some(({ body }) => body?.calls.some(({ name }) => name.startsWith("instance_e")));
}
