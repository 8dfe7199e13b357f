import {
  asCollectionChild,
  asCollectionMixin,
  type CollectionChild,
  defineRule,
  exemption,
  notOwned,
  ownerOf,
  whyKnownByClass,
} from "mixlint/rule";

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
      "A child that is relied on as a class: it is passed, stored, serialised or tested for its very class, or has " +
        "a mix-in, macro or subclass that needs one. The config's `inertMacros` names those that do not " +
        "(`allowClassAsValue`).",
      "A class that seems only to reopen a gem's, whose source is out of sight.",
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

      const child = notOwned(klass) ? undefined : asCollectionChild(klass, graph);
      if (!child) {
        const parent = klass.superclass?.name ?? "unknown";
        spare(klass, notOwned(klass) ?? { message: `its parent is ${parent}, not a core collection` });
        continue;
      }

      const owner = ownerOf(klass, graph);
      const need = options.allowClassAsValue ? whyKnownByClass(child, graph, settings) : undefined;
      const reason = owner.verdict === "own" ? need : owner.evidence;
      if (reason) {
        spare(klass, reason);
        continue;
      }
      report({
        subject: klass,
        place: child.definition.place,
        message: `${klass.name} inherits from ${child.parent}, whose methods do not keep to the subclass${describeLeak(child)}.`,
        ...asCollectionMixin(child, settings),
      });
    }
  },
});

/** Names operations that the class has not mended for itself, if it is known which those are. */
function describeLeak({ klass, collection: { leaks } }: CollectionChild): string {
  const leaking = leaks.operations.filter((name) => !klass.ownMethod(name, "instance")).slice(0, 2);
  if (leaking.length < 2 || klass.unknownMethods.length > 0) return "";
  return `: ${leaking.join(" and ")} return a plain ${leaks.result}`;
}
