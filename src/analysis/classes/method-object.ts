/** A method object is built for one call on purpose: its instance holds what its methods would have to pass around. */
import type { Declaration, Evidence, Method } from "../../graph/model.js";
import { ALWAYS_PRIVATE } from "../../knowledge/method-macros.js";
import { selfCallsOf } from "../callers.js";
import { type Code, codeOf } from "../code.js";
import { isPublic, ownMethods } from "../own-code.js";
import { instantiationsOf } from "./instances.js";
import { doesSomething, stateOf } from "./state.js";

/** With this many helpers, instance variables save a lot of passing of arguments. */
const FEWEST_HELPERS = 3;

/** The cheap sign, which needs neither its uses nor its code. */
export function hasManyHelpers(klass: Declaration): Evidence | undefined {
  const helpers = ownMethods(klass, "instance").filter(
    (method) => method.visibility === "private" && !isCalledByRuby(method) && doesWork(method),
  );
  if (helpers.length < FEWEST_HELPERS) return undefined;
  return { message: `it has ${helpers.length} private helpers, as a method object does`, place: helpers[0]?.place };
}

function isCalledByRuby({ name }: Method): boolean {
  return ALWAYS_PRIVATE.has(name) || name === "method_missing";
}

/** An attribute, a delegation or an alias does not, nor does a `def` that only reads or writes a variable. */
function doesWork({ how, body }: Method): boolean {
  if ((how !== "def" && how !== "define_method") || !body) return false;
  const [statement, other] = body.statements;
  const [variable] = body.variables;
  const access = variable?.write === "assign" && variable.value?.kind === "local" ? variable.assignment : variable;
  return other !== undefined || access?.start !== statement?.start || access?.end !== statement?.end;
}

/** The signs in its code that functions would read worse. */
export function leansOnInstance(klass: Declaration): Evidence | undefined {
  const methods = ownMethods(klass, "instance").filter(({ how }) => how !== "alias");
  return sharesWorkingState(methods) ?? dispatchesOverState(klass, methods) ?? hasRealConstructor(klass, methods);
}

/** A helper assigns a variable that outlives it, so functions would pass a hash around in the instance's place. */
function sharesWorkingState(methods: readonly Method[]): Evidence | undefined {
  const callsTo = (name: string): { caller: Method; call: Code }[] =>
    methods.flatMap((caller) =>
      selfCallsOf(caller).flatMap((sent) => (sent.name === name ? [{ caller, call: sent.call }] : [])),
    );
  const runsOnce = (method: Method, depth = 0): boolean => {
    const [first, other] = callsTo(method.name);
    if (!first) return true;
    return (
      !other && !first.call.enclosing("block", "loop") && depth < methods.length && runsOnce(first.caller, depth + 1)
    );
  };
  const accesses = methods.flatMap((method) => accessesIn(method, methods));

  for (const { method, name, code, write } of accesses) {
    if (!write || callsTo(method.name).length === 0) continue;
    const isNeedlessMemo =
      write === "||=" && accesses.filter((each) => each.name === name).length === 1 && runsOnce(method);
    if (isNeedlessMemo) continue;
    return { message: `it is a method object, whose methods share working state in ${name}`, place: code };
  }
  return undefined;
}

interface Access {
  readonly method: Method;
  readonly name: string;
  readonly code: Code;
  /** The assignment's operator. */
  readonly write: string | undefined;
}

/** Of instance variables, directly or through the attributes among `methods`. */
function accessesIn(method: Method, methods: readonly Method[]): Access[] {
  const isAttribute = (call: Code): boolean =>
    call.isSelfCall && methods.some((each) => each.name === call.name && !doesWork(each));
  const codes =
    doesWork(method) || method.name === "initialize" ? (codeOf(method)?.inside("variable", "call") ?? []) : [];
  return codes
    .filter((code) => (code.kind === "variable" ? /^@\w/.test(code.name ?? "") : isAttribute(code)))
    .map((code) => {
      const name = `@${code.name?.replace(/^@|=$/g, "")}`;
      if (code.role === "target") return { method, code, name, write: code.parent?.name ?? "=" };
      return { method, code, name, write: code.name?.endsWith("=") ? "=" : undefined };
    });
}

/** Each function would be handed the variables that it needs, which a call by computed name cannot do. */
function dispatchesOverState(klass: Declaration, methods: readonly Method[]): Evidence | undefined {
  if (!stateOf(klass)) return undefined;
  const sent = methods
    .flatMap(selfCallsOf)
    .find(({ name, call }) => !name && !klass.ownMethod(call.name ?? "", "instance"));
  return sent && { message: "it is a method object, which calls its methods by computed name", place: sent.call };
}

/** Its `initialize` is a step of its own, or does work that each of several functions would have to do. */
function hasRealConstructor(klass: Declaration, methods: readonly Method[]): Evidence | undefined {
  const initialize = methods.find(({ name }) => name === "initialize");
  const code = initialize && codeOf(initialize);
  if (!code) return undefined;

  const exit = code.child("body")?.child("clause") ?? code.inside("jump").find(({ name }) => name === "return");
  if (exit) return { message: "it is a method object, whose initialize rescues or returns early", place: exit };

  const asked = new Set(instantiationsOf(klass).map(({ instance }) => instance?.next?.name));
  const calledWithin = new Set(methods.flatMap(selfCallsOf).map(({ name }) => name));
  const functions = methods.filter(
    (method) => asked.has(method.name) || (isPublic(method) && doesWork(method) && !calledWithin.has(method.name)),
  );
  if (functions.length < 2 || !code.statements.some(isWork)) return undefined;
  return {
    message: `it is a method object, whose initialize does work that ${functions.length} functions would each repeat`,
    place: initialize.place,
  };
}

/** More than keeping a parameter. */
function isWork(statement: Code): boolean {
  const isSetter = statement.isSelfCall && statement.name?.endsWith("=");
  const value = isSetter ? statement.arguments[0] : statement.child("value");
  if (!value) return doesSomething(statement) && !(statement.isSelfCall && statement.name === "freeze");
  // Sorbet's `T.let(size, Integer)` is its first argument.
  const kept = value.name === "let" ? value.arguments.slice(0, 1) : [value];
  return kept
    .flatMap((each) => (each.form === "right_assignment_list" ? each.children : each))
    .some(({ kind }) => kind !== "local");
}
