import {
  bodyNeedsClass,
  CLASS_EXEMPTIONS,
  type Declaration,
  defineRule,
  type Evidence,
  exemption,
  type Fix,
  type Graph,
  instantiationsOf,
  type Method,
  mainDefinition,
  notOwned,
  ownMethods,
  placeOfUse,
  reopeningsOf,
  type Settings,
  type Suggestion,
  usersNeedClass,
} from "mixlint/rule";
import { isInstantiation } from "./support/instances.js";
import { reachableName, whereReachable } from "./support/reachable-name.js";
import { textOf } from "./support/source-text.js";
import { classHazards } from "./support/to-module/class-hazards.js";
import { classMethodCall, isCalledByName, missingMethodCall } from "./support/to-module/class-method-call.js";
import { gradeFix, type Hazard } from "./support/to-module/grade.js";
import { changeKeyword } from "./support/to-module/keyword.js";
import { reopeningsNote } from "./support/to-module/reopenings.js";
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
      "A class that has an instance method, holds only constants, or is instantiated outside tests. Making `new` private does not spare it.",
      "A class that something needs to be a class: it has a parent or children, is abstract, mixes in behaviour, or calls a macro that is not known to be inert.",
      "A class that other code may build: it is passed, stored or tested for, or is named in a string, YAML or a template.",
      "A class that may only reopen a gem's.",
    ],
    fix:
      "Changes `class` to `module` in every definition, and drops `< Object` and `private_class_method :new`. " +
      "It is safe when every use is in sight and none depends on its being a class.",
    whenToIgnore: "Code outside the project reopens it with `class`, or inherits from it.",
  },
  options: {
    allowConstantHolders: exemption("Spare a class that holds constants and no methods."),
    ...CLASS_EXEMPTIONS,
  },

  check(context) {
    for (const klass of context.declarations) {
      if (klass.kind !== "class") continue;

      const reason =
        notOwned(klass) ??
        notOnlyClassMethods(klass, context.options.allowConstantHolders) ??
        bodyNeedsClass(klass, context) ??
        isInstantiated(klass) ??
        usersNeedClass(klass, context);
      const place = reason ? undefined : mainDefinition(klass)?.place;
      if (reason) context.spare(klass, reason);
      if (!place) continue;

      const contents = ownMethods(klass, "singleton").length > 0 ? "class methods" : "constants";
      context.report({
        subject: klass,
        place,
        message: `${klass.name} has only ${contents}, and is never instantiated.`,
        related: reopeningsOf(klass),
        ...keywordRemedy(klass, context),
      });
    }
  },
});

function notOnlyClassMethods(klass: Declaration, sparesConstants: boolean): Evidence | undefined {
  const [method] = ownMethods(klass, "instance");
  if (method) return { message: `it has the instance method ${method.name}`, place: method.place };
  if (ownMethods(klass, "singleton").length > 0) return undefined;
  if (klass.constants.length === 0) return { message: "it has no class methods of its own" };
  return sparesConstants ? { message: "it holds only constants" } : undefined;
}

function isInstantiated(klass: Declaration): Evidence | undefined {
  const [use] = instantiationsOf(klass);
  return use && { message: "instantiated", place: placeOfUse(use) };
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

function keywordRemedy(klass: Declaration, { graph, settings }: { graph: Graph; settings: Settings }) {
  const place = mainDefinition(klass)?.place;
  return {
    suggest: () => suggest(klass, ownMethods(klass, "singleton"), place ? textOf(place) : klass.name),
    fix: () => fix(klass, graph, settings),
  };
}
