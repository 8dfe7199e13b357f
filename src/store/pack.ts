/**
 * A pack is one cache file, which holds the facts of many source files and never changes once written:
 *
 *     header    the index's length, the outlines' length, and the CRC-32 of both, each in 32 bits
 *     index     JSON: a row for each entry
 *     outlines  read with the index, on every run
 *     details   read one at a time, each against a CRC-32 of its own
 */
import { constants } from "node:fs";
import { crc32 } from "node:zlib";
import { decodeJson } from "./job.js";
import { readRange, withRegularFile } from "./read-file.js";

const HEADER_SIZE = 12;

type IndexRow = [key: string, outlineSize: number, detailSize: number, detailChecksum: number];

export interface PackItem {
  readonly key: string;
  readonly outline: Uint8Array;
  readonly detail: Uint8Array;
}

export interface PackEntry {
  readonly key: string;
  readonly packPath: string;
  readonly outline: Buffer;
  readonly detailStart: number;
  readonly detailSize: number;
  readonly detailChecksum: number;
}

export function encodePack(items: readonly PackItem[]): Buffer {
  const rows = items.map(({ key, outline, detail }): IndexRow => [key, outline.length, detail.length, crc32(detail)]);
  const index = Buffer.from(JSON.stringify(rows));
  const head = Buffer.concat([index, ...items.map(({ outline }) => outline)]);
  const header = Buffer.alloc(HEADER_SIZE);
  header.writeUInt32LE(index.length, 0);
  header.writeUInt32LE(head.length - index.length, 4);
  header.writeUInt32LE(crc32(head), 8);
  return Buffer.concat([header, head, ...items.map(({ detail }) => detail)]);
}

/** Throws for a pack that is damaged. */
export function readEntries(packPath: string): PackEntry[] {
  return withRegularFile(packPath, (descriptor, size) => entriesIn(descriptor, size, packPath), constants.O_NOFOLLOW);
}

/** Throws for a detail that is damaged, or whose pack is gone. */
export function readDetail({ packPath, detailStart, detailSize, detailChecksum }: PackEntry): Buffer {
  const read = (descriptor: number): Buffer => readRange(descriptor, detailStart, detailSize);
  const detail = withRegularFile(packPath, read, constants.O_NOFOLLOW);
  if (detail.length !== detailSize || crc32(detail) !== detailChecksum) throw damaged(packPath);
  return detail;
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
  let detailStart = HEADER_SIZE + headSize;
  for (const [key, outlineSize, detailSize, detailChecksum] of decodeJson<IndexRow[]>(head.subarray(0, indexSize))) {
    const outline = head.subarray(outlineStart, outlineStart + outlineSize);
    entries.push({ key, packPath, outline, detailStart, detailSize, detailChecksum });
    outlineStart += outlineSize;
    detailStart += detailSize;
  }
  if (outlineStart !== headSize || detailStart !== fileSize) throw damaged(packPath);
  return entries;
}

function damaged(packPath: string): Error {
  return new Error(`${packPath} is damaged`);
}
