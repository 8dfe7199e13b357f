/** What may notice that a method runs on the module, and no longer on a fresh instance. */

import { messageOf } from "../../analysis/callers.js";
import { type Code, codeOf } from "../../analysis/code.js";
import { counts, isPublic } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import type { Method } from "../../graph/model.js";
import { EVALUATING_CALLS } from "../../knowledge/calls.js";
import { METHOD_NAMING_CALLS } from "../../knowledge/classes.js";
import {
  FUNCTION_HOOKS,
  GLOBAL_FUNCTIONS,
  IMPLICIT_CONVERSIONS,
  LATER_MODULE_METHODS,
  READS_VARIABLES,
} from "../../knowledge/modules.js";
import { DESCRIBED_CLASS } from "../../knowledge/specs.js";
import { isInForeignBlock, isOnlyOnClasses } from "./class-forms.js";
import { type Doubt, doubt } from "./doubts.js";
import { lostByForwarder } from "./forwarders.js";
import { isFormality } from "./functions.js";
import { type Build, isInstanceVariable, reachesPrivate } from "./members.js";
import type { Plan } from "./plan.js";
import { mayDescribeAnother } from "./specs.js";

/** `builds` are all the places that make an instance, in tests too. */
export function* instanceDoubts(plan: Plan, builds: readonly Build[]): Generator<Doubt> {
  const { klass, members } = plan;
  for (const build of builds) yield* buildDoubts(plan, build);
  if (builds.length === 0) yield doubt("possible", "no new is seen, so a naming convention may build it");
  yield* memberDoubts(plan);
  for (const method of [...members.functions, ...plan.readers]) yield* nameDoubts(plan, method);
  for (const method of [...members.functions, ...members.initializers]) yield* selfDoubts(plan, codeOf(method));

  const hooks = [...FUNCTION_HOOKS].flatMap((name) => klass.findMethods(name, "singleton"));
  const constructors = [...klass.findMethods("new", "singleton"), ...klass.findMethods("initialize", "instance")];
  for (const method of [...hooks, ...constructors]) {
    const { place, symbol, how } = method;
    const isUsedWithin = how === "visibility" && builds.every(({ made }) => made.isSelfCall);
    if (!place || place.file.gem || isUsedWithin || members.initializers.includes(method)) continue;
    yield doubt(
      "likely",
      hooks.includes(method) ? `${symbol} would see the change` : `${symbol} would be bypassed`,
      place,
    );
  }
}

function* buildDoubts(plan: Plan, { made, call }: Build): Generator<Doubt> {
  const { members, state, movesArguments } = plan;
  const name = call && (members.named(call.name) || state.matters ? call.name : messageOf(call).name);
  const target = members.named(name);
  // With no state, the module can stand in for an instance, unless something asks what it is.
  const weight = state.matters || plan.initializer?.parameters.length ? "fatal" : "likely";
  if (!call) yield doubt(weight, made.file.isTest ? "a test keeps an instance" : "an instance is kept", made);
  else if (!target || target.name === "initialize" || (name !== call.name && plan.renamed.has(target.name))) {
    yield doubt(weight, `an instance is asked for ${call.name}`, made);
  } else if (!isPublic(members.written.findLast((each) => each.name === name) ?? target) && !reachesPrivate(call)) {
    yield doubt("likely", `${name} is called from outside, but is not public`, made);
  }

  if (!movesArguments && (made.arguments.length > 0 || made.child("block"))) {
    yield doubt("likely", "what is given to new would be dropped", made);
  }
  if (made.isSelfCall && isInForeignBlock(made))
    yield doubt("remote", "new stands in a block whose self may differ", made);
  if (made.receiver?.name === DESCRIBED_CLASS && mayDescribeAnother(made)) {
    yield doubt("likely", "this described_class may be another class too", made);
  }
}

