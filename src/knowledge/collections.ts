/** How Ruby's collections treat an instance of a subclass. The tests ask Ruby. */
import { words } from "./words.js";

export interface Collection {
  /** An empty one that can be extended. */
  readonly empty: string;
  /** Operations that ignore the subclass, and the class that they return. */
  readonly leaks: { readonly operations: readonly string[]; readonly result: string };
  /** Headers of the methods whose copy keeps a subclass, but not a module. Set's `|`, `+` and `-` go through `dup`. */
  readonly keeping: readonly string[];
  /** Headers of the conversions that copy a subclass's instance, but return a plain collection itself. */
  readonly converting: readonly string[];
  /** Its `new` fills it through these, before `extend` could override them. */
  readonly fillers?: readonly string[];
  readonly caveat?: string;
}

export const COLLECTIONS: ReadonlyMap<string, Collection> = new Map(
  Object.entries({
    Array: {
      empty: "[]",
      leaks: { operations: ["select", "+", "reverse", "uniq"], result: "Array" },
      keeping: ["dup"],
      converting: ["to_a"],
    },
    Hash: {
      empty: "{}",
      leaks: { operations: ["select", "transform_values", "invert", "to_h"], result: "Hash" },
      keeping: ["dup", "merge(*)", "compact"],
      converting: ["to_h"],
    },
    String: {
      empty: '(+"")',
      leaks: { operations: ["upcase", "+", "b", "to_s"], result: "String" },
      keeping: ["dup", "encode(*, **)", "+@", "-@", "dedup"],
      converting: ["to_s", "to_str"],
      caveat: "Freeze one before it becomes a Hash key or joins a Set, or a plain copy is stored.",
    },
    Set: {
      empty: "Set.new",
      leaks: { operations: ["select", "map", "reject", "sort"], result: "Array" },
      keeping: ["dup", "&(other)", "intersection(other)", "^(other)", "flatten"],
      converting: ["to_set(*)"],
      fillers: ["add", "merge"],
      caveat: "The subsets from classify and divide are then plain Sets.",
    },
  }),
);

export function nameInHeader(header: string): string {
  return header.replace(/\(.*/, "");
}

/** Calls that ask for an object's very class. */
export const EXACT_CLASS_TESTS = words("instance_of? be_an_instance_of be_instance_of assert_instance_of");
export const COMPARISONS = words("== != eql? equal?");
