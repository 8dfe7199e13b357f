import { type Declaration, type Definition, defineRule, type Graph, type Suggestion } from "mixlint/rule";
import { exampleCall, isLocalName } from "./support/example-call.js";
import { isPublic, notOwned, ownDefinitions, ownMethods } from "./support/own-code.js";
import { indent, indentationAt, lineEnd, textIn, underscore } from "./support/source-text.js";
import { changeKeyword } from "./support/to-module/keyword.js";
import { headerEnd } from "./support/to-module/members.js";
import { Rewrite } from "./support/to-module/rewrite.js";
import { sketchDefinitions } from "./support/to-module/sketch.js";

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
        message: `${klass.name} inherits from ${parent}, so its own methods get lost: ${COLLECTIONS.get(parent)?.leak}.`,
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
  const rewrite = new Rewrite();
  changeKeyword(rewrite, klass);

  const variable = isLocalName(underscore(klass.shortName)) ? underscore(klass.shortName) : "collection";
  const initialize = klass.ownMethod("initialize", "instance");
  const needsBuilder =
    (initialize || klass.uses.some((use) => use.kind === "new" && use.through !== "constant")) &&
    !klass.ownMethod("new", "singleton");
  if (needsBuilder) addBuilder(rewrite, definition, parent, variable);

  const made = needsBuilder
    ? exampleCall(klass.name, "new", initialize?.body?.parameters)
    : `${COLLECTIONS.get(parent)?.empty}.extend(${klass.name})`;
  const method = ownMethods(klass, "instance").find((each) => isPublic(each) && !each.name.endsWith("="));
  const call = method ? `\n${exampleCall(variable, method.name, method.body?.parameters)}` : "";
  return {
    summary: `Make it a module, and extend a plain ${parent} with it.`,
    code: `${sketchDefinitions(klass, rewrite.edits())}\n\n${variable} = ${made}${call}`,
  };
}

/** `extend` runs no `initialize`, so the module gets a `new` that does. */
function addBuilder(rewrite: Rewrite, definition: Definition, parent: string, variable: string): void {
  const { file } = definition.place;
  const builder = `def self.new(...)
  ${variable} = ::${parent}.allocate.extend(self)
  ${variable}.send(:initialize, ...)
  ${variable}
end`;
  const end = headerEnd(definition);
  const isAlone = /^\s*(#|$)/.test(file.text.slice(end, lineEnd(file, end)));
  const code = `\n${indent(builder, `${indentationAt(definition.whole)}  `)}\n`;
  rewrite.insert(file, isAlone ? lineEnd(file, end) : end, code);
}