function* memberDoubts(plan: Plan): Generator<Doubt> {
  const { klass, members } = plan;
  for (const { name, how, side, place, definition, original, isDeferred } of klass.methodHistory) {
    if (side !== "instance") continue;
    const isInBody = (definition?.form === "class" || definition?.form === "factory") && !isDeferred;
    if (!counts(klass, place)) yield doubt(isInBody ? "likely" : "fatal", "a test changes it", place);
    else if (!isInBody) yield doubt("fatal", `${name} is defined outside its body`, place);
    if (["remove", "undef", "visibility"].includes(how)) yield doubt("likely", `it removes or hides ${name}`, place);
    if (how === "alias" && (original?.owner !== klass || original.name === "initialize")) {
      yield doubt("fatal", `${name} is an alias of a method that the module would not have`, place);
    }
  }
  for (const { name, place } of plan.rivals) {
    yield doubt("fatal", `${name} is both a class method and an instance method`, place);
  }
  for (const forwarder of plan.forwarders) {
    const target = plan.functionNamed(forwarder.name);
    const lost = target && lostByForwarder(forwarder, target, plan.signatureOf(target));
    if (lost)
      yield doubt("possible", `${forwarder.symbol} does not pass on ${lost}, as the function would`, forwarder.place);
  }
  for (const method of plan.movesArguments ? [] : members.initializers) {
    if (codeOf(method)?.parameters.length)
      yield doubt("possible", "the parameters of initialize would go", method.place);
  }
}

/** A function takes the place of any method of that name that the module has from elsewhere. */
function* nameDoubts({ klass, renamed }: Plan, { name, place }: Method): Generator<Doubt> {
  const hidden = klass.findMethods(name, "singleton").find(({ owner }) => owner !== klass);
  // Where the class calls a global function of this name, that call is the doubt.
  const isGlobal = hidden && !isPublic(hidden) && (GLOBAL_FUNCTIONS.has(name) || hidden.owner.name === "Object");
  const isAskedOfAny = IMPLICIT_CONVERSIONS.has(name) || LATER_MODULE_METHODS.has(name) || FUNCTION_HOOKS.has(name);
  if (renamed.has(name)) yield doubt("remote", `${name} is renamed, since a module has a ${name} of its own`, place);
  else if ((hidden && !isGlobal) || isAskedOfAny) yield doubt("likely", `a module has a ${name} of its own`, place);
}

/** A routine whose self is the instance is harmless if it only calls its own methods and global functions. */
export function* selfDoubts(plan: Plan, routine: Code | undefined, borrowed: Code[] = []): Generator<Doubt> {
  if (!routine) return;
  const { name = "a method" } = routine;
  const formalities = name === "initialize" ? routine.statements.filter(isFormality) : [];
  for (const code of routine.inside()) {
    const { kind, role, parent } = code;
    if (formalities.some((each) => holds(each, code))) continue;
    if (code.isSelfCall) yield* callDoubts(plan, code, borrowed);
    else if (kind === "super") yield doubt("likely", `${name} calls super`, code);
    else if (kind === "def" && !isInForeignBlock(code)) yield doubt("possible", `${name} defines a method`, code);
    else if (kind === "self" && (role !== "receiver" || parent?.kind !== "call")) {
      yield doubt(plan.state.matters ? "unwritable" : "possible", `${name} lets self out`, code);
    } else if (isInstanceVariable(code) && (borrowed.length > 0 || isEvaluated(code))) {
      yield doubt("unwritable", `${code.name} may be another object's`, code);
    } else if (kind === "literal" && code.name === "__LINE__") yield doubt("remote", "its lines move", code);
  }
}

function isEvaluated(code: Code): boolean {
  const block = code.enclosing("block", "def");
  return block?.kind === "block" && (EVALUATING_CALLS.has(block.parent?.name ?? "") || isEvaluated(block));
}

