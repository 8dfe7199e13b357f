import { expect, test } from "vitest";
import { rubyLibrary } from "../../src/knowledge/library.js";
import { runRuby } from "../support/ruby.js";

const { modules, aliases, features } = rubyLibrary();

test("core classes have the ancestors and methods that Ruby gives them", async () => {
  const names = ["String", "Hash", "File", "Comparable", "Thread::Mutex", "KeyError"];
  const { stdout } = await runRuby({
    "main.rb": `[${names}].each { puts _1.ancestors.join(" "), _1.public_instance_methods(false).sort.join(" ") }`,
  });
  const ancestors = (name) => (name ? [...modules[name].line, ...ancestors(modules[name].superclass)] : []);
  const lines = names.flatMap((name) => [ancestors(name).join(" "), modules[name].methods.instance?.public]);
  expect(`${lines.join("\n")}\n`).toBe(stdout);
});

test("what a library adds to core is kept apart", () => {
  expect(modules.Time.methods.singleton.public).not.toContain("parse");
  expect(modules.Time.addedBy.time.singleton.public).toContain("parse");
  expect(modules.Object.line).toEqual(["Object", "Kernel"]);
});

test("holds what WebAssembly lacks, and nothing of its bridge", () => {
  for (const name of ["Net::HTTP", "TCPSocket", "BigDecimal", "Gem::Version", "Bundler", "Matrix"]) {
    expect(modules[name].origin).toBe("stdlib");
  }
  expect(modules.JS).toBeUndefined();
  expect(aliases).toMatchObject({ Mutex: "Thread::Mutex", YAML: "Psych" });
  expect(features["net/http"]).toEqual(expect.arrayContaining(["Net", "URI"]));
  expect(features.constructor).toBeUndefined();
});

test("names no class or module that it does not list", () => {
  const named = Object.values(modules).flatMap((each) => [each.superclass ?? [], each.line, each.extends].flat());
  expect([...new Set([...named, ...Object.values(aliases)])].filter((name) => !modules[name])).toEqual([]);
});
