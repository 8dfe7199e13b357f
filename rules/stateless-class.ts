import {
  type Declaration,
  defineRule,
  type Evidence,
  type Fix,
  type Graph,
  type Method,
  type Settings,
  type Suggestion,
} from "mixlint/rule";
import { isAbstract } from "./support/abstract-class.js";
import { CONVENTION_DOC, isBuiltByConvention } from "./support/built-by-convention.js";
import { EXEMPTION_DOCS, EXEMPTION_OPTIONS, exemption, shapeNeedsClass, usesNeedClass } from "./support/class-needs.js";
import { followsFamily, standsInForSibling } from "./support/families.js";
import { isHandedOutOfSight } from "./support/handed-out.js";
import { instanceIsNeeded, isTaggedInYaml } from "./support/instance-needs.js";
import {
  asksWhichInstance,
  describeInstantiations,
  isInstantiation,
  keptAt,
  overridesNew,
} from "./support/instances.js";
import { isBuiltUnseen } from "./support/never-built.js";
import { isPublic, mainDefinition, notFullyKnown, notOwned, ownMethods, ownUses } from "./support/own-code.js";
import { whereReachable } from "./support/reachable-name.js";
import {
  FOREIGN_NAMESPACE_DOC,
  isNotShownToBeNew,
  isStrayReopening,
  leansOnUnseenMethods,
  REOPENING_DOC,
  reopensTestClass,
  TEST_REOPENING_DOC,
} from "./support/reopening.js";
import { findState } from "./support/state.js";
import { classHazards } from "./support/to-module/class-hazards.js";
import { convertToFunctions, resistsConversion } from "./support/to-module/functions.js";
import { gradeFix, type Hazard } from "./support/to-module/grade.js";
import { instanceHazards, instantiationHazards } from "./support/to-module/instance-hazards.js";
import { reopeningsNote, reopeningsOf } from "./support/to-module/reopenings.js";
import { sketchDefinitions } from "./support/to-module/sketch.js";

export default defineRule({
  id: "stateless-class",
  summary: "A class with one method and no state can be a module.",
  docs: {
    why:
      "`new` tells the reader that each instance has something to remember. When none does, every instance is " +
      "the same as the next, and callers build one only to reach a function. A module offers that function directly.",
    flagged: `class Slugger
  def slug(title) = title.downcase.tr(" ", "-")
end

puts Slugger.new.slug("Red Hat")`,
    preferred: `module Slugger
  module_function

  def slug(title) = title.downcase.tr(" ", "-")
end

puts Slugger.slug("Red Hat")`,
    spares: [
      "A class with an instance or class variable, an attribute, or an `initialize` that does anything, in any of its definitions.",
      "A class with more than one public method, or with a `method_missing` or a `new` of its own, or that reads its own `object_id`.",
      "A class of which no `new` is seen, given a sign that other code builds it: its empty `initialize` takes arguments, it calls a method that it lacks, it may be looked up by name, or it is under `app/`, `lib/` or `config/` with no file of its own (`allowEscaping`).",
      "A class whose instance is serialised, as by a job queue, is handed to a gem's class or module, or goes on to code that asks for its class (`allowNeededInstances`).",
      "A class whose instance is stored in a setting, as by `logger.formatter = Json.new`, is passed to a method that the project does not define, is copied or extended, or has to match a Sorbet type (`allowNeededInstances`).",
      "A subscriber to `ActiveSupport::Notifications` and a route's constraint are not spared: Rails only calls them.",
      "One of a family: classes in one namespace and folder with the same one public method. It is spared when its instance is handed on and a sibling with state is kept too, or when a third of the family, and two at least, have state and are passed or collected (`allowFamilies`).",
      CONVENTION_DOC,
      REOPENING_DOC,
      FOREIGN_NAMESPACE_DOC,
      TEST_REOPENING_DOC,
      ...EXEMPTION_DOCS,
    ],
    fix:
      "Makes it a module in the configured `moduleStyle`, drops an empty `initialize`, and takes `.new` out of every " +
      "call, in tests too. It is safe when every use is in sight, at least one `new` is seen, no instance is kept or " +
      "stubbed, and no method depends on running in an instance.",
    whenToIgnore:
      "A framework builds the class from a naming convention, or it is one of several interchangeable classes.",
  },
  options: {
    allowManyMethods: exemption("Spare a class with more than one public instance method."),
    allowNeededInstances: exemption(
      "Spare a class whose instance is serialised, handed to code out of sight, copied, or asked for its class.",
    ),
    allowFamilies: exemption("Spare a step or strategy whose siblings have state and need their instances."),
    ...EXEMPTION_OPTIONS,
  },

  check({ graph, declarations, options, settings, report, spare }) {
    for (const klass of declarations) {
      if (klass.kind !== "class") continue;

      const methods = ownMethods(klass, "instance");
      const publicMethods = methods.filter(isPublic);
      const reason =
        notOwned(klass) ??
        wrongNumberOf(publicMethods, options.allowManyMethods) ??
        answersAnything(methods) ??
        onlyAliases(publicMethods) ??
        shapeNeedsClass(klass, options, settings) ??
        notFullyKnown(klass) ??
        overridesNew(klass) ??
        findState(klass) ??
        asksWhichInstance(ownMethods(klass, "instance")) ??
        usesNeedClass(klass, options) ??
        isAbstract(klass) ??
        reopensTestClass(klass) ??
        leansOnUnseenMethods(klass) ??
        isStrayReopening(klass, graph) ??
        isNotShownToBeNew(klass) ??
        (options.allowEscaping ? (isBuiltUnseen(klass, graph) ?? isBuiltByConvention(klass, graph)) : undefined) ??
        (options.allowEscaping ? isTaggedInYaml(klass, graph) : undefined) ??
        (options.allowNeededInstances ? instanceIsNeeded(klass, graph) : undefined) ??
        (options.allowFamilies ? (standsInForSibling(klass, graph) ?? followsFamily(klass, graph)) : undefined) ??
        (options.allowNeededInstances ? isHandedOutOfSight(klass, graph) : undefined) ??
        resistsConversion(klass, settings.moduleStyle, "drop");
      const place = reason ? undefined : mainDefinition(klass)?.place;

      if (reason) spare(klass, reason);
      else if (place) {
        const count = publicMethods.length === 1 ? "one method" : `${publicMethods.length} methods`;
        report({
          subject: klass,
          place,
          message: `${klass.name} has ${count} and no state, so its instances mean nothing.`,
          related: [...describeInstantiations(ownUses(klass).filter(isInstantiation)), ...reopeningsOf(klass)],
          suggest: () => suggest(klass, publicMethods[0]?.name ?? "call", settings),
          fix: () => fix(klass, graph, settings),
        });
      }
    }
  },
});