function* callDoubts(plan: Plan, call: Code, borrowed: Code[]): Generator<Doubt> {
  const { klass, members, state } = plan;
  const name = members.named(call.name) ? call.name : messageOf(call).name;
  const own = members.named(name);
  if (own) {
    const isLost = own.name === "initialize" || (name !== call.name && members.variableOf(own));
    if (isLost || (borrowed.length > 0 && state.matters)) yield doubt("unwritable", `${name} is called by name`, call);
    else if (state.matters && !call.receiver && isInForeignBlock(call)) {
      yield doubt("remote", "its own methods are called in a block whose self may differ", call);
    }
    return;
  }
  if (state.matters && (READS_VARIABLES.has(call.name ?? "") || METHOD_NAMING_CALLS.has(call.name ?? ""))) {
    return yield doubt("unwritable", `${call.name} reaches the instance's state, where no rewrite can follow`, call);
  }
  if (name === undefined) return yield doubt("possible", `${call.name} may find other methods on a module`, call);

  const [onInstance] = klass.findMethods(name, "instance");
  const onModule = klass.findMethods(name, "singleton").find((method) => !isOnlyOnClasses(method, klass));
  if (onModule && (onModule.owner !== onInstance?.owner || onModule.side !== onInstance.side)) {
    const isSure = onInstance !== undefined && onModule.owner === klass && !isEvaluated(call);
    return yield doubt(isSure ? "fatal" : "likely", `${name} would reach ${onModule.symbol}`, call);
  }
  if (onInstance && !onModule) return yield doubt("fatal", `it inherits ${onInstance.symbol}`, call);
  const code = onInstance && !onInstance.place?.file.gem ? codeOf(onInstance) : undefined;
  if (code) {
    const [found] = borrowed.includes(code) ? [] : selfDoubts(plan, code, [...borrowed, code]);
    if (found) yield doubt("likely", `${onInstance?.symbol} would run on the module, and may notice`, call);
  } else if (!GLOBAL_FUNCTIONS.has(name)) {
    const weight = onInstance || !isInForeignBlock(call) ? "possible" : "remote";
    yield doubt(weight, `${call.receiver ? "self." : ""}${name} would be asked of the module`, call);
  }
}

/** Where the work of `initialize`, or its variables, cannot be moved into the functions. */
export function* movingDoubts(plan: Plan, functions: readonly Method[]): Generator<Doubt> {
  const { members, state, initializer } = plan;
  if (!state.matters && !initializer?.parameters.length) return;
  const unwritable = (message: string, method: Method): Doubt => doubt("unwritable", message, method.place);

  for (const method of members.written) {
    const { name, how } = method;
    const isRedefined = members.written.some(
      (other) => other !== method && other.name === name && other.how !== "attr",
    );
    if (isRedefined && how !== "attr") yield unwritable(`${name} is defined twice`, method);
    if (how === "macro") yield unwritable(`a macro makes ${name}, which may read its state`, method);
    if (name.endsWith("=") && members.calledNames.has(name))
      yield unwritable(`${name} cannot take more arguments`, method);
  }
  for (const method of functions) {
    const isEntry = plan.entries.includes(method);
    if (method.how === "define_method" && (isEntry || state.needs(method).length > 0)) {
      yield unwritable(`${method.name} is made by define_method`, method);
    }
    if (isEntry && !plan.signatureOf(method).canBeWritten) {
      yield unwritable(`${method.name} cannot take the parameters of initialize too`, method);
    }
    const routines = isEntry && method.how === "def" ? [initializer, codeOf(method)] : [];
    if (routines.some((routine) => routine && hasStatefulDefault(plan, routine))) {
      yield unwritable(`a default of ${method.name} needs what initialize works out`, method);
    }
  }
  const leaves = ({ kind, name, role, parent }: Code): boolean =>
    kind === "yield" ||
    name === "block_given?" ||
    name === "return" ||
    (role === "clause" && parent?.parent === initializer);
  const exit = initializer?.inside().find(leaves);
  if (exit) yield doubt("unwritable", "initialize takes a block, rescues or returns early", exit);
}

/** A default is worked out before the function's statements, so it can read only the required parameters. */
function hasStatefulDefault({ state, initializer }: Plan, routine: Code): boolean {
  const ready = initializer?.parameters.flatMap((p) => (p.parameterKind === "required" && state.copyOf(p)) || []) ?? [];
  const isInDefault = (code: Code): boolean => routine.parameters.some((parameter) => holds(parameter, code));
  const needed = [
    ...state.accessesIn(routine).flatMap(({ code, variable }) => (isInDefault(code) ? state.holderOf(variable) : [])),
    ...state.callsIn(routine).flatMap(({ code, callee }) => (isInDefault(code) ? state.needs(callee) : [])),
  ];
  const isSettled = (holder: string): boolean =>
    ready.includes(holder) && state.writesOf(holder).length === 1 && routine !== initializer;
  return !needed.every(isSettled);
}
