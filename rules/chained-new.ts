import {
  type Declaration,
  defineRule,
  type Evidence,
  type Fix,
  type Graph,
  type RuleContext,
  type Settings,
  type Suggestion,
  type Use,
} from "mixlint/rule";
import { isAbstract } from "./support/abstract-class.js";
import { CONVENTION_DOC, isBuiltByConvention } from "./support/built-by-convention.js";
import {
  callsMacro,
  EXEMPTION_DOCS,
  EXEMPTION_OPTIONS,
  type Exemptions,
  exemption,
  hasParent,
  mixesInBehaviour,
  shapeNeedsClass,
  usesNeedClass,
} from "./support/class-needs.js";
import { followsFamily } from "./support/families.js";
import { isTaggedInYaml } from "./support/instance-needs.js";
import {
  asksWhichInstance,
  describeInstantiations,
  isInstantiation,
  keptAt,
  leakIn,
  overridesNew,
  placeOfUse,
} from "./support/instances.js";
import { isPublic, mainDefinition, notFullyKnown, notOwned, ownMethods, ownUses } from "./support/own-code.js";
import { whereReachable } from "./support/reachable-name.js";
import {
  FOREIGN_NAMESPACE_DOC,
  isNotShownToBeNew,
  leansOnUnseenMethods,
  REOPENING_DOC,
  reopensTestClass,
  TEST_REOPENING_DOC,
} from "./support/reopening.js";
import { placeIn, textIn } from "./support/source-text.js";
import { dispatchesWithState } from "./support/state.js";
import { classHazards } from "./support/to-module/class-hazards.js";
import { readsWorseAsModule } from "./support/to-module/drawbacks.js";
import { convertToFunctions, resistsConversion } from "./support/to-module/functions.js";
import { gradeFix, type Hazard } from "./support/to-module/grade.js";
import { instanceHazards, instantiationHazards } from "./support/to-module/instance-hazards.js";
import { suggestForOneCall } from "./support/to-module/one-call.js";
import { reopeningsNote, reopeningsOf } from "./support/to-module/reopenings.js";
import { sketchDefinitions } from "./support/to-module/sketch.js";

type Options = Exemptions & { report: string; allowMethodObjects: boolean; allowFamilies: boolean };
type Context = RuleContext<Options>;

/** With this many private methods, instance variables save a lot of passing of arguments. */
const METHOD_OBJECT_HELPERS = 3;

export default defineRule<Options>({
  id: "chained-new",
  summary: "A class whose instances are thrown away after one call can be a module.",
  coveredBy: "stateless-class",
  docs: {
    why:
      "When every instance is built, asked one thing and dropped, its state never outlives a call: the instance " +
      "variables are arguments that took a detour. A module function takes them directly.",
    flagged: `class Discount
  def initialize(percent) = @percent = percent
  def apply(cents) = cents * (100 - @percent) / 100
end

puts Discount.new(10).apply(500)`,
    preferred: `module Discount
  module_function

  def apply(percent, cents) = cents * (100 - percent) / 100
end

puts Discount.apply(10, 500)`,
    spares: [
      "A class of which an instance is assigned, returned or passed outside tests, or gets out through `self`, `tap` or a fluent method.",
      "A method object: it has three or more private methods besides `initialize`, or helpers that assign variables which outlive them, or an `initialize` whose work several functions would have to repeat.",
      "One of a family of steps or strategies: classes in one namespace and folder with the same one public method, of which a third, and two at least, have state and are passed or collected (`allowFamilies`).",
      "A class with state that calls its own methods by computed name, as `send(kind)` does, since the state could not be handed on.",
      "A class whose `initialize` rescues or returns early, or that reads its own `object_id`.",
      CONVENTION_DOC,
      "A class with a `new` of its own, and any class from Ruby or a gem.",
      REOPENING_DOC,
      FOREIGN_NAMESPACE_DOC,
      TEST_REOPENING_DOC,
      ...EXEMPTION_DOCS,
    ],
    fix:
      "Makes it a module, and moves the arguments of `new` to the function at every call. It is always unsafe, " +
      "since arguments may be evaluated in another order. It is not offered where a test keeps an instance.",
    whenToIgnore: "It is one of a family of service objects that share this shape on purpose.",
  },
  options: {
    report: {
      description:
        "`class` reports a class whose every `new` is chained. `each-call` reports every chained call where it is made.",
      default: "class",
      strict: "each-call",
      choices: ["class", "each-call"],
    },
    allowMethodObjects: exemption(
      "Spare a class with three or more private methods besides `initialize`, or whose module would pass its state around in a hash or repeat the work of `initialize`.",
    ),
    allowFamilies: exemption("Spare a step or strategy whose siblings have state and need their instances."),
    ...EXEMPTION_OPTIONS,
  },

  check(context) {
    for (const klass of context.declarations) {
      if (klass.kind !== "class") continue;
      if (context.options.report === "each-call") checkEachCall(klass, context);
      else checkClass(klass, context);
    }
  },
});

