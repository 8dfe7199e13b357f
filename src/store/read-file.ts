import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";

/** Without O_NONBLOCK, opening a named pipe waits for a writer. */
const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

const SMALLEST_BLOCK = 8;

const scratch = Buffer.allocUnsafeSlow(1_000_000);

export function openToRead(path: string, extraFlags = 0): number {
  return openSync(path, READ_FLAGS | extraFlags);
}

/** Calls `use` with an open regular file and its size. Throws for anything else. */
export function withRegularFile<Result>(
  path: string,
  use: (descriptor: number, size: number) => Result,
  extraFlags = 0,
): Result {
  const descriptor = openToRead(path, extraFlags);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    return use(descriptor, stats.size);
  } finally {
    closeSync(descriptor);
  }
}

/** Shorter than `length` where the file ends first. */
export function readRange(descriptor: number, start: number, length: number): Buffer {
  return fill(Buffer.allocUnsafe(length), descriptor, start);
}

/** The same, but the bytes are only lent, as by `borrowFile`. */
export function borrowRange(descriptor: number, start: number, length: number): Buffer {
  if (length > scratch.length) return readRange(descriptor, start, length);
  return fill(scratch.subarray(0, length), descriptor, start);
}

/**
 * The bytes are only lent: the next call overwrites them. Most files are hashed and never looked at
 * again, and fresh memory for each costs more than reading it. Gives nothing past `maxSize` bytes.
 */
export function borrowFile(path: string, maxSize: number): Buffer | undefined {
  return (
    readIfSmall(path) ??
    withRegularFile(path, (descriptor, size) => (size > maxSize ? undefined : readRange(descriptor, 0, size)))
  );
}

/** Also gives nothing for a file that cannot be read. */
export function tryToBorrow(path: string, maxSize: number): Buffer | undefined {
  try {
    return borrowFile(path, maxSize);
  } catch {
    return undefined;
  }
}

/** Gives nothing for a large file, or one that cannot be read from an offset as a regular file can. */
function readIfSmall(path: string): Buffer | undefined {
  const descriptor = openToRead(path);
  try {
    const bytes = fill(scratch, descriptor, 0);
    return bytes.length < scratch.length ? bytes : undefined;
  } catch {
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

function fill(bytes: Buffer, descriptor: number, start: number): Buffer {
  let filled = 0;
  while (filled < bytes.length) {
    const count = readSync(descriptor, bytes, filled, bytes.length - filled, start + filled);
    filled += count;
    // A file system that gives less than it has does so in whole blocks. Any other short read is the end.
    if (count === 0 || count % SMALLEST_BLOCK !== 0) return bytes.subarray(0, filled);
  }
  return bytes;
}
