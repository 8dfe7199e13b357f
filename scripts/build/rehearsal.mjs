// Runs the command as a hook would, and saves the bytecode of the functions that it called.
import fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import v8 from "node:v8";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

const [filename, target] = process.argv.slice(2);
// V8 refuses bytecode that was saved under other flags than those that the launcher starts with.
v8.setFlagsFromString = () => {};
const script = new Script(fs.readFileSync(filename, "latin1"), { filename });
const { main } = script.runInThisContext()(createRequire(filename), pathToFileURL(filename).href);

const project = fs.mkdtempSync(join(tmpdir(), "mixlint-rehearsal-"));
const start = process.cwd();
try {
  fs.writeFileSync(join(project, ".mixlint.yml"), "exclude: [db]\n");
  fs.writeFileSync(join(project, "Gemfile.lock"), "GEM\n  specs:\n    absent (1.0)\n");
  // Enough files for the graph to be kept.
  const sample = (n) => `class Sample${n}\n  include Comparable\n  def initialize(size) = @size = size\nend\n`;
  for (let n = 0; n < 250; n++) fs.writeFileSync(join(project, `sample${n}.rb`), sample(n));
  // The example has a finding of every rule, so that their code is run too.
  fs.cpSync(new URL("../../fixtures/example", import.meta.url), join(project, "example"), { recursive: true });
  fs.rmSync(join(project, "example", ".mixlint.yml"), { force: true });
  process.chdir(project);
  await main(["--no-cache", "--exit-zero"]);
  for (const flags of [[], ["--exit-zero"]]) {
    fs.appendFileSync("sample0.rb", "# edit\n");
    if ((await main(["sample0.rb", ...flags])) !== 0) throw new Error("the command failed");
  }
} finally {
  process.chdir(start);
  fs.rmSync(project, { recursive: true, force: true });
}
const bytecode = script.createCachedData();
const checksum = Buffer.alloc(4);
checksum.writeUInt32LE(crc32(bytecode));
fs.writeFileSync(`${target}.${process.pid}.tmp`, Buffer.concat([checksum, bytecode]));
fs.renameSync(`${target}.${process.pid}.tmp`, target);
