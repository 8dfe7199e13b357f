/**
 * Says once how a value is both written to cells and read back. Every value takes one cell: itself, or the offset
 * of its row. So any part can be read without the rest. A codec remembers its objects, and serves one snapshot.
 */
import type { Cells, CellWriter } from "./cells.js";

export interface Codec<Value> {
  write(value: Value, out: CellWriter): number;
  read(cell: number, from: Cells): Value;
}

/** A function, so that codecs can refer to one another. */
export type Fields<Value> = () => { readonly [Key in keyof Value]-?: Codec<Value[Key]> };
type SomeFields<Value> = () => { readonly [Key in keyof Value]?: Codec<Value[Key]> };
type Layout = (readonly [key: string, codec: Codec<unknown>])[];
type Bag = Record<string, unknown>;

const ABSENT = -1;
const EMPTY = 0;

export const integer: Codec<number> = { write: (value) => value, read: (cell) => cell };
export const flag: Codec<boolean> = { write: (value) => (value ? 1 : 0), read: (cell) => cell === 1 };

export function text<Text extends string = string>(): Codec<Text> {
  return { write: (value, out) => out.intern(value), read: (cell, { strings }) => strings[cell] as Text };
}

/** For what is not stored, but made afresh. */
export function fresh<Value>(make: () => Value): Codec<Value> {
  return { write: () => EMPTY, read: make };
}

export function optional<Value>(codec: Codec<Value>): Codec<Value | undefined> {
  return {
    write: (value, out) => (value === undefined ? ABSENT : codec.write(value, out)),
    read: (cell, from) => (cell === ABSENT ? undefined : codec.read(cell, from)),
  };
}

/** Stores a value as another. */
export function converted<Value, Stored>(
  codec: Codec<Stored>,
  toStored: (value: Value) => Stored,
  fromStored: (stored: Stored) => Value,
): Codec<Value> {
  return {
    write: (value, out) => codec.write(toStored(value), out),
    read: (cell, from) => fromStored(codec.read(cell, from)),
  };
}

/** The value is read when the function is first called. */
export function deferred<Value>(codec: Codec<Value>): Codec<() => Value> {
  return {
    write: (get, out) => codec.write(get(), out),
    read(cell, from): () => Value {
      let known: { value: Value } | undefined;
      return () => {
        known ??= { value: codec.read(cell, from) };
        return known.value;
      };
    },
  };
}

export function list<Item>(item: Codec<Item>): Codec<Item[]> {
  return {
    write(items, out): number {
      if (items.length === 0) return EMPTY;
      const row = out.allocate(items.length + 1);
      out.set(row, items.length);
      for (let index = 0; index < items.length; index++)
        out.set(row + 1 + index, item.write(items[index] as Item, out));
      return row;
    },
    read(row, from): Item[] {
      const items: Item[] = [];
      const end = row + (from.cells[row] as number);
      for (let at = row + 1; at <= end; at++) items.push(item.read(from.cells[at] as number, from));
      return items;
    },
  };
}

export function set<Item>(item: Codec<Item>): Codec<Set<Item>> {
  const items = list(item);
  return {
    write: (value, out) => (value.size === 0 ? EMPTY : items.write([...value], out)),
    read: (row, from) => new Set(items.read(row, from)),
  };
}

export function map<Key, Value>(key: Codec<Key>, value: Codec<Value>): Codec<Map<Key, Value>> {
  return {
    write(entries, out): number {
      if (entries.size === 0) return EMPTY;
      const row = out.allocate(entries.size * 2 + 1);
      let at = row;
      out.set(at, entries.size);
      entries.forEach((each, name) => {
        out.set(++at, key.write(name, out));
        out.set(++at, value.write(each, out));
      });
      return row;
    },
    read(row, from): Map<Key, Value> {
      const { cells } = from;
      const entries = new Map<Key, Value>();
      const end = row + (cells[row] as number) * 2;
      for (let at = row + 1; at < end; at += 2) {
        entries.set(key.read(cells[at] as number, from), value.read(cells[at + 1] as number, from));
      }
      return entries;
    },
  };
}

