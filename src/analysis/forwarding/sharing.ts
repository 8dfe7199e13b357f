/** Who else would get a mix-in's behaviour: the object's other holders, and its own calls to itself. */
import type { Declaration, Evidence, Graph, Method, Place } from "../../graph/model.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { FALLBACKS, FORWARDING_HOOKS, SELF_CONTAINED } from "../../knowledge/wrappers.js";
import { selfCallsOf } from "../callers.js";
import { type Code, codeAt } from "../code.js";
import { destinationOf, readsOf } from "../flow.js";
import { interceptorOf } from "./interceptor.js";
import { assignedTo, parameterBehind, writtenMethodsOf } from "./origins.js";
import {
  classesWith,
  evidentOverrides,
  innermost,
  isColumn,
  isSomeones,
  likelyOverride,
  rootOf,
  targetClassesOf,
  type Wrapping,
  wrappingsOf,
} from "./wrapped.js";
import { spelled, targetsIn, type Wrapper } from "./wrapper.js";

/** A wrapper is a passing view. `extend` changes the object for all who hold it. */
export function whyTargetIsShared(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const wrappings = wrappingsOf(wrapper).filter((wrapping) => !givesUp(wrapping));
  const global = wrappings.find(isProcessWide);
  if (global)
    return { message: `it wraps ${spelled(global.value)}, which the whole process shares`, place: global.object };

  // What a caller goes on to do with its argument is not seen, so there only a sure clash counts.
  const inMethods = wrappings.filter(({ isAtLoad }) => !isAtLoad);
  const kept = inMethods.find(isKept);
  const shared = kept ?? inMethods.find(({ call, value }) => call && value.kind === "local");
  const mark = shared && (clashOf(wrapper) ?? (kept && markOf(wrapper, graph)));
  if (!shared || !mark) return undefined;
  const { object } = shared;
  return { message: `it wraps ${spelled(object)}, which others use as it is: extend would ${mark}`, place: object };
}

/** `@io = Numbered.new(@io)` leaves nobody with the bare object. */
function givesUp({ call, object }: Wrapping): boolean {
  const { kind, by } = destinationOf(call ?? object);
  return call !== undefined && (kind === "stored" ? by.name === object.name : by.name === `${object.name}=`);
}

/** A constant, a global, or what a class hands out. A script's `$stdin` is its own to change. */
function isProcessWide({ value, isAtLoad }: Wrapping): boolean {
  const { kind, name = "" } = rootOf(value);
  const isGlobal = kind === "constant" || (kind === "variable" && /^(?:\$|@@)/.test(name));
  return isGlobal && isSomeones(value) && (!isAtLoad || value.kind === "call");
}

function isKept({ object, value, call }: Wrapping): boolean {
  return isSomeones(value) || (call !== undefined && readsOf(object).some(({ start }) => start > call.end));
}

/** What two wrappers of one object could not both do, or what the wrapper itself would miss. */
function clashOf(wrapper: Wrapper): string | undefined {
  const { initializer, handed, names, added } = wrapper;
  const own = initializer?.inside("variable").find((write) => {
    const value = write.role === "target" && !names.has(write.name ?? "") && assignedTo(write);
    return value && ![undefined, handed].includes(parameterBehind(value));
  });
  if (own) return `leave ${own.name} on it`;
  const needed = added
    .flatMap((method) => askedOfTarget(method, wrapper).filter((name) => name !== method.name))
    .find((name) => added.some((method) => method.name === name));
  return needed && `hide its own ${needed}`;
}

export function askedOfTarget(method: Method, wrapper: Wrapper): string[] {
  return targetsIn(method, wrapper).flatMap(({ role, parent }) => (role === "receiver" && parent?.name) || []);
}

/** How the object would differ once it was extended. New methods alone do it no harm. */
function markOf(wrapper: Wrapper, graph: Graph): string | undefined {
  const { klass, names, added } = wrapper;
  if (interceptorOf(wrapper)) return "change all its calls";
  const override = likelyOverride(wrapper, graph);
  if (override) return `change its ${override.name}`;

  // A memo counts too: each new wrapper starts without it, and the object would keep it.
  const state = writtenMethodsOf(klass)
    .filter(({ name }) => !FORWARDING_HOOKS.has(name))
    .flatMap(variablesSetBy)
    .find((name) => !names.has(name));
  if (state) return `leave ${state} on it`;
  const siblings = klass.superclass?.origin === "project" ? klass.superclass.subclasses : [];
  const rival = added.find(({ name }) =>
    siblings.some((other) => other !== klass && other.ownMethod(name, "instance")),
  );
  return rival && `leave one ${rival.name} of several on it`;
}

export function variablesSetBy({ how, name, body }: Method): string[] {
  if (how === "attr") return name.endsWith("=") ? [`@${name.slice(0, -1)}`] : [];
  return body?.variables.filter(({ write }) => write).map((variable) => variable.name) ?? [];
}

/** The object's calls to its own methods pass a wrapper by, but would reach a mix-in. */
export function whySelfCallsChange(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const classes = targetClassesOf(wrapper, graph);
  const evident = evidentOverrides(wrapper);
  for (const method of wrapper.added) {
    const { name, place } = method;
    const isEvident = evident.includes(method);
    const candidates = isEvident ? classesWith(name, wrapper, graph) : classes;
    for (const target of candidates) {
      const call = selfCallIn(target, name);
      if (call)
        return {
          message: `${target.name}, which it may wrap, calls its own ${name}, and would then get the mix-in's`,
          place: call,
        };
    }
    const heir = candidates.find(({ ancestors }) =>
      ancestors.some(({ origin }) => origin === "gem" || origin === "unknown"),
    );
    if (heir && isEvident) return { message: `what ${heir.name} inherits from a gem may call its ${name}`, place };
    if ((heir || isEvident) && isColumn(name, graph))
      return { message: `its ${name} overrides a column, which a record validates and serialises`, place };
  }

  const override = evident[0] ?? wrapper.added.find(({ name }) => FALLBACKS.has(name));
  const unseen = classes.length === 0 && wrappingsOf(wrapper).find((wrapping) => isOfUnknownMake(wrapping, graph));
  if (!override || !unseen) return undefined;
  const message = `it overrides ${override.name} on ${spelled(unseen.value)}, whose own code may call that`;
  return { message, place: override.place };
}

/** A call in a method, or a mention in a macro such as `validates :title, if: :draft?`. */
function selfCallIn(target: Declaration, name: string): Place | undefined {
  const owners = [...target.ancestors, ...target.subclasses].filter(({ origin }) => origin === "project");
  const callers = owners.flatMap(writtenMethodsOf).filter(({ body }) => body?.calls.some((call) => call.name === name));
  const macros = owners.flatMap((owner) => owner.macros).filter((macro) => !METHOD_MACROS.has(macro.name));
  return (
    callers.flatMap(selfCallsOf).find((message) => message.name === name)?.call ??
    macros.flatMap(({ place }) => codeAt(place).inside("symbol", "call")).find((code) => code.name === name)
  );
}

/** What a library or an untraced call returns. A bare parameter tells nothing either way. */
function isOfUnknownMake({ value, call, isAtLoad }: Wrapping, graph: Graph): boolean {
  const inner: Code = innermost(value, graph);
  const root = rootOf(inner);
  if (root.kind === "constant") return !isAtLoad && !SELF_CONTAINED.has(root.name?.replace(/^::/, "") ?? "");
  return call !== undefined && !isAtLoad && (inner.kind === "call" || inner.kind === "variable");
}
