import {
  type Declaration,
  defineRule,
  type Evidence,
  type Fix,
  type Graph,
  type Method,
  type Settings,
  type Suggestion,
  type Use,
} from "mixlint/rule";
import { isAbstract } from "./support/abstract-class.js";
import { EXEMPTION_DOCS, EXEMPTION_OPTIONS, exemption, shapeNeedsClass, usesNeedClass } from "./support/class-needs.js";
import { isTaggedInYaml } from "./support/instance-needs.js";
import { isInstantiation, placeOfUse } from "./support/instances.js";
import { mainDefinition, notFullyKnown, notOwned, ownMethods, ownUses } from "./support/own-code.js";
import { withPlainFunctionsInert } from "./support/plain-functions.js";
import { reachableName, whereReachable } from "./support/reachable-name.js";
import {
  FOREIGN_NAMESPACE_DOC,
  isNotShownToBeNew,
  isStrayReopening,
  leansOnUnseenMethods,
  REOPENING_DOC,
  reopensTestClass,
  TEST_REOPENING_DOC,
} from "./support/reopening.js";
import { namePattern } from "./support/ruby-names.js";
import { textAfter, textBefore, textOf } from "./support/source-text.js";
import { classHazards } from "./support/to-module/class-hazards.js";
import { classMethodCall, isCalledByName, missingMethodCall } from "./support/to-module/class-method-call.js";
import { flawIn } from "./support/to-module/functions.js";
import { gradeFix, type Hazard } from "./support/to-module/grade.js";
import { changeKeyword } from "./support/to-module/keyword.js";
import { reopeningsNote, reopeningsOf } from "./support/to-module/reopenings.js";
import { Rewrite } from "./support/to-module/rewrite.js";
import { isTooLong, sketchAbridged, sketchBody, sketchDefinitions, sketchMethod } from "./support/to-module/sketch.js";

export default defineRule({
  id: "static-class",
  summary: "A class with only class methods can be a module.",
  docs: {
    why:
      "A class invites `new` and subclasses. One that only groups functions wants neither, and its readers have to " +
      "find that out for themselves. A module tells them in its first word, and callers do not change.",
    flagged: `class Money
  def self.cents(amount) = (amount * 100).round
end

puts Money.cents(1.5)`,
    preferred: `module Money
  def self.cents(amount) = (amount * 100).round
end

puts Money.cents(1.5)`,
    spares: [
      "A class that has an instance method, or is instantiated outside tests. Making `new` private does not spare it.",
      "A class that holds only constants.",
      REOPENING_DOC,
      FOREIGN_NAMESPACE_DOC,
      TEST_REOPENING_DOC,
      ...EXEMPTION_DOCS,
      "A template or a `delegate` that only asks for its own class methods and constants does not spare it. " +
        "Nor does a call of its own class method, or an `extend` with the project's module, where that code needs no class.",
    ],
    fix:
      "Changes `class` to `module` in every definition, and drops `< Object` and `private_class_method :new`. " +
      "It is safe when every use is in sight and none depends on its being a class.",
    whenToIgnore: "Code outside the project reopens it with `class`, or inherits from it.",
  },
  options: {
    allowConstantHolders: exemption("Spare a class that holds constants and no methods."),
    ...EXEMPTION_OPTIONS,
  },

  check({ graph, declarations, options, settings, report, spare }) {
    for (const klass of declarations) {
      if (klass.kind !== "class") continue;

      const classMethods = ownMethods(klass, "singleton");
      const reason =
        notOwned(klass) ??
        hasInstanceMethod(klass) ??
        (classMethods.length > 0 ? undefined : holdsTooLittle(klass, options.allowConstantHolders)) ??
        shapeNeedsClass(klass, options, withPlainFunctionsInert(klass, settings)) ??
        notFullyKnown(klass) ??
        isInstantiated(klass) ??
        usesNeedClass(
          klass,
          options,
          ownUses(klass).filter((use) => !onlyAsksOfIt(klass, use)),
        ) ??
        isAbstract(klass) ??
        reopensTestClass(klass) ??
        leansOnUnseenMethods(klass) ??
        isStrayReopening(klass, graph) ??
        isNotShownToBeNew(klass) ??
        (options.allowEscaping ? isTaggedInYaml(klass, graph) : undefined) ??
        flawIn(asModule(klass), klass);
      const place = reason ? undefined : mainDefinition(klass)?.place;

      if (reason) spare(klass, reason);
      else if (place) {
        const contents = classMethods.length > 0 ? "class methods" : "constants";
        report({
          subject: klass,
          place,
          message: `${klass.name} has only ${contents}, and is never instantiated.`,
          related: reopeningsOf(klass),
          suggest: () => suggest(klass, classMethods, textOf(place)),
          fix: () => fix(klass, graph, settings),
        });
      }
    }
  },
});

