import {
  ARRAY,
  CONSTANTS,
  FIRST_RECORD,
  HEADER_CELLS,
  INTEGER,
  MAP,
  NUMBER,
  PATTERN,
  type RecordShape,
  ROW,
  SET,
  STRING,
  type Surroundings,
  TAG_BITS,
  TAG_MASK,
} from "./layout.js";

type Fields = Record<string | symbol, unknown>;

interface Shape {
  readonly prototype: object | undefined;
  readonly keys: readonly string[];
  readonly columns: ReadonlyMap<string | symbol, number>;
}

/**
 * Gives back what `writeHeap` saved. An instance of a class is a proxy that reads each field on first use, so only what
 * is looked at costs anything. `amend` is shown each plain object as it is made.
 */
export class HeapReader {
  readonly #cells: Int32Array;
  readonly #offsets: Int32Array;
  readonly #text: Buffer;
  readonly #shapes: readonly Shape[];
  readonly #outsiders: readonly unknown[];
  readonly #strings = new Map<number, string>();
  readonly #objects = new Map<number, unknown>();

  /** The bytes must be sound, and start at a multiple of four. */
  constructor(
    bytes: Buffer,
    { classes, outsiders }: Surroundings,
    private readonly amend: (object: Fields) => void = () => {},
  ) {
    const integers = (first: number, count: number) =>
      new Int32Array(bytes.buffer, bytes.byteOffset + first * 4, count);
    const [cellCount = 0, stringCount = 0, textSize = 0] = integers(0, HEADER_CELLS);
    this.#cells = integers(HEADER_CELLS, cellCount);
    this.#offsets = integers(HEADER_CELLS + cellCount, stringCount);
    this.#text = bytes.subarray((HEADER_CELLS + cellCount + stringCount) * 4);
    this.#outsiders = outsiders;
    this.#shapes = (JSON.parse(this.#text.toString("utf8", textSize)) as RecordShape[]).map(([type, keys]) => ({
      prototype: classes[type]?.prototype,
      keys,
      columns: new Map(keys.map((key, column) => [key, column])),
    }));
  }

  get root(): unknown {
    return this.valueAt(0);
  }

  valueAt(offset: number): unknown {
    const cell = this.#cells[offset] as number;
    const payload = cell >> TAG_BITS;
    switch (cell & TAG_MASK) {
      case INTEGER:
        return payload;
      case ROW:
        return this.#objects.get(payload) ?? this.#make(payload);
      case STRING:
        return this.#strings.get(payload) ?? this.#decode(payload);
      default:
        return payload < CONSTANTS.length ? CONSTANTS[payload] : this.#outsiders[payload - CONSTANTS.length];
    }
  }

  #decode(index: number): string {
    const string = this.#text.toString("utf16le", this.#offsets[index - 1] ?? 0, this.#offsets[index]);
    this.#strings.set(index, string);
    return string;
  }

  /** Each object is known before it is filled, since it may be part of a cycle. */
  #make(row: number): unknown {
    const kind = this.#cells[row] as number;
    const first = row + 2;
    const end = first + (this.#cells[row + 1] as number);
    if (kind === NUMBER) return Number(this.valueAt(first));
    if (kind === PATTERN) return new RegExp(this.valueAt(first) as string, this.valueAt(first + 1) as string);
    if (kind === ARRAY) {
      const array = this.#keep(row, [] as unknown[]);
      for (let at = first; at < end; at++) array.push(this.valueAt(at));
      return array;
    }
    if (kind === SET) {
      const set = this.#keep(row, new Set());
      for (let at = first; at < end; at++) set.add(this.valueAt(at));
      return set;
    }
    if (kind === MAP) {
      const map = this.#keep(row, new Map());
      for (let at = first; at < end; at += 2) map.set(this.valueAt(at), this.valueAt(at + 1));
      return map;
    }

    const shape = this.#shapes[kind - FIRST_RECORD] as Shape;
    if (shape.prototype)
      return this.#keep(row, new Proxy(Object.create(shape.prototype), new Lazy(this, shape, first)));
    const object = this.#keep(row, {} as Fields);
    for (let at = first; at < end; at++) object[shape.keys[at - first] as string] = this.valueAt(at);
    this.amend(object);
    return object;
  }

  #keep<Value>(row: number, value: Value): Value {
    this.#objects.set(row, value);
    return value;
  }
}

/** A field is read straight from its cell. To change one, or to list them, the target is first given them all. */
class Lazy implements ProxyHandler<Fields> {
  #isWhole = false;

  constructor(
    private readonly heap: HeapReader,
    private readonly shape: Shape,
    private readonly first: number,
  ) {}

  get(target: Fields, key: string | symbol, receiver: unknown): unknown {
    const column = this.#isWhole ? undefined : this.shape.columns.get(key);
    return column === undefined ? Reflect.get(target, key, receiver) : this.heap.valueAt(this.first + column);
  }

  has(target: Fields, key: string | symbol): boolean {
    return key in target || (!this.#isWhole && this.shape.columns.has(key));
  }

  set(target: Fields, key: string | symbol, value: unknown, receiver: unknown): boolean {
    return Reflect.set(this.#whole(target), key, value, receiver);
  }

  ownKeys(target: Fields): (string | symbol)[] {
    return Reflect.ownKeys(this.#whole(target));
  }

  getOwnPropertyDescriptor(target: Fields, key: string | symbol): PropertyDescriptor | undefined {
    return Reflect.getOwnPropertyDescriptor(this.#whole(target), key);
  }

  #whole(target: Fields): Fields {
    if (this.#isWhole) return target;
    for (const [column, key] of this.shape.keys.entries()) target[key] = this.heap.valueAt(this.first + column);
    this.#isWhole = true;
    return target;
  }
}
