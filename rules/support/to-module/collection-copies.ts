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

export function isCopyingMethod(parent: string, name: string): boolean {
  return headersFor(parent).some((header) => nameOf(header) === name);
}

/** One line for each such method that neither the class nor its mix-ins define. */
export function copyingMethods(klass: Declaration, parent: string): string {
  const lines = headersFor(parent)
    .filter((header) => !redefines(klass, nameOf(header)))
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
  if (name === "dup") return cloneIn(klass);

  // The class's own `dup` and `replace` may do more than copy, or lead back here.
  const copy = redefines(klass, "dup") ? cloneIn(klass) : "dup";
  if (name === "+@") return `(frozen? ? ${copy} : self)`;
  if (name === "-@" || name === "dedup") return `(frozen? ? self : ${copy}.freeze)`;
  return redefines(klass, "replace")
    ? `::${parent}.instance_method(:replace).bind_call(${copy}, ${call})`
    : `${copy}.replace(${call})`;
}

/** Unlike `dup`, it keeps the modules that the object was extended with. */
function cloneIn(klass: Declaration): string {
  return redefines(klass, "clone")
    ? "::Kernel.instance_method(:clone).bind(self).call(freeze: false)"
    : "clone(freeze: false)";
}

/** In the class or in one of its own mix-ins. */
export function redefines(klass: Declaration, name: string): boolean {
  const inherited = klass.superclass?.ancestors ?? [];
  return klass.ancestors
    .filter((ancestor) => !inherited.includes(ancestor))
    .some((ancestor) => (ancestor.ownMethod(name, "instance")?.how ?? "visibility") !== "visibility");
}

function headersFor(parent: string): string[] {
  return [...(KEEP_SUBCLASS[parent] ?? []), ...(CONVERSIONS[parent] ?? [])];
}

function nameOf(header: string): string {
  return header.replace(/\(.*/, "");
}
