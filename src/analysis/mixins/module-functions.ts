/** The ways in which a call on a module goes wrong, because its methods are on the other side or are only copies. */
import { append } from "../../base/list-map.js";
import type { Declaration, Evidence, Graph, Method, Place } from "../../graph/model.js";
import { keepsSelf, leavesSelf } from "../blocks.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { isAskedAbout, isExpectedToRaise, isRescued } from "../guards.js";
import { hostsOf, isUniversal, mixinsAt, mixinsBringing, siteOfMixin } from "../hosts.js";
import { declarationOf, type Receiver } from "../meaning.js";
import { isInProject, isWritten, type WrittenMethod } from "../methods.js";
import { counts } from "../own-code.js";
import { whyAnswersAnything, whyMayHave, whyNotWhollySeen } from "./answers.js";
import { namesSentBy, outerCallsTo } from "./reach.js";

/** A call on a class or module that has the name only as an instance method. */
export interface StrandedCall {
  readonly call: Code;
  /** The instance method that was meant. */
  readonly helper: WrittenMethod;
  /** What Ruby runs instead, such as `Kernel#format`. Without one, the call raises. */
  readonly shadow?: Method;
  /** Why it may work after all. */
  readonly doubt?: Evidence;
}

export interface DirectCalls {
  readonly method: WrittenMethod;
  /** The `def`, or the `include`, that falls short. */
  readonly place: Place;
  readonly calls: readonly Code[];
  readonly doubt?: Evidence;
}

/** The copies that `module_function` makes, and the `def self.` methods. */
export function moduleFunctionsOf(module: Declaration): WrittenMethod[] {
  if (module.kind !== "module") return [];
  return module.methods
    .filter(isInProject)
    .filter(
      ({ side, how, triggeredAt }) =>
        side === "singleton" && (how === "module_function" || how === "def") && !triggeredAt,
    );
}

/** Why no call on the class or module itself can be said to fail. */
export function whyMayAnswerAll(declaration: Declaration): Evidence | undefined {
  return whyNotWhollySeen(declaration) ?? whyAnswersAnything(declaration, "singleton");
}

/** What a call on the declaration finds, leaving out what only tests give it. */
function answererOf(declaration: Declaration, name: string): Method | undefined {
  const isInForce = (module: Declaration): boolean =>
    mixinsBringing({ declaration, side: "singleton" }, module).length > 0 || !declaration.extends.includes(module);
  return declaration
    .findMethods(name, "singleton")
    .find(({ owner, side, place }) => counts(declaration, place) && (side === "singleton" || isInForce(owner)));
}

/** The instance method of that name, if a module brings it and the declaration itself has at most Ruby's own. */
function helperNamed(declaration: Declaration, name: string): WrittenMethod | undefined {
  const [helper] = declaration.findMethods(name, "instance");
  if (!isWritten(helper) || helper.owner.kind !== "module" || isUniversal(helper.owner)) return undefined;
  return isWritten(answererOf(declaration, name)) || !counts(declaration, helper.place) ? undefined : helper;
}

/** The calls in `source` that fail when it runs as this function. */
export function strandedCallsIn(fn: WrittenMethod, graph: Graph, source: Method = fn): StrandedCall[] {
  const module = fn.owner;
  const self: Receiver = { declaration: module, side: "singleton" };
  const routine = namesSentBy(source).some((name) => helperNamed(module, name)) ? codeOf(source) : undefined;
  // With no host, a DSL's block has no other object to find the helper on.
  const isAlone = fn.how === "module_function" && module.mixedInto.length === 0;

  return (routine?.inside("call") ?? []).flatMap((call) => {
    const name = call.name ?? "";
    const helper = call.isSelfCall ? helperNamed(module, name) : undefined;
    const shadow = answererOf(module, name);
    // In a `def self.`, a name such as `name` means the module's own.
    if (!helper || (shadow && fn.how !== "module_function")) return [];
    const isElsewhere = leavesSelf(call, routine) || !(isAlone || keepsSelf(call, routine, self));
    const doubt =
      isElsewhere || isAskedAbout(call) || isRescued(call)
        ? { message: `its call of ${name} is guarded, or may be made on another object`, place: call }
        : whyMayHave(graph, module, "singleton", name, call);
    return { call, helper, shadow, doubt };
  });
}

