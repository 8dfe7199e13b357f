/** The names by which one object stands in for another. */

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** They give the `Method` that their argument names. */
export const METHOD_FINDERS = words("method public_method");
export const NAME_CONVERSIONS = words("to_s to_sym intern");

/** Sorbet's. They give their first argument back. */
export const TYPE_ASSERTIONS = words("T.let T.must T.cast T.unsafe");

/** By the kind of code. */
export const LITERAL_CLASSES: Readonly<Record<string, string | undefined>> = {
  array: "Array",
  hash: "Hash",
  string: "String",
};
