/**
 * Objects that refer to one another, as bytes from which any one can be read without the rest:
 *
 *     header    the numbers of cells, of strings and of the strings' bytes
 *     cells     the root, then a row for each object: its shape, its number of values, and the values
 *     offsets   where each string ends
 *     strings   in UTF-16
 *     shapes    as JSON
 *
 * A value takes one cell of 32 bits, whose lowest bits tell what the others mean.
 */

export const HEADER_CELLS = 3;
export const TAG_BITS = 2;
export const TAG_MASK = 3;
/** The others are a number, the offset of a row, the index of a string, or the index of an outsider. */
export const INTEGER = 0;
export const ROW = 1;
export const STRING = 2;
export const OUTSIDER = 3;

/** These come before the caller's outsiders. */
export const CONSTANTS: readonly unknown[] = [undefined, null, false, true];

/** The first shapes. A row of a `Map` has keys and values in turn, and that of a number or a pattern its text. */
export const ARRAY = 0;
export const SET = 1;
export const MAP = 2;
export const NUMBER = 3;
export const PATTERN = 4;
export const FIRST_RECORD = 5;

/** Any other shape: the index of its class, or -1 for a plain object, and its own keys. */
export type RecordShape = readonly [type: number, keys: readonly string[]];

/** The writer and the reader must be given the same, in the same order. */
export interface Surroundings {
  /** Their instances hold all that they know in ordinary fields. */
  readonly classes: readonly { readonly prototype: object }[];
  /** What is referred to, but not saved. The reader needs each only when it comes to it. */
  readonly outsiders: readonly unknown[];
}
