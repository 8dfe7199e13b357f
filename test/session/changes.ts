/** Random changes to a small project, whose files bear on one another. */
import fs from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { writeFiles } from "../support/scratch.js";

const name = fc.constantFrom("Ant", "Bee", "Cow");
const piece = fc
  .tuple(name, name, fc.nat(15))
  .map(([a, b, kind]) =>
    [
      `class ${a}\n  def run(x) = x\nend`,
      `class ${a}\n  def self.run(x) = x\nend`,
      `class ${a}\n  def initialize(x) = @x = x\nend`,
      `class ${a} < ${b}\nend`,
      `class ${a}\n  alias old run\n  def run(x) = old(x)\nend`,
      `module ${a}s\n  def self.go = ${b}.new\nend`,
      `module ${a}s\n  def self.included(base) = base.extend(${b}s)\n  def run(x) = x\nend`,
      `class ${a}\n  def self.inherited(child) = child.include(${b}s)\nend`,
      `class String\n  def ${a.toLowerCase()} = 1\nend`,
      `require_relative "${a === b ? "b" : "lib/c"}"`,
      `${a}.include(${b}s)`,
      `${a}.new.run(1)`,
      `kept = ${a}.new`,
      `job: ${a}`,
      `# ${a}.new`,
      `class ${a}\n  def broken(\nend`,
    ][kind].padEnd(96),
  );
export const text = fc.array(piece, { minLength: 1, maxLength: 2 }).map((pieces) => `${pieces.join("\n")}\n`);
export const path = fc.constantFrom("a.rb", "b.rb", "lib/c.rb", "lib/d.rb", "spec/a_spec.rb", "jobs.yml", "page.erb");
export const change = fc.oneof(
  { weight: 4, arbitrary: fc.record({ write: path, text }) },
  { weight: 2, arbitrary: fc.record({ reword: path }) },
  fc.record({ rename: path, to: path }),
  fc.record({ remove: fc.oneof(path, fc.constant("lib")) }),
);

/** Changes a method's body, and moves all that follows it. */
export const reworded = (source) => `# moved\n${source.replaceAll("= x\n", "= Bee.new.run(x)\n")}`;

/** Gives the paths that it touched. Neither size nor modification time betrays a write. */
export function perform(root, { write, text, reword, rename, to, remove }) {
  const has = (each) => each && fs.existsSync(join(root, each));
  if (write) {
    writeFiles(root, { [write]: text });
    fs.utimesSync(join(root, write), 1000, 1000);
  }
  if (has(reword)) writeFiles(root, { [reword]: reworded(fs.readFileSync(join(root, reword), "utf8")) });
  if (has(rename)) {
    fs.mkdirSync(dirname(join(root, to)), { recursive: true });
    fs.renameSync(join(root, rename), join(root, to));
  }
  if (remove) fs.rmSync(join(root, remove), { force: true, recursive: true });
  return [write, reword, rename, to, remove].filter(Boolean);
}