/** The calls on it, from outside or from its body, for a method that it has only for its instances or hosts. */
export function directCallsTo(declaration: Declaration, graph: Graph): DirectCalls[] {
  const modules = [
    declaration,
    ...mixinsAt({ declaration, side: "instance" }).flatMap(({ module }) => module.ancestors),
  ];
  // Finding its uses is costly, and most classes have no module's method to miss.
  if (
    !modules.some(
      ({ kind, methods }) => kind === "module" && methods.some(({ name }) => helperNamed(declaration, name)),
    )
  )
    return [];
  const written = [
    ...declaration.macros.flatMap(({ name, side, place }) => (side === "instance" ? { name, place } : [])),
    ...declaration.uses.flatMap(({ kind, through, call, place }) =>
      kind === "call" && through === "constant" && call
        ? { name: call.name, place: { ...call, file: place.file } }
        : [],
    ),
  ];
  const calls = new Map<WrittenMethod, Code[]>();
  for (const { name, place } of written) {
    const helper = helperNamed(declaration, name);
    const call = helper && codeAt(place, "call");
    if (!helper || !call || isAskedAbout(call) || isExpectedToRaise(call)) continue;
    // Kernel's private `format` takes a bare call, but not `Money.format`.
    const shadow = place.file.isTest ? declaration.findMethods(name, "singleton")[0] : answererOf(declaration, name);
    if (shadow && (shadow.how !== "builtin" || shadow.visibility === "public" || call.isSelfCall)) continue;
    append(calls, helper, call);
  }
  return [...calls].flatMap(([method, found]) => {
    const own = method.owner === declaration ? [method.place] : [];
    const lines = mixinsBringing({ declaration, side: "instance" }, method.owner).map(siteOfMixin);
    const place = [...own, ...lines, ...found].find(({ file }) => file.gem === undefined);
    const doubts = found.map((call) => whyMayHave(graph, declaration, "singleton", method.name, call));
    const failing = found.filter((_, index) => !doubts[index]);
    return place ? { method, place, calls: failing, doubt: failing.length > 0 ? undefined : doubts[0] } : [];
  });
}

/** The instance method that was written again after the function was copied from it. */
export function redefinitionOf(fn: WrittenMethod, graph: Graph): WrittenMethod | undefined {
  const latest = fn.how === "module_function" && fn.original ? fn.owner.ownMethod(fn.name, "instance") : undefined;
  if (!isInProject(latest) || latest === fn.original || !["def", "define_method", "alias"].includes(latest.how))
    return undefined;
  const history = fn.owner.methodHistory;
  if (history.indexOf(latest) < history.indexOf(fn) || (latest.isConditional && fn.isConditional)) return undefined;

  // An instance method that calls the function is a second interface to it, and no new version of it.
  const callsFunction = ({ name, receiver }: Code): boolean =>
    name === fn.name && receiver !== undefined && declarationOf(receiver, graph) === fn.owner;
  return codeOf(latest)?.inside("call").some(callsFunction) ? undefined : latest;
}

/** Calls with a receiver on the instance method that `module_function` made private. */
export function privateCallsOf(fn: WrittenMethod, graph: Graph): { host: Declaration; place: Place }[] {
  const copy = fn.owner.ownMethod(fn.name, "instance");
  if (fn.how !== "module_function" || copy?.visibility !== "private") return [];

  return hostsOf(fn.owner).flatMap((host) => {
    const { declaration, side } = host;
    if (declaration.findMethods(fn.name, side)[0] !== copy) return [];
    return outerCallsTo(host, fn.name, graph)
      .map(({ call }) => call)
      .filter((call) => call.name === fn.name && !call.isSelfCall && !isAskedAbout(call) && !isExpectedToRaise(call))
      .filter((call) => !whyAnswersAnything(declaration, side) && !whyMayHave(graph, declaration, side, fn.name, call))
      .map((place) => ({ host: declaration, place }));
  });
}
