import { type Declaration, type Definition, defineRule, type Evidence, type Graph } from "mixlint/rule";
import { exemption } from "./support/class-needs.js";
import { notOwned, ownDefinitions, ownUses } from "./support/own-code.js";
import { REOPENING_DOC, servesOnlyAGem } from "./support/reopening.js";
import { textIn } from "./support/source-text.js";
import { classSideNeedsClass } from "./support/to-module/collection-class-side.js";
import { goesByItsClass } from "./support/to-module/collection-hazards.js";
import { suggestCollectionMixin } from "./support/to-module/collection-mixin.js";

/** Operations that ignore the subclass, and the class that they return. */
const COLLECTIONS = new Map([
  ["Array", { operations: ["select", "+", "reverse", "uniq"], result: "Array" }],
  ["Hash", { operations: ["select", "transform_values", "invert", "to_h"], result: "Hash" }],
  ["String", { operations: ["upcase", "+", "b", "to_s"], result: "String" }],
  ["Set", { operations: ["select", "map", "reject", "sort"], result: "Array" }],
]);

export default defineRule({
  id: "core-subclass",
  summary: "A child of Array, Hash, String or Set can be a module that extends one.",
  docs: {
    why:
      "Ruby's collections build their results without regard for subclasses, and mostly do not call methods that " +
      "a subclass overrides. So the child's type and its rules are lost after the first `select` or `+`. " +
      "Extending a plain collection with a module adds the same methods, and promises nothing more. " +
      "A few methods do tell the two apart: `dup` and `Hash#merge` drop such a module, and `to_a` or `to_h` returns " +
      "the collection itself, not a copy. The suggestion redefines each of them.",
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
      "A child whose class is passed or stored, or which is made a parent as the program runs, since a module could not stand in.",
      "A child that code knows by its class: through `instance_of?`, a `visit_Name` method, a hook such as `inherited`, `encode_with` or " +
        "`marshal_load`, `class_attribute`, or `self.class` in a mix-in (`allowClassAsValue`).",
      "A child whose own subclasses rely on its class methods or on `self.class` (`allowClassAsValue`).",
      "A child with a mix-in or macro that may need a class: `Singleton`, a gem's, or one of the project's that calls " +
        "`new`, `superclass` or the like. The config's `inertMacros` names those that do not (`allowClassAsValue`).",
      "A child that builds on its parent as a class: it aliases or wraps a class method such as `[]`, lists its " +
        "inherited methods, or aliases or hides them by computed name (`allowClassAsValue`).",
      "A child with copying that a module could not repeat: `initialize_dup`, `initialize_clone`, or a mix-in that " +
        "wraps `dup`, `merge` or the like (`allowClassAsValue`).",
      REOPENING_DOC,
    ],
    whenToIgnore:
      "Code outside the project goes by an object's `class`, or the child is saved as YAML under its own name.",
  },

  options: {
    allowClassAsValue: exemption(
      "Spare a child whose class is passed, stored or otherwise relied on, or made a parent as the program runs.",
    ),
  },

  check({ graph, declarations, options, settings, report, spare }) {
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
      const reason =
        servesOnlyAGem(klass) ??
        (options.allowClassAsValue
          ? (isUsedAsValue(klass) ?? classSideNeedsClass(klass, settings) ?? goesByItsClass(klass, graph))
          : undefined);
      if (reason) {
        spare(klass, reason);
        continue;
      }
      const { definition, parent } = child;
      report({
        subject: klass,
        place: definition.place,
        message: `${klass.name} inherits from ${parent}, whose methods do not keep to the subclass${describeLeak(klass, parent)}.`,
        suggest: () => suggestCollectionMixin(klass, definition, parent),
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

function isUsedAsValue(klass: Declaration): Evidence | undefined {
  const stored = ownUses(klass).find(({ kind, through }) => kind === "escaped" && through === "constant");
  if (stored) return { message: "the class itself is passed or stored", place: stored.place };

  // A Set's iterator also visits what is added on the way.
  const family = new Set([klass]);
  for (const member of family) {
    const use = ownUses(member).find(
      ({ kind, inMethod, place }) => kind === "subclassed" && inMethod && !place.file.isTest,
    );
    if (use) return { message: `${member.name} is subclassed as the program runs`, place: use.place };
    for (const child of member.subclasses) family.add(child);
  }
  return undefined;
}

/** Names operations that the class has not mended for itself, if it is known which those are. */
function describeLeak(klass: Declaration, parent: string): string {
  const { operations = [], result } = COLLECTIONS.get(parent) ?? {};
  const leaking = operations.filter((name) => !klass.ownMethod(name, "instance")).slice(0, 2);
  if (leaking.length < 2 || klass.unknownMethods.length > 0) return "";
  return `: ${leaking.join(" and ")} return a plain ${result}`;
}
