/**
 * A pack is one cache file, which holds the facts of many source files and never changes once written:
 *
 *     header   the index's length and its CRC-32, each in 32 bits
 *     index    JSON: a row for each entry, read on every run
 *     parts    each entry's outline, detail and source, read one at a time against a CRC-32 of its own
 */
import { constants } from "node:fs";
import { crc32 } from "node:zlib";
import { readRange, withOpenFile, withRegularFile } from "./read-file.js";

const HEADER_SIZE = 8;

export const PARTS = ["outline", "detail", "source"] as const;
export type Part = (typeof PARTS)[number];
export type PackParts = Readonly<Record<Part, Uint8Array>>;

/** After the mentions come a size and a checksum for each part. */
type IndexRow = [key: string, mentions: string, ...sizesAndChecksums: number[]];
const FIRST_SIZE = 2;

export interface PackItem extends PackParts {
  readonly key: string;
  readonly mentions: string;
}

export class PackEntry {
  readonly key: string;
  readonly mentions: string;
  /** Of all its parts. */
  readonly size: number;
  readonly #row: IndexRow;
  readonly #start: number;

  constructor(
    readonly packPath: string,
    row: IndexRow,
    start: number,
  ) {
    this.key = row[0];
    this.mentions = row[1];
    this.#row = row;
    this.#start = start;
    this.size = this.#sizeBefore(PARTS.length);
  }

  /** Throws for a part that is damaged, or whose pack is gone. */
  read(part: Part): Buffer {
    const index = PARTS.indexOf(part);
    const [size, checksum] = this.#row.slice(FIRST_SIZE + index * 2) as [number, number];
    const start = this.#start + this.#sizeBefore(index);
    const bytes = withOpenFile(this.packPath, (descriptor) => readRange(descriptor, start, size), constants.O_NOFOLLOW);
    if (bytes.length !== size || crc32(bytes) !== checksum) throw damaged(this.packPath);
    return bytes;
  }

  #sizeBefore(partIndex: number): number {
    let size = 0;
    for (let index = 0; index < partIndex; index++) size += this.#row[FIRST_SIZE + index * 2] as number;
    return size;
  }
}

export function encodePack(items: readonly PackItem[]): Buffer {
  const rows = items.map(
    (item): IndexRow => [item.key, item.mentions, ...PARTS.flatMap((part) => [item[part].length, crc32(item[part])])],
  );
  const index = Buffer.from(JSON.stringify(rows));
  const header = Buffer.alloc(HEADER_SIZE);
  header.writeUInt32LE(index.length, 0);
  header.writeUInt32LE(crc32(index), 4);
  return Buffer.concat([header, index, ...items.flatMap((item) => PARTS.map((part) => item[part]))]);
}

/** Throws for a pack that is damaged. */
export function readEntries(packPath: string): PackEntry[] {
  return withRegularFile(packPath, (descriptor, size) => entriesIn(descriptor, size, packPath), constants.O_NOFOLLOW);
}

function entriesIn(descriptor: number, fileSize: number, packPath: string): PackEntry[] {
  const header = readRange(descriptor, 0, HEADER_SIZE);
  const indexSize = header.readUInt32LE(0);
  if (indexSize > fileSize) throw damaged(packPath);
  const index = readRange(descriptor, HEADER_SIZE, indexSize);
  if (crc32(index) !== header.readUInt32LE(4)) throw damaged(packPath);

  let start = HEADER_SIZE + indexSize;
  const entries = (JSON.parse(index.toString()) as IndexRow[]).map((row) => {
    const entry = new PackEntry(packPath, row, start);
    start += entry.size;
    return entry;
  });
  if (start !== fileSize) throw damaged(packPath);
  return entries;
}

function damaged(packPath: string): Error {
  return new Error(`${packPath} is damaged`);
}