function wrongNumberOf(publicMethods: readonly Method[], sparesMany: boolean): Evidence | undefined {
  if (publicMethods.length === 0) return { message: "it has no public instance method" };
  if (publicMethods.length === 1 || !sparesMany) return undefined;
  return { message: `it has ${publicMethods.length} public instance methods`, place: publicMethods[1]?.place };
}

/** Such as `alias eql? equal?`, in a class whose instances are tokens. */
function onlyAliases(publicMethods: readonly Method[]): Evidence | undefined {
  if (!publicMethods.every(({ how, original }) => how === "alias" && !original?.place)) return undefined;
  return { message: "it only gives a second name to an inherited method", place: publicMethods[0]?.place };
}

function answersAnything(methods: readonly Method[]): Evidence | undefined {
  const method = methods.find(({ name }) => name === "method_missing");
  return method && { message: "it defines method_missing", place: method.place };
}

function suggest(klass: Declaration, name: string, settings: Settings): Suggestion {
  const { rewrite, exampleCall, unchangedCall, renameNotes } = convertToFunctions(klass, settings.moduleStyle, "drop");
  const unchanged = unchangedCall(name);
  const call = unchanged ?? exampleCall(name);
  const isKept = ownUses(klass).some((use) => isInstantiation(use) && keptAt(klass, use));
  return {
    summary: `Make it a module${unchanged ? ". Callers still write" : ", and call"} ${call}${whereReachable(klass)}.${isKept ? " Where an instance is kept, use the module itself." : ""}${renameNotes}${reopeningsNote(klass)}`,
    code: `${sketchDefinitions(klass, rewrite.edits())}\n\n${call}`,
  };
}

function fix(klass: Declaration, graph: Graph, settings: Settings): Fix | undefined {
  return gradeFix(convertToFunctions(klass, settings.moduleStyle, "drop").rewrite, hazards(klass, graph, settings));
}

function* hazards(klass: Declaration, graph: Graph, settings: Settings): Generator<Hazard> {
  // With no state, the module can stand in for an instance that is kept, unless something asks what it is.
  yield* instantiationHazards(klass, false);
  yield* instanceHazards(klass);
  yield* classHazards(klass, graph, settings);

  const instantiations = klass.uses.filter(isInstantiation);
  if (instantiations.length === 0) yield { reason: "no new is seen, so a naming convention may build it" };
  for (const { call, place } of instantiations) {
    if (call?.arguments?.length || call?.block) yield { reason: "what is given to new would be dropped", place };
  }
  const initialize = klass.ownMethod("initialize", "instance");
  if (initialize?.body?.parameters.some(({ defaultValue }) => defaultValue)) {
    yield { reason: "the defaults of initialize would no longer be run", place: initialize.place };
  }
}
