/**
 * A pack is one cache file, which holds the facts of many source files and never changes once written:
 *
 *     header    the number of entries, the length of the names, and the CRC-32 of the next two
 *     table     for each part, and within that for each entry, where it ends and its CRC-32
 *     names     for each entry a line with its key, and one with its mentions
 *     parts     in the order of the table
 *
 * Every number takes 32 bits.
 */
import { closeSync, constants, fstatSync } from "node:fs";
import { crc32 } from "node:zlib";
import { FACT_PARTS } from "./encoded-facts.js";
import { borrowRange, openToRead, readRange } from "./read-file.js";

export const PARTS = [...FACT_PARTS, "source"] as const;
export type Part = (typeof PARTS)[number];
export type PackParts = Readonly<Record<Part, Uint8Array>>;

export interface PackItem extends PackParts {
  readonly key: string;
  readonly mentions: string;
}

/** Whoever wants one of these wants most entries', so they are read together. */
const READ_TOGETHER: ReadonlySet<Part> = new Set(["words", "outline", "members"]);
const HEADER_SIZE = 12;
const SLOT_SIZE = 8;

/** In pieces, since joining them would cost more than writing them. */
export function encodePack(items: readonly PackItem[]): Uint8Array[] {
  const parts = PARTS.flatMap((part) => items.map((item) => item[part]));
  const table = Buffer.alloc(parts.length * SLOT_SIZE);
  let end = 0;
  for (const [slot, bytes] of parts.entries()) {
    end += bytes.length;
    table.writeUInt32LE(end, slot * SLOT_SIZE);
    table.writeUInt32LE(crc32(bytes), slot * SLOT_SIZE + 4);
  }
  const names = Buffer.from(items.map(({ key, mentions }) => `${key}\n${mentions}`).join("\n"));
  const header = Buffer.alloc(HEADER_SIZE);
  header.writeUInt32LE(items.length, 0);
  header.writeUInt32LE(names.length, 4);
  header.writeUInt32LE(crc32(names, crc32(table)), 8);
  return [header, table, names, ...parts];
}

export class Pack {
  readonly count: number;
  readonly #table: Buffer;
  readonly #names: string[];
  readonly #partsStart: number;
  readonly #columns = new Map<Part, Buffer>();
  /** While it is open, another run may remove the file and do no harm. */
  #descriptor: number | undefined;

  /** Throws for a pack that is damaged. */
  constructor(readonly path: string) {
    const descriptor = openToRead(path, constants.O_NOFOLLOW);
    this.#descriptor = descriptor;
    try {
      const { size } = fstatSync(descriptor);
      const header = readRange(descriptor, 0, HEADER_SIZE);
      this.count = header.readUInt32LE(0);
      const tableSize = this.count * PARTS.length * SLOT_SIZE;
      this.#partsStart = HEADER_SIZE + tableSize + header.readUInt32LE(4);
      if (this.#partsStart > size) throw this.#damaged();
      const index = borrowRange(descriptor, HEADER_SIZE, this.#partsStart - HEADER_SIZE);
      if (crc32(index) !== header.readUInt32LE(8)) throw this.#damaged();
      this.#table = Buffer.from(index.subarray(0, tableSize));
      this.#names = index.toString("utf8", tableSize).split("\n");
      if (this.#startOf(this.count * PARTS.length) !== size) throw this.#damaged();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  keyOf(entry: number): string {
    return this.#names[entry * 2] ?? "";
  }

  mentionsOf(entry: number): string {
    return this.#names[entry * 2 + 1] ?? "";
  }

  /** That of all its entries' parts. */
  get size(): number {
    return this.#startOf(this.count * PARTS.length) - this.#partsStart;
  }

  sizeOf(entry: number): number {
    const slots = PARTS.map((_, column) => column * this.count + entry);
    return slots.reduce((sum, slot) => sum + this.#startOf(slot + 1) - this.#startOf(slot), 0);
  }

  /** Throws for a part that is damaged, or whose pack is gone. */
  read(entry: number, part: Part): Buffer {
    const first = PARTS.indexOf(part) * this.count;
    const slot = first + entry;
    let bytes: Buffer;
    if (READ_TOGETHER.has(part)) {
      const column = this.#columns.get(part) ?? this.#readSlots(first, first + this.count);
      this.#columns.set(part, column);
      const start = this.#startOf(first);
      bytes = column.subarray(this.#startOf(slot) - start, this.#startOf(slot + 1) - start);
    } else bytes = this.#readSlots(slot, slot + 1);
    if (crc32(bytes) !== this.#table.readUInt32LE(slot * SLOT_SIZE + 4)) throw this.#damaged();
    return bytes;
  }

  #readSlots(first: number, next: number): Buffer {
    const start = this.#startOf(first);
    const size = this.#startOf(next) - start;
    const descriptor = this.#descriptor ?? openToRead(this.path, constants.O_NOFOLLOW);
    try {
      const bytes = readRange(descriptor, start, size);
      if (bytes.length < size) throw this.#damaged();
      return bytes;
    } finally {
      if (descriptor !== this.#descriptor) closeSync(descriptor);
    }
  }

  /** It can still be read, for as long as the file is there. */
  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #startOf(slot: number): number {
    return this.#partsStart + (slot === 0 ? 0 : this.#table.readUInt32LE((slot - 1) * SLOT_SIZE));
  }

  #damaged(): Error {
    return new Error(`${this.path} is damaged`);
  }
}
