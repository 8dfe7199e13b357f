import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Writable } from "node:stream";

const [STANDARD_OUTPUT, STANDARD_ERROR] = [1, 2];
/** Loggers go around `process.stdout` with these. */
const WRITERS = ["write", "writeSync", "writev", "writevSync", "writeFile", "writeFileSync", "appendFileSync"] as const;

/** From now on, whatever else is printed goes to standard error. */
export function takeStandardOutput(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  for (const name of WRITERS) {
    const diverted = new Proxy(fs[name], {
      apply: (writer, self, [target, ...rest]) =>
        Reflect.apply(writer, self, [target === STANDARD_OUTPUT ? STANDARD_ERROR : target, ...rest]),
    });
    Object.assign(fs, { [name]: diverted });
  }
  syncBuiltinESMExports();
  return new Writable({ write: (chunk, _, done) => void write(chunk, done) });
}