function checkClass(klass: Declaration, context: Context): void {
  const reason = reasonToSpare(klass, context) ?? isBetterAsClass(klass, context);
  const place = reason ? undefined : mainDefinition(klass)?.place;
  if (reason) context.spare(klass, reason);
  if (!place) return;

  const uses = ownUses(klass).filter(isInstantiation);
  const names = [...new Set(uses.map(chainedName))];
  const purpose = names.length <= 2 ? `to call ${names.join(" or ")}` : "for one call";
  context.report({
    subject: klass,
    place,
    message: `${klass.name} is only ever built ${purpose}, and then thrown away.`,
    related: [...describeInstantiations(uses), ...reopeningsOf(klass)],
    suggest: () => suggest(klass, names, context.settings),
    fix: () => fix(klass, context.graph, context.settings),
  });
}

function checkEachCall(klass: Declaration, context: Context): void {
  const { graph, options, settings } = context;
  const reason =
    notOwned(klass) ??
    overridesNew(klass) ??
    (options.allowChildren ? hasParent(klass) : undefined) ??
    (options.allowMixins ? mixesInBehaviour(klass, settings) : undefined) ??
    (options.allowMacros ? callsMacro(klass, settings) : undefined) ??
    (options.allowMethodObjects ? isMethodObject(klass) : undefined) ??
    (options.allowEscaping ? usesNeedClass(klass, options) : undefined);
  const calls = reason ? [] : klass.uses.filter((use) => use.instance?.fate === "chained");
  if (calls.length === 0) {
    context.spare(klass, reason ?? { message: "no call is chained to its new" });
    return;
  }

  const canBeModule = !reasonToSpare(klass, context) && !hasParent(klass);
  const drawback = canBeModule ? isBetterAsClass(klass, context) : undefined;
  if (drawback) {
    context.spare(klass, drawback);
    return;
  }

  for (const use of calls) {
    context.report({
      subject: klass,
      place: placeOfUse(use),
      message: `${klass.name} is built here only to call ${chainedName(use)}.`,
      suggest: () =>
        canBeModule
          ? suggest(klass, [chainedName(use)], settings)
          : suggestForOneCall(klass, use, settings.moduleStyle),
      // One fix mends every call.
      fix: () =>
        canBeModule && use === calls.find(({ place }) => !place.file.isExcluded)
          ? fix(klass, graph, settings)
          : undefined,
    });
  }
}

