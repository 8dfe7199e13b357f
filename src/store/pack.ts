/**
 * A pack is one cache file, which holds the facts of many source files and never changes once written:
 *
 *     header    the index's length, the outlines' length, and the CRC-32 of both, each in 32 bits
 *     index     JSON: a row for each entry
 *     outlines  read with the index, on every run
 *     bodies    each a detail and its source, read one at a time against a CRC-32 of its own
 */
import { constants } from "node:fs";
import { crc32 } from "node:zlib";
import { JsonLines } from "./job.js";
import { readRange, withRegularFile } from "./read-file.js";

const HEADER_SIZE = 12;

type IndexRow = [key: string, outlineSize: number, detailSize: number, sourceSize: number, bodyChecksum: number];

export interface PackBody {
  readonly detail: Uint8Array;
  readonly source: Uint8Array;
}

export interface PackItem extends PackBody {
  readonly key: string;
  readonly outline: Uint8Array;
}

export interface PackEntry {
  readonly key: string;
  readonly packPath: string;
  readonly outline: Buffer;
  readonly bodyStart: number;
  readonly bodySize: number;
  readonly bodyChecksum: number;
  readonly detailSize: number;
}

export function encodePack(items: readonly PackItem[]): Buffer {
  const rows = items.map(({ key, outline, detail, source }): IndexRow => {
    const checksum = source.length === 0 ? crc32(detail) : crc32(source, crc32(detail));
    return [key, outline.length, detail.length, source.length, checksum];
  });
  const index = Buffer.from(JSON.stringify(rows));
  const head = Buffer.concat([index, ...items.map(({ outline }) => outline)]);
  const header = Buffer.alloc(HEADER_SIZE);
  header.writeUInt32LE(index.length, 0);
  header.writeUInt32LE(head.length - index.length, 4);
  header.writeUInt32LE(crc32(head), 8);
  return Buffer.concat([header, head, ...items.flatMap(({ detail, source }) => [detail, source])]);
}

/** Throws for a pack that is damaged. */
export function readEntries(packPath: string): PackEntry[] {
  return withRegularFile(packPath, (descriptor, size) => entriesIn(descriptor, size, packPath), constants.O_NOFOLLOW);
}

/** Throws for a body that is damaged, or whose pack is gone. */
export function readBody({ packPath, bodyStart, bodySize, bodyChecksum, detailSize }: PackEntry): PackBody {
  const read = (descriptor: number): Buffer => readRange(descriptor, bodyStart, bodySize);
  const body = withRegularFile(packPath, read, constants.O_NOFOLLOW);
  if (body.length !== bodySize || crc32(body) !== bodyChecksum) throw damaged(packPath);
  return { detail: body.subarray(0, detailSize), source: body.subarray(detailSize) };
}

function entriesIn(descriptor: number, fileSize: number, packPath: string): PackEntry[] {
  const header = readRange(descriptor, 0, HEADER_SIZE);
  const indexSize = header.readUInt32LE(0);
  const headSize = indexSize + header.readUInt32LE(4);
  if (headSize > fileSize) throw damaged(packPath);
  const head = readRange(descriptor, HEADER_SIZE, headSize);
  if (crc32(head) !== header.readUInt32LE(8)) throw damaged(packPath);

  const entries: PackEntry[] = [];
  let outlineStart = indexSize;
  let bodyStart = HEADER_SIZE + headSize;
  const rows = new JsonLines(head.subarray(0, indexSize)).decode<IndexRow[]>(0);
  for (const [key, outlineSize, detailSize, sourceSize, bodyChecksum] of rows) {
    const bodySize = detailSize + sourceSize;
    const outline = head.subarray(outlineStart, outlineStart + outlineSize);
    entries.push({ key, packPath, outline, bodyStart, bodySize, bodyChecksum, detailSize });
    outlineStart += outlineSize;
    bodyStart += bodySize;
  }
  if (outlineStart !== headSize || bodyStart !== fileSize) throw damaged(packPath);
  return entries;
}

function damaged(packPath: string): Error {
  return new Error(`${packPath} is damaged`);
}
