/** Whether a wrapper is a passing view of an object that others use as it is, so that `extend` would spoil it. */
import type { Declaration, Evidence, Operand, Use } from "mixlint/rule";
import { ownUses } from "../own-code.js";
import { namePattern } from "../ruby-names.js";
import { textIn } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { FORWARDING_HOOKS, type Forwarding } from "./forwarding.js";
import { handedParameter, targetNames } from "./target-names.js";
import { workIn } from "./work-around.js";

/** `kept`: the wrapping code holds on to the bare object. `borrowed`: it is the caller's. */
type Tenure = "kept" | "borrowed";

/** Such as `routes.helpers`, with no arguments. */
const SOMEONES_ATTRIBUTE = /^[@\w:]+(?:\.\w+)+ *$/;
const FRESH = /\.(?:new|dup|clone|first|last|create|build|to_\w+) *$/;

export function whyTargetIsShared(klass: Declaration, forwarding: Forwarding): Evidence | undefined {
  const methods = klass.methodHistory.filter(isInProject).filter(({ side }) => side === "instance");
  const names = targetNames(klass, forwarding, methods);
  const initializer = methods.findLast(({ name }) => name === "initialize");
  const parameters = initializer?.body?.parameters ?? [];
  const handed = initializer && handedParameter(forwarding, initializer, names);
  if (initializer && !handed) return undefined;

  // Two wrappers of one object would overwrite each other's values, were those kept on the object.
  const ownValue = initializer?.body?.variables.find(
    ({ name, value }) =>
      !names.has(name) && value?.name !== handed?.name && parameters.some((given) => given.name === value?.name),
  );
  const clash = ownValue ? `leave ${ownValue.name} on it` : hiddenYetNeeded(methods, names);
  const mark = clash ?? changeTo(forwarding, methods, names);
  if (!mark) return undefined;

  const position = handed ? parameters.indexOf(handed) : 0;
  for (const use of wrappingsOf(klass)) {
    const target = use.call?.arguments?.[position];
    const tenure = target && tenureOf(target, use);
    if (target && (tenure === "kept" || (tenure === "borrowed" && clash))) {
      const object = textIn(use.place.file, target);
      return { message: `it wraps ${object}, which others use as it is: extend would ${mark}`, place: use.place };
    }
  }
  return undefined;
}

/** The wrapper overrides a method, and elsewhere relies on the object's own version of it. */
function hiddenYetNeeded(methods: readonly WrittenMethod[], names: ReadonlySet<string>): string | undefined {
  const needed = methods
    .flatMap(({ name, body }) => body?.calls.filter((call) => call.name !== name) ?? [])
    .filter(({ name, receiver }) => names.has(receiver?.name ?? "") && !FORWARDING_HOOKS.includes(name))
    .find((call) => methods.some(({ name }) => name === call.name));
  return needed && `hide its own ${needed.name}`;
}

/** How the object would answer differently once it was extended. New methods alone do it no harm. */
function changeTo(
  forwarding: Forwarding,
  methods: readonly WrittenMethod[],
  names: ReadonlySet<string>,
): string | undefined {
  if (forwarding.kind === "method_missing" && workIn(forwarding.method, forwarding.sends) !== "none") {
    return "change all its calls";
  }
  const override = methods.find(
    ({ name, body }) =>
      name !== "initialize" &&
      !FORWARDING_HOOKS.includes(name) &&
      ((forwarding.kind === "delegator" && body?.supers.length) ||
        body?.calls.some((call) => call.name === name && names.has(call.receiver?.name ?? ""))),
  );
  if (override) return `change its ${override.name}`;
  const state = methods
    .find(({ name }) => name === "initialize")
    ?.body?.variables.find(({ name, write }) => write && !names.has(name));
  return state && `leave ${state.name} on it`;
}

/** Each `new` within a method, of the class or of a child that takes its arguments in the same way. */
function wrappingsOf(klass: Declaration): Use[] {
  const heirs = klass.subclasses.filter((heir) => !heir.ownMethod("initialize", "instance"));
  const own = ownUses(klass).filter(({ kind, inMethod }) => kind === "new" && inMethod !== undefined);
  return [...own, ...heirs.flatMap(wrappingsOf)];
}

function tenureOf({ kind, name = "" }: Operand, { place }: Use): Tenure | undefined {
  if (kind === "self" || kind === "call" || (kind === "variable" && name.startsWith("@"))) {
    // `@io = Numbered.new(@io)` gives the bare object up.
    const isReplaced = /(@?\w+) *= *$/.exec(place.file.text.slice(Math.max(place.start - 80, 0), place.start));
    return isReplaced?.[1] === name ? undefined : "kept";
  }
  if (kind !== "local") return undefined;
  const { text } = place.file;
  const method = text.slice(Math.max(text.lastIndexOf("def ", place.start), 0), place.start);
  const body = method.replace(/^.*?[)\n]/, "");
  const value = new RegExp(`${namePattern(name).source} *= *([^=\\n].*)`).exec(body)?.[1];
  if (value === undefined) return "borrowed";
  return SOMEONES_ATTRIBUTE.test(value) && !FRESH.test(value) ? "kept" : undefined;
}
