import {
  ARRAY,
  CONSTANTS,
  FIRST_RECORD,
  INTEGER,
  MAP,
  NUMBER,
  OUTSIDER,
  PATTERN,
  type RecordShape,
  ROW,
  SET,
  STRING,
  type Surroundings,
  TAG_BITS,
} from "./layout.js";

/** It met a function, or an instance of a class that it was not given. */
export class UnsavableError extends Error {}

/** Saves all that `root` reaches, and gives the bytes in pieces. */
export function writeHeap(root: object, surroundings: Surroundings): Uint8Array[] {
  return new HeapWriter(surroundings).write(root);
}

/** Objects with the same class and keys reach the same node. */
interface ShapeNode {
  readonly next: Map<string, ShapeNode>;
  shape?: number;
}

class HeapWriter {
  #cells = new Int32Array(1 << 16);
  #length = 1;
  /** The cell that stands for each object or outsider. */
  readonly #known = new Map<unknown, number>();
  readonly #strings = new Map<string, number>();
  readonly #types = new Map<object, { type: number; node: ShapeNode }>();
  readonly #shapes: RecordShape[] = [];
  /** Rows that have their place but not yet their values. A long chain of objects so needs no deep stack. */
  readonly #unfilled: [row: number, values: readonly unknown[]][] = [];

  constructor({ classes, outsiders }: Surroundings) {
    for (const [index, value] of [...CONSTANTS, ...outsiders].entries()) {
      if (!this.#known.has(value)) this.#known.set(value, cell(index, OUTSIDER));
    }
    for (const [index, { prototype }] of [Object, ...classes].entries()) {
      this.#types.set(prototype, { type: index - 1, node: { next: new Map() } });
    }
  }

  write(root: object): Uint8Array[] {
    const rootCell = this.#cellOf(root);
    this.#cells[0] = rootCell;
    for (let next = this.#unfilled.pop(); next; next = this.#unfilled.pop()) {
      const [row, values] = next;
      for (let index = 0; index < values.length; index++) {
        const value = this.#cellOf(values[index]);
        this.#cells[row + 2 + index] = value;
      }
    }

    let end = 0;
    const offsets = Int32Array.from(this.#strings.keys(), ({ length }) => {
      end += length * 2;
      return end;
    });
    const text = Buffer.from([...this.#strings.keys()].join(""), "utf16le");
    const numbers = [Int32Array.of(this.#length, offsets.length, end), this.#cells.subarray(0, this.#length), offsets];
    const pieces = numbers.map(({ buffer, byteLength }) => new Uint8Array(buffer, 0, byteLength));
    return [...pieces, text, Buffer.from(JSON.stringify(this.#shapes))];
  }

  #cellOf(value: unknown): number {
    if (typeof value === "string") {
      const index = this.#strings.get(value) ?? this.#strings.set(value, this.#strings.size).size - 1;
      return cell(index, STRING);
    }
    if (typeof value !== "number") return this.#known.get(value) ?? this.#place(value);
    const fits = Object.is(cell(value, INTEGER) >> TAG_BITS, value);
    return fits ? cell(value, INTEGER) : this.#row(NUMBER, [String(value)]);
  }

  #place(value: unknown): number {
    let row: number;
    if (Array.isArray(value)) row = this.#row(ARRAY, value);
    else if (value instanceof Set) row = this.#row(SET, [...value]);
    else if (value instanceof Map) row = this.#row(MAP, keysAndValues(value));
    else if (value instanceof RegExp) row = this.#row(PATTERN, [value.source, value.flags]);
    else row = this.#row(this.#shapeOf(value as object), Object.values(value as object));
    this.#known.set(value, row);
    return row;
  }

  #shapeOf(object: object): number {
    const kind = this.#types.get(Object.getPrototypeOf(object));
    if (!kind) throw new UnsavableError(`cannot save the ${object.constructor?.name} ${String(object).slice(0, 80)}`);
    const keys = Object.keys(object);
    let { node } = kind;
    for (const key of keys) {
      if (!node.next.has(key)) node.next.set(key, { next: new Map() });
      node = node.next.get(key) as ShapeNode;
    }
    node.shape ??= FIRST_RECORD + this.#shapes.push([kind.type, keys]) - 1;
    return node.shape;
  }

  #row(shape: number, values: readonly unknown[]): number {
    const row = this.#length;
    this.#length += 2 + values.length;
    if (this.#length > this.#cells.length) {
      const smaller = this.#cells;
      this.#cells = new Int32Array(this.#length * 4);
      this.#cells.set(smaller);
    }
    this.#cells[row] = shape;
    this.#cells[row + 1] = values.length;
    if (values.length > 0) this.#unfilled.push([row, values]);
    return cell(row, ROW);
  }
}

function cell(payload: number, tag: number): number {
  return (payload << TAG_BITS) | tag;
}

function keysAndValues(map: ReadonlyMap<unknown, unknown>): unknown[] {
  const values: unknown[] = [];
  map.forEach((value, key) => {
    values.push(key, value);
  });
  return values;
}