/** One of several kinds. `indexOf` tells which. */
export function choice<Value>(indexOf: (value: Value) => number, kinds: () => readonly Codec<Value>[]): Codec<Value> {
  let codecs: readonly Codec<Value>[] | undefined;
  const kindAt = (index: number): Codec<Value> => {
    codecs ??= kinds();
    return codecs[index] as Codec<Value>;
  };
  return {
    write(value, out): number {
      const row = out.allocate(2);
      const index = indexOf(value);
      out.set(row, index);
      out.set(row + 1, kindAt(index).write(value, out));
      return row;
    },
    read: (row, from) => kindAt(from.cells[row] as number).read(from.cells[row + 1] as number, from),
  };
}

/** A codec whose row has a known size, so that it can be given a place before it is written. */
interface RowCodec<Value> extends Codec<Value> {
  size(): number;
  fill(value: Value, row: number, out: CellWriter): void;
}

function rowCodec<Value>(layout: () => Layout, read: Codec<Value>["read"]): RowCodec<Value> {
  const fill = (value: Value, row: number, out: CellWriter): void => {
    const fields = layout();
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index] as Layout[number];
      out.set(row + index, field[1].write((value as Bag)[field[0]], out));
    }
  };
  const write = (value: Value, out: CellWriter): number => {
    const row = out.allocate(layout().length);
    fill(value, row, out);
    return row;
  };
  return { size: () => layout().length, fill, write, read };
}

function layoutOf(fields: () => object): () => Layout {
  let layout: Layout | undefined;
  return () => {
    layout ??= Object.entries(fields());
    return layout;
  };
}

/** A plain object, read whole. */
export function record<Value>(fields: Fields<Value>): RowCodec<Value> {
  const layout = layoutOf(fields);
  return rowCodec(layout, (row, from) => {
    const value: Bag = {};
    let at = row;
    for (const [key, codec] of layout()) value[key] = codec.read(from.cells[at++] as number, from);
    return value as Value;
  });
}

/** Corrects a record as it is read. */
export function amended<Value>(codec: RowCodec<Value>, amend: (value: Value) => Value): RowCodec<Value> {
  return { ...codec, read: (row, from) => amend(codec.read(row, from)) };
}

const ROW = Symbol("row");

/** An instance of a class, made without its constructor. Each field is read on first use. */
export function instance<Value extends object>(base: object, fields: SomeFields<Value>): RowCodec<Value> {
  const layout = layoutOf(fields);
  let prototype: object | undefined;
  const codec = rowCodec<Value>(layout, (row, from) => {
    prototype ??= lazyPrototype(base, layout(), from);
    const value = Object.create(prototype);
    value[ROW] = row;
    return value;
  });

  // Types cannot tell a field from a getter, so they cannot say that one was forgotten.
  let isChecked = false;
  const checked = (value: Value): Value => {
    const lost = isChecked ? undefined : Object.keys(value).find((key) => !(key in fields()));
    if (lost) throw new Error(`a snapshot would lose the field ${lost}`);
    isChecked = true;
    return value;
  };
  return {
    ...codec,
    fill: (value, row, out) => codec.fill(checked(value), row, out),
    write: (value, out) => codec.write(checked(value), out),
  };
}

function lazyPrototype(base: object, layout: Layout, from: Cells): object {
  const prototype = Object.create(base);
  for (const [index, [key, codec]] of layout.entries()) {
    const settle = (self: object, value: unknown): unknown => {
      Object.defineProperty(self, key, { value, writable: true, enumerable: true, configurable: true });
      return value;
    };
    Object.defineProperty(prototype, key, {
      get(this: { [ROW]: number }): unknown {
        return settle(this, codec.read(from.cells[this[ROW] + index] as number, from));
      },
      set(this: object, value: unknown): void {
        settle(this, value);
      },
    });
  }
  return prototype;
}

/** An object that keeps its identity, and may be part of a cycle. */
export function shared<Value extends object>(codec: RowCodec<Value>): Codec<Value> {
  const rows = new Map<Value, number>();
  const values = new Map<number, Value>();
  const unfilled: Value[] = [];
  const fillRows = (out: CellWriter): boolean => {
    const hasWork = unfilled.length > 0;
    for (let value = unfilled.pop(); value; value = unfilled.pop()) codec.fill(value, rows.get(value) as number, out);
    return hasWork;
  };
  return {
    write(value, out): number {
      let row = rows.get(value);
      if (row !== undefined) return row;
      if (rows.size === 0) out.defer(() => fillRows(out));
      row = out.allocate(codec.size());
      rows.set(value, row);
      unfilled.push(value);
      return row;
    },
    read(row, from): Value {
      const value = values.get(row) ?? codec.read(row, from);
      values.set(row, value);
      return value;
    },
  };
}
