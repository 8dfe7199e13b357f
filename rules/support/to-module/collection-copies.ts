/**
 * The methods that treat a subclass's instance and an extended plain collection differently, and what evens that out.
 * The test of this file asks Ruby for them.
 */
import type { Declaration } from "mixlint/rule";

/** Headers of the methods whose copy keeps a subclass, but not a module. Set's `|`, `+` and `-` go through `dup`. */
const KEEP_SUBCLASS: Record<string, readonly string[]> = {
  Array: ["dup"],
  Hash: ["dup", "merge(*)", "compact"],
  String: ["dup", "encode(*, **)", "+@", "-@", "dedup"],
  Set: ["dup", "&(other)", "intersection(other)", "^(other)", "flatten"],
};

/** Headers of the conversions that copy a subclass's instance, but return a plain collection itself. */
const CONVERSIONS: Record<string, readonly string[]> = {
  Array: ["to_a"],
  Hash: ["to_h"],
  String: ["to_s", "to_str"],
  Set: ["to_set(*)"],
};

/** Unlike `dup`, it keeps the modules that the object was extended with. */
const CLONE = "clone(freeze: false)";

/** One line for each such method that the class does not define for itself. */
export function copyingMethods(klass: Declaration, parent: string): string {
  const lines = [...(KEEP_SUBCLASS[parent] ?? []), ...(CONVERSIONS[parent] ?? [])]
    .filter((header) => (klass.ownMethod(nameOf(header), "instance")?.how ?? "visibility") === "visibility")
    .map((header) => {
      const body = asInSubclass(klass, parent, nameOf(header), "super").replace(/^\((.*)\)$/, "$1");
      return `def ${header}; ${body}; end`;
    });
  return lines.length > 0 ? ["# These copy as they did for the subclass.", ...lines].join("\n") : "";
}

/** What to write for `call`, which runs the parent's method `name`, to get the result that the subclass got. */
export function asInSubclass(klass: Declaration, parent: string, name: string, call: string): string {
  const isNamed = (header: string): boolean => nameOf(header) === name;
  if (CONVERSIONS[parent]?.some(isNamed)) {
    if (parent === "Set") return `${call}.then { |set| set.equal?(self) ? ::Set.new(set) : set }`;
    return parent === "Hash" ? `{}.replace(${call})` : `::${parent}.new(${call})`;
  }
  if (!KEEP_SUBCLASS[parent]?.some(isNamed)) return call;
  if (name === "dup") return CLONE;

  // The class's own `dup` and `replace` may do more than copy, or lead back here.
  const copy = klass.ownMethod("dup", "instance") ? CLONE : "dup";
  if (name === "+@") return `(frozen? ? ${copy} : self)`;
  if (name === "-@" || name === "dedup") return `(frozen? ? self : ${copy}.freeze)`;
  return klass.ownMethod("replace", "instance")
    ? `::${parent}.instance_method(:replace).bind_call(${copy}, ${call})`
    : `${copy}.replace(${call})`;
}

function nameOf(header: string): string {
  return header.replace(/\(.*/, "");
}
