import {
  type Declaration,
  defineRule,
  type Evidence,
  type Method,
  type ModuleStyle,
  type RuleFinding,
} from "mixlint/rule";
import { privateCalls, redefinitionOf, strandedCalls } from "./support/module-functions/faults.js";
import { byExtendSelf, remedyForHelpers, remedyForStaleCopy } from "./support/module-functions/remedy.js";
import { counts } from "./support/own-code.js";
import { listOf } from "./support/ruby-names.js";
import { unknownAncestor } from "./support/unknown-ancestors.js";
import { isInProject, type WrittenMethod } from "./support/written-method.js";

type Fault = Omit<RuleFinding, "subject" | "symbol">;

export default defineRule({
  id: "broken-module-function",
  summary: "A module function raises, or runs an old body, because module_function only makes a copy.",
  severity: "error",
  reportsInTests: true,
  docs: {
    why:
      "`module_function` copies a method to the module, once, and makes the instance method private. Private " +
      "helpers, aliases, attributes and included methods are left behind, so the copy cannot call them. A later " +
      "definition does not reach the copy, and an object that includes the module cannot be sent the method from " +
      "outside. `extend self` copies nothing and keeps visibility, so it has none of these faults.",
    flagged: `module Slug
  def build(title) = dashed(title.downcase)
  module_function :build

  private

  def dashed(text) = text.tr(" ", "-")
end`,
    preferred: `module Slug
  extend self

  def build(title) = dashed(title.downcase)

  private

  def dashed(text) = text.tr(" ", "-")
end`,
    spares: [
      "`self.name` on the private copy, which is legal since Ruby 2.7.",
      "A module whose ancestry or methods are not fully known, or that has a `method_missing` of its own.",
      "A call that the function first asks about with `respond_to?` or `defined?`, or that stands in a block which " +
        "may be run on another object.",
      "A later instance method that calls the module function, as a second interface to it.",
    ],
    fix:
      "Unsafe. `extend self` takes the place of `module_function`, so the functions become public in includers. A " +
      "stale copy is copied again. Where `moduleStyle` rules out `extend self`, private helpers are copied instead. " +
      "There is no fix for a function that needs a method of its includer: the advice is to drop `module_function`.",
    whenToIgnore: "When the method is only ever called through an includer. It then needs no `module_function`.",
  },

  check({ declarations, settings, report, spare }) {
    for (const module of declarations) {
      if (module.kind !== "module" || module.origin !== "project") continue;

      const functions = module.methods.filter(isFunction).filter(isInProject);
      if (functions.length === 0) {
        spare(module, { message: "it has no module functions" });
        continue;
      }
      const unknown = whatIsUnknown(module);
      if (unknown) {
        spare(module, unknown);
        continue;
      }

      const style = settings.moduleStyle;
      const faults = functions.flatMap((fn) => {
        const fault = helperLeftBehind(fn, style) ?? calledPrivately(fn) ?? staleCopy(fn, style);
        return fault ? [{ subject: module, symbol: fn.symbol, ...fault }] : [];
      });
      for (const fault of faults) report(fault);
      if (faults.length === 0) spare(module, { message: "its functions reach all that they call" });
    }
  },
});

function helperLeftBehind(fn: WrittenMethod, style: ModuleStyle): Fault | undefined {
  const hasInstanceSide = fn.owner.ancestors.some(({ methods }) => methods.some(({ side }) => side === "instance"));
  const calls = hasInstanceSide ? strandedCalls(fn, fn.original ?? fn) : [];
  if (calls.length === 0) return undefined;

  const helpers = [...new Set(calls.map(({ helper }) => helper))];
  const shadow = calls.every((call) => call.shadow) ? calls[0]?.shadow : undefined;
  const outcome = shadow ? `runs ${shadow.symbol} instead` : "raises when it gets there";
  return {
    place: nameOf(fn),
    message:
      `${fn.symbol} calls ${listOf(helpers.map(({ name }) => name))}, which ${fn.owner.name} has only as ` +
      `${helpers.length > 1 ? "instance methods" : "an instance method"}, so it ${outcome}.`,
    related: [
      ...calls.map(({ place, helper }) => ({ message: `${helper.name} is called on the module`, place })),
      ...helpers.filter(isInProject).map(({ name, place }) => ({ message: `${name} is left behind`, place })),
    ],
    ...remedyForHelpers(fn, style),
  };
}

function staleCopy(fn: WrittenMethod, style: ModuleStyle): Fault | undefined {
  const redefinition = redefinitionOf(fn);
  if (!redefinition) return undefined;
  return {
    place: redefinition.place,
    message: `${fn.symbol} still runs the old body: ${fn.name} is defined again after module_function copied it.`,
    related: [{ message: "the body that was copied", place: nameOf(fn) }],
    ...remedyForStaleCopy(fn, redefinition, style),
  };
}

function calledPrivately(fn: WrittenMethod): Fault | undefined {
  const calls = privateCalls(fn);
  if (calls.length === 0) return undefined;
  const hosts = listOf([...new Set(calls.map(({ host }) => host.name))]);
  return {
    place: nameOf(fn),
    message: `${fn.symbol} is private in ${hosts}, as module_function leaves it, but is called there with a receiver.`,
    related: calls.map(({ place }) => ({ message: "this raises NoMethodError", place })),
    ...byExtendSelf(fn, `which leaves ${fn.name} public in ${hosts}`),
  };
}

function isFunction({ side, how, triggeredAt }: Method): boolean {
  return side === "singleton" && (how === "module_function" || how === "def") && !triggeredAt;
}

function nameOf(fn: WrittenMethod): WrittenMethod["place"] {
  return isInProject(fn.original) && fn.original.owner === fn.owner ? fn.original.place : fn.place;
}

/** Why the module may answer calls in ways that we cannot see. */
function whatIsUnknown(module: Declaration): Evidence | undefined {
  const unknown = unknownAncestor(module, "instance") ?? unknownAncestor(module, "singleton");
  if (unknown) {
    const place = module.mixins.find((mixin) => mixin.module === unknown)?.place;
    return { message: `it mixes in ${unknown.name}, whose methods are not known`, place };
  }

  const unnamed = [module, ...module.extends]
    .flatMap(({ unknownMethods }) => unknownMethods)
    .find((place) => counts(module, place));
  if (unnamed) return { message: "it may have methods that cannot be named without running it", place: unnamed };

  const late = module.mixins.find(
    ({ isDeferred, side, place }) => isDeferred && side === "singleton" && counts(module, place),
  );
  if (late) return { message: `it may extend ${late.module.name} as the program runs`, place: late.place };

  const catchAll = module.findMethods("method_missing", "singleton").find(isInProject);
  return catchAll && counts(module, catchAll.place)
    ? { message: "it defines method_missing", place: catchAll.place }
    : undefined;
}