function hasInstanceMethod(klass: Declaration): Evidence | undefined {
  const [method] = ownMethods(klass, "instance");
  return method && { message: `it has the instance method ${method.name}`, place: method.place };
}

function holdsTooLittle(klass: Declaration, sparesConstants: boolean): Evidence | undefined {
  if (klass.constants.length === 0) return { message: "it has no class methods of its own" };
  return sparesConstants ? { message: "it holds only constants" } : undefined;
}

function isInstantiated(klass: Declaration): Evidence | undefined {
  const use = ownUses(klass).find(isInstantiation);
  return use && { message: "instantiated", place: placeOfUse(use) };
}

/** `<%= Money.format(1) %>` and `delegate :format, to: Money` read the same once it is a module. */
function onlyAsksOfIt(klass: Declaration, { kind, passedTo, place }: Use): boolean {
  const isOwn = (name: string): boolean => klass.ownMethod(name, "singleton")?.how === "def" && name !== "new";
  if (kind === "escaped" && passedTo === "delegate") {
    const names = /^\s*delegate[( ]((?:\s*:\w+[?!]?,)+)\s*to: *$/.exec(textBefore(place))?.[1];
    return Boolean(names?.match(/\w+[?!]?/g)?.every(isOwn));
  }
  if (kind !== "named" || place.file.kind !== "template") return false;
  // One use stands for all the mentions in a template.
  const { file } = place;
  return [...file.text.matchAll(namePattern(klass.shortName))].every(({ index }) => {
    const end = index + klass.shortName.length;
    const [, method, constant] = /^(?:\.(\w+[?!]?)|::([A-Z]\w*))/.exec(textAfter(file, end)) ?? [];
    return method ? isOwn(method) : klass.constants.includes(constant ?? "");
  });
}

function asModule(klass: Declaration): Rewrite {
  const rewrite = new Rewrite();
  changeKeyword(rewrite, klass);
  return rewrite;
}

function suggest(klass: Declaration, classMethods: readonly Method[], writtenName: string): Suggestion {
  // The excerpt stands for the reported body. Another may give the same methods other code.
  const main = mainDefinition(klass);
  const here = klass.methodHistory.filter(({ definition, side }) => definition === main && side === "singleton");
  const written = [...here, ...classMethods].filter((each) => isCalledByName(each) && each.how === "def");
  const method =
    written.find((each) => !isTooLong(sketchMethod(each))) ?? written[0] ?? classMethods.find(isCalledByName);
  const use = method
    ? classMethodCall(klass, method)
    : (missingMethodCall(klass) ?? [reachableName(klass), ...klass.constants.slice(0, 1)].join("::"));
  const whole = sketchDefinitions(klass, asModule(klass).edits());
  const code = isTooLong(whole) && classMethods.length !== 1 ? abridged(writtenName, method) : whole;
  return {
    summary: `Make it a module. Callers still write ${use}${whereReachable(klass)}.${reopeningsNote(klass)}`,
    code: `${code}\n\n${use}`,
  };
}

function abridged(writtenName: string, method: Method | undefined): string {
  const first = method?.how === "def" ? sketchMethod(method) : "";
  const shown = first === "" || method?.body?.receiver ? first : sketchBody("class << self", [first]);
  return sketchAbridged(writtenName, [shown]);
}

function fix(klass: Declaration, graph: Graph, settings: Settings): Fix | undefined {
  return gradeFix(asModule(klass), hazards(klass, graph, settings));
}

function* hazards(klass: Declaration, graph: Graph, settings: Settings): Generator<Hazard> {
  if (klass.uses.some(isInstantiation)) yield { reason: "a test instantiates it", isFatal: true };
  yield* classHazards(klass, graph, settings);
}
