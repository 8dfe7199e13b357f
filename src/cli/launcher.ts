/**
 * Starts the command from one script and the bytecode that the build made of it. Compiling it afresh, module by
 * module, would be a fifth of a hook's time.
 */
import type { main as commandMain } from "./main.js";

/** The script's name, which the build gives. It holds a hash, so that no other script is paired with its bytecode. */
declare const COMMAND_NAME: string;

// An `import` of one of Node's modules would load all that it can give, such as streams.
const { createRequire } = process.getBuiltinModule("node:module");
const { readFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");
const { crc32 } = process.getBuiltinModule("node:zlib");

const load = createRequire(import.meta.url);
const filename = load.resolve(`./${COMMAND_NAME}.cjs`);
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: bytecode() });

/** Under another Node than the one that built it there is none. V8 would crash on damage, so a CRC-32 leads it. */
function bytecode(): Buffer | undefined {
  try {
    const bytes = readFileSync(filename.replace(/cjs$/, `${process.platform}-${process.arch}-${process.version}.bin`));
    return crc32(bytes.subarray(4)) === bytes.readUInt32LE(0) ? bytes.subarray(4) : undefined;
  } catch {
    return undefined;
  }
}

export const main: typeof commandMain = script.runInThisContext()(load, import.meta.url).main;
