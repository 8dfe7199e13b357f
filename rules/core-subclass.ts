import { type Declaration, type Definition, defineRule, type Graph, type Suggestion } from "mixlint/rule";
import { exampleCall, isBareName, variableFor } from "./support/example-call.js";
import { isPublic, notOwned, ownDefinitions, ownMethods } from "./support/own-code.js";
import { indent, indentationAt, lineEnd, textAfter, textIn, textOf } from "./support/source-text.js";
import { replaceSelfClass } from "./support/to-module/bodies.js";
import { changeKeyword } from "./support/to-module/keyword.js";
import { headerEnd } from "./support/to-module/members.js";
import { Rewrite } from "./support/to-module/rewrite.js";
import { isTooLong, sketchAbridged, sketchDefinitions, sketchMethod } from "./support/to-module/sketch.js";

/** How to write an empty one, and an operation that hands back the parent class. */
const COLLECTIONS = new Map([
  ["Array", { empty: "[]", leak: "select and + return a plain Array" }],
  ["Hash", { empty: "{}", leak: "select and transform_values return a plain Hash" }],
  ["String", { empty: '(+"")', leak: "upcase and + return a plain String" }],
  ["Set", { empty: "Set.new", leak: "select and map return a plain Array" }],
]);

export default defineRule({
  id: "core-subclass",
  summary: "A child of Array, Hash, String or Set can be a module that extends one.",
  docs: {
    why:
      "Ruby's collections build their results without regard for subclasses, and mostly do not call methods that " +
      "a subclass overrides. So the child's type and its rules are lost after the first `select` or `+`. " +
      "Extending a plain collection with a module adds the same methods, and promises nothing more.",
    flagged: `class Readings < Array
  def peak = max
end

puts Readings.new([3, 9]).peak`,
    preferred: `module Readings
  def peak = max
end

puts [3, 9].extend(Readings).peak`,
    spares: [
      "Children of exceptions, `Struct`, `Data`, `Module` and `BasicObject`, which are made to be inherited from.",
      "A child of the project's own class that is also named `Array`, `Hash`, `String` or `Set`.",
    ],
    whenToIgnore:
      "Other code tells the child from its parent by class, or the class exists to be serialised under its own name.",
  },

  check({ graph, declarations, report, spare }) {
    for (const klass of declarations) {
      if (klass.kind !== "class") continue;

      const foreign = notOwned(klass);
      const child = foreign ? undefined : findChildDefinition(klass, graph);
      if (!child) {
        spare(
          klass,
          foreign ?? { message: `its parent is ${klass.superclass?.name ?? "unknown"}, not a core collection` },
        );
        continue;
      }
      const { definition, parent } = child;
      report({
        subject: klass,
        place: definition.place,
        message: `${klass.name} inherits from ${parent}, whose methods do not keep to the subclass: ${COLLECTIONS.get(parent)?.leak}.`,
        suggest: () => suggest(klass, definition, parent),
      });
    }
  },
});

/** Each definition is asked, since scripts that are never loaded together may give one name different parents. */
function findChildDefinition(klass: Declaration, graph: Graph): { definition: Definition; parent: string } | undefined {
  const children = ownDefinitions(klass).filter(({ superclass }) => superclass);
  for (const definition of children) {
    const { superclass, place, enclosing } = definition;
    const parent =
      children.length > 1 && superclass ? graph.resolve(textIn(place.file, superclass), enclosing) : klass.superclass;
    if (parent && parent.origin !== "project" && COLLECTIONS.has(parent.name))
      return { definition, parent: parent.name };
  }
  return undefined;
}

function suggest(klass: Declaration, definition: Definition, parent: string): Suggestion {
  const methods = ownMethods(klass, "instance");
  const initialize = klass.ownMethod("initialize", "instance");
  const shown = methods.filter((each) => isPublic(each) && each.how === "def" && !each.name.endsWith("="));
  const method = shown.find(({ name }) => isBareName(name)) ?? shown[0];
  const variable = variableFor(klass.shortName, "collection");

  const buildsItself = klass.uses.some(
    ({ kind, through, place }) => kind === "new" && through !== "constant" && !place.file.isTest,
  );
  const builder =
    (initialize || buildsItself) && !klass.ownMethod("new", "singleton") ? builderCode(parent, variable) : "";

  const rewrite = new Rewrite();
  changeKeyword(rewrite, klass);
  for (const each of methods) replaceSelfClass(rewrite, each, klass.name);
  if (builder !== "") addAtTop(rewrite, definition, builder);

  const edits = rewrite.edits();
  const whole = sketchDefinitions(klass, edits);
  const parts = [initialize, method].flatMap((each) => (each ? sketchMethod(each, edits) : []));
  const code =
    isTooLong(whole) && methods.length > parts.length
      ? sketchAbridged(textOf(definition.place), [builder, ...parts])
      : whole;

  const made =
    builder === ""
      ? `${COLLECTIONS.get(parent)?.empty}.extend(${klass.name})`
      : exampleCall(klass.name, "new", initialize?.body?.parameters);
  const call = method ? `\n${exampleCall(variable, method.name, method.body?.parameters)}` : "";
  return {
    summary: `Make it a module, and extend a plain ${parent} with it.`,
    code: `${code}\n\n${variable} = ${made}${call}`,
  };
}

/** `extend` runs no `initialize`, so the module gets a `new` that does. */
function builderCode(parent: string, variable: string): string {
  return `def self.new(...)
  ${variable} = ::${parent}.allocate.extend(self)
  ${variable}.send(:initialize, ...)
  ${variable}
end`;
}

function addAtTop(rewrite: Rewrite, definition: Definition, code: string): void {
  const { file } = definition.place;
  const end = headerEnd(definition);
  const isAlone = /^\s*(#|$)/.test(textAfter(file, end));
  rewrite.insert(
    file,
    isAlone ? lineEnd(file, end) : end,
    `\n${indent(code, `${indentationAt(definition.whole)}  `)}\n`,
  );
}
