// Ruby is the judge: a program with a `flags:` line raises, and gets that finding. Any other runs, and gets none.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runRubyBatch, syntaxErrors } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const FOLDER = join(import.meta.dirname, "mixin-programs");

/** A program is its `main.rb`, or parts that each begin with `--- path` or `--- gem name`. */
function readProgram(text) {
  const [, name, flags, code] = /^(.*)\n(?:flags: (.*)\n)?([\s\S]*)/.exec(text);
  const [plain, ...parts] = code.split(/^--- /m);
  const files = { "main.rb": plain };
  const gems = [];
  for (const part of parts) {
    const [, gem, path, content] = /^(?:gem (.*)|(.*))\n([\s\S]*)/.exec(part);
    if (gem) gems.push(gem);
    files[path ?? `vendor/bundle/ruby/3.4.0/gems/${gem}-1.0.0/lib/${gem}.rb`] = content;
  }
  if (gems.length > 0) files["Gemfile.lock"] = `GEM\n  specs:\n${gems.map((gem) => `    ${gem} (1.0.0)\n`).join("")}`;
  return { name, symbols: flags?.split(", ") ?? [], files };
}

const RUNNER = '$LOAD_PATH.unshift(*Dir["#{Dir.pwd}/vendor/bundle/ruby/*/gems/*/lib"])\nload "#{Dir.pwd}/main.rb"';

describe.for(readdirSync(FOLDER).map((file) => basename(file, ".txt")))("%s", (rule) => {
  const programs = readFileSync(join(FOLDER, `${rule}.txt`), "utf8")
    .split(/^=== /m)
    .slice(1)
    .map(readProgram);
  let runs = [];
  beforeAll(async () => {
    runs = await runRubyBatch(
      programs.map(({ files }) => ({ ...files, "run.rb": RUNNER })),
      "run.rb",
    );
  });

  test.for(programs)("$name", async (program) => {
    const { error } = runs[programs.indexOf(program)];
    expect(error !== undefined, `whether Ruby raises: ${error?.message}`).toBe(program.symbols.length > 0);
    expect(["LoadError", "SyntaxError"]).not.toContain(error?.class);

    const findings = await findingsOf(rule, program.files);
    expect(findings.map(({ symbol }) => symbol)).toEqual(program.symbols);
    expect(await syntaxErrors(findings.map(({ suggestion }) => suggestion.code))).toEqual(
      findings.map(() => undefined),
    );
  });
});
