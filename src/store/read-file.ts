import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";

/** Without O_NONBLOCK, opening a named pipe waits for a writer. */
const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

/** Calls `use` with an open regular file and its size. Throws for anything else. */
export function withRegularFile<Result>(
  path: string,
  use: (descriptor: number, size: number) => Result,
  extraFlags = 0,
): Result {
  const descriptor = openSync(path, READ_FLAGS | extraFlags);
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
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const count = readSync(descriptor, bytes, filled, length - filled, start + filled);
    if (count === 0) return bytes.subarray(0, filled);
    filled += count;
  }
  return bytes;
}

/** Gives nothing for a file of more than `maxSize` bytes. */
export function readUpTo(path: string, maxSize: number): Buffer | undefined {
  return withRegularFile(path, (descriptor, size) => (size > maxSize ? undefined : readRange(descriptor, 0, size)));
}