function reasonToSpare(klass: Declaration, { graph, options, settings }: Context): Evidence | undefined {
  const methods = ownMethods(klass, "instance");
  return (
    notOwned(klass) ??
    (methods.some(isPublic) ? undefined : { message: "it has no public instance method of its own" }) ??
    shapeNeedsClass(klass, options, settings) ??
    (options.allowMethodObjects ? isMethodObject(klass) : undefined) ??
    notFullyKnown(klass) ??
    overridesNew(klass) ??
    notAlwaysChained(klass) ??
    leakIn(methods) ??
    asksWhichInstance(methods) ??
    dispatchesWithState(klass, methods) ??
    leavesInitializeEarly(klass) ??
    usesNeedClass(klass, options) ??
    isAbstract(klass) ??
    reopensTestClass(klass) ??
    leansOnUnseenMethods(klass) ??
    isNotShownToBeNew(klass) ??
    (options.allowEscaping ? (isTaggedInYaml(klass, graph) ?? isBuiltByConvention(klass, graph)) : undefined) ??
    resistsConversion(klass, settings.moduleStyle, "move")
  );
}

/** For a class that could be a module. */
function isBetterAsClass(klass: Declaration, { graph, options }: Context): Evidence | undefined {
  return (
    (options.allowMethodObjects ? readsWorseAsModule(klass) : undefined) ??
    (options.allowFamilies ? followsFamily(klass, graph) : undefined)
  );
}

function isMethodObject(klass: Declaration): Evidence | undefined {
  const helpers = ownMethods(klass, "instance").filter(
    ({ name, visibility }) => visibility === "private" && name !== "initialize",
  );
  if (helpers.length < METHOD_OBJECT_HELPERS) return undefined;
  return { message: `it is a method object, with ${helpers.length} private methods`, place: helpers[0]?.place };
}

/** Moved into the function, a `rescue` or a `return` would cut the method's own work short too. */
function leavesInitializeEarly(klass: Declaration): Evidence | undefined {
  const { body, place } = klass.ownMethod("initialize", "instance") ?? {};
  const jump = place && body?.statements.find((span) => /^(?:rescue|ensure|return)\b/.test(textIn(place.file, span)));
  return jump && { message: "its initialize rescues or returns early", place: placeIn(place.file, jump) };
}

function notAlwaysChained(klass: Declaration): Evidence | undefined {
  const uses = ownUses(klass).filter(isInstantiation);
  if (uses.length === 0) return { message: "it is never instantiated outside tests" };
  for (const use of uses) {
    const kept = keptAt(klass, use);
    if (kept) return kept;
  }
  return undefined;
}

function chainedName(use: Use): string {
  return use.instance?.next?.name ?? "call";
}

function suggest(klass: Declaration, names: readonly string[], settings: Settings): Suggestion {
  const { rewrite, exampleCall, unchangedCall, renameNotes } = convertToFunctions(klass, settings.moduleStyle, "move");
  const changed = names.filter((name) => !unchangedCall(name)).map((name) => exampleCall(name));
  const calls = [...new Set([...changed, ...names.flatMap((name) => unchangedCall(name) ?? [])])];
  const hasArguments = Boolean(klass.ownMethod("initialize", "instance")?.body?.parameters.length);
  const change = hasArguments ? " whose function takes the constructor's arguments too" : "";
  return {
    summary: `Make it a module${change}${changed.length > 0 ? ", and call" : ". Callers still write"} ${calls[0]}${whereReachable(klass)}.${renameNotes}${reopeningsNote(klass)}`,
    code: `${sketchDefinitions(klass, rewrite.edits())}\n\n${calls.join("\n")}`,
  };
}

function fix(klass: Declaration, graph: Graph, settings: Settings): Fix | undefined {
  return gradeFix(convertToFunctions(klass, settings.moduleStyle, "move").rewrite, hazards(klass, graph, settings));
}

function* hazards(klass: Declaration, graph: Graph, settings: Settings): Generator<Hazard> {
  const hasConstructor = Boolean(klass.ownMethod("initialize", "instance")?.body?.statements.length);
  yield* instantiationHazards(klass, hasConstructor);
  yield* instanceHazards(klass);
  yield* classHazards(klass, graph, settings);
  yield { reason: "every caller changes, and arguments may be evaluated in another order" };
}
