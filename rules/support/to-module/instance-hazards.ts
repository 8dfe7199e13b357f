/** What may notice that a method now runs on the module itself, and no longer on a fresh instance. */
import type { Call, Declaration, Method, Use } from "mixlint/rule";
import { calledName, REFLECTIVE_CALLS } from "../class-needs.js";
import { isInstantiation } from "../instances.js";
import { counts, isPublic } from "../own-code.js";
import { contains, placeIn, textOf } from "../source-text.js";
import { isSend } from "../written-method.js";
import { accessedVariable, mayBeOnSelf } from "./accesses.js";
import type { Hazard } from "./grade.js";
import { writtenMethods } from "./members.js";

/** Object's methods whose answer, or effect, depends on which object they are called on. */
const DEPENDS_ON_RECEIVER = new Set(
  `class singleton_class object_id __id__ hash to_s inspect display == != === <=> equal? eql? is_a? kind_of? instance_of?
   dup clone freeze frozen? tap then yield_self itself extend define_singleton_method binding eval
   instance_eval instance_exec methods public_methods private_methods singleton_methods`.split(/\s+/),
);

/** The first branch passes over a line of comment. */
const BARE_CALL = /^[ \t]*#.*|(?<![\w.:@$])([a-z_]\w*[?!]?)(?!:)/gm;

export function* instanceHazards(klass: Declaration): Generator<Hazard> {
  const methods = writtenMethods(klass, "instance");
  for (const method of methods) {
    if (!counts(klass, method.place)) {
      yield { reason: "a test changes it", place: method.place, isFatal: Boolean(method.body?.variables.length) };
    }
    if (method.name === "initialize") continue;
    if (!accessedVariable(method)) yield* nameHazards(klass, method);
    yield* bodyHazards(klass, method);
  }
  for (const { how, side, place } of klass.methodHistory) {
    if (side === "instance" && ["remove", "undef", "visibility"].includes(how)) {
      yield { reason: "it removes or hides an instance method", place };
    }
  }
  for (const name of ["method_missing", "respond_to_missing?", "extended", "singleton_method_added", "method_added"]) {
    const hook = klass.ownMethod(name, "singleton");
    if (hook) yield { reason: `its ${name} would see the change`, place: hook.place };
  }
}

/** For a fix that keeps no instance: each `new` must be followed at once by one of the class's own methods. */
export function* instantiationHazards(klass: Declaration, keptIsFatal: boolean): Generator<Hazard> {
  for (const use of klass.uses.filter(isInstantiation)) {
    const reason = notPlainlyCalled(klass, use);
    if (reason) yield { reason, place: use.place, isFatal: keptIsFatal };
  }
}

function notPlainlyCalled(klass: Declaration, { instance, place }: Use): string | undefined {
  const next = instance?.next;
  if (instance?.fate !== "chained" || !next)
    return place.file.isTest ? "a test keeps an instance" : "an instance is kept";

  const own = klass.ownMethod(next.name, "instance");
  if (own) return isPublic(own) ? undefined : `${own.name} is called from outside, but is not public`;
  const isPlainSend = isSend(next) && klass.ownMethod(calledName({ call: next }) ?? "", "instance");
  return isPlainSend && !klass.ownMethod("initialize", "instance")
    ? undefined
    : `an instance is asked for ${next.name}`;
}

/** A function takes the place of any method of that name that the module has from Ruby. */
function* nameHazards(klass: Declaration, { name, place }: Method): Generator<Hazard> {
  const hidden = klass.findMethods(name, "singleton").find(({ owner }) => owner !== klass);
  if (!hidden) return;

  const isGlobalFunction = !isPublic(hidden) && (hidden.owner.name === "Kernel" || hidden.owner.name === "Object");
  const isCalledOnClass =
    isCalledInBody(klass, name) ||
    klass.macros.some((macro) => macro.name === name) ||
    writtenMethods(klass, "singleton").some(({ body }) =>
      body?.calls.some((call) => mayBeOnSelf(call) && call.name === name),
    );
  if (!isGlobalFunction || isCalledOnClass || name.startsWith("initialize_") || name === "respond_to_missing?") {
    yield { reason: `a module has a ${name} of its own`, place };
  }
}

/** `require`, and a call within a value such as `LINE = format(…)`, are not among a class's macros. */
function isCalledInBody(klass: Declaration, name: string): boolean {
  const methods = klass.methodHistory.flatMap(({ statement }) => statement ?? []);
  return klass.definitions.some(({ whole }) =>
    [...textOf(whole).matchAll(BARE_CALL)].some(({ 1: called, index }) => {
      if (called !== name) return false;
      const call = { start: whole.start + index, end: whole.start + index + name.length };
      return !methods.some((method) => method.file === whole.file && contains(method, call));
    }),
  );
}

function* bodyHazards(klass: Declaration, { name, body, place }: Method): Generator<Hazard> {
  if (!body || !place) return;
  const { file } = place;
  for (const self of body.selfUses) yield { reason: `${name} lets self out`, place: placeIn(file, self) };
  for (const call of body.supers) yield { reason: `${name} calls super`, place: placeIn(file, call) };
  if (body.hasNestedDef) yield { reason: `${name} defines a method`, place };

  for (const call of body.calls.filter(mayBeOnSelf)) {
    const hazard = callHazard(klass, call);
    if (hazard) yield { ...hazard, place: placeIn(file, call) };
  }
}

function callHazard(klass: Declaration, call: Call): Hazard | undefined {
  if (klass.ownMethod(call.name, "instance")) return undefined;
  if (REFLECTIVE_CALLS.has(call.name)) {
    const target = klass.ownMethod(calledName({ call }) ?? "", "instance");
    return target ? undefined : { reason: `${call.name} may find other methods on a module` };
  }
  if (DEPENDS_ON_RECEIVER.has(call.name)) {
    return { reason: `${call.receiver ? "self." : ""}${call.name} would be asked of the module` };
  }

  const [onModule] = klass.findMethods(call.name, "singleton");
  const [onInstance] = klass.findMethods(call.name, "instance");
  if (onInstance && mindsItsReceiver(onInstance)) {
    return { reason: `${onInstance.symbol} would run on the module, and may notice` };
  }
  if (!onModule || (onModule.owner === onInstance?.owner && onModule.side === onInstance.side)) return undefined;
  return {
    reason: `${call.name} would reach ${onModule.symbol}`,
    isFatal: onInstance !== undefined && !call.isRebound,
  };
}

/** For a method that the project gives every object, by a top-level `def` or a patch of Object. */
function mindsItsReceiver({ body, place }: Method): boolean {
  if (!body || place?.file.gem) return false;
  const asksSelf = body.calls.some((call) => mayBeOnSelf(call) && DEPENDS_ON_RECEIVER.has(call.name));
  return asksSelf || body.selfUses.length > 0 || body.variables.length > 0;
}
