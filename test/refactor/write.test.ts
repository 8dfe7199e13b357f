import { expect, test } from "vitest";
import { camelize, underscore } from "../../src/base/words.js";
import { Draft } from "../../src/refactor/draft.js";
import { enclosed, finished } from "../../src/refactor/write.js";
import { readProgram } from "../support/code.js";

async function printed(text) {
  return new Draft().print((await readProgram(text)).named("Inner", "module"));
}

test.for([
  ["plain code, but not an empty line", "a\n\nb", "  a\n\n  b"],
  ["a squiggly heredoc", "<<~A\n  it's\nA\nb", "  <<~A\n    it's\n  A\n  b"],
  ["around a dashed heredoc", "<<-A\n text\nA\nb", "  <<-A\n text\n  A\n  b"],
  ["around two heredocs of one line", "f(<<A, <<'B')\na\nA\nb\nB\nc", "  f(<<A, <<'B')\na\nA\nb\nB\n  c"],
  ["around a string of two lines", 'a "x\ny"\nb', '  a "x\ny"\n  b'],
  ["around a percent string with nested brackets", "%q(a (b)\nc)\nd", "  %q(a (b)\nc)\n  d"],
  ["around a block comment", "=begin\nit's\n=end\na", "=begin\nit's\n=end\n  a"],
  ["a word list", "%w[a\nb]", "  %w[a\n  b]"],
  ["past a quote in a comment", "a # it's\nb", "  a # it's\n  b"],
  ["past a quote in a regexp", "a.split(/'/)\nb", "  a.split(/'/)\n  b"],
  ["past a quote in an interpolation", '"#{a["\'"]}"\nb', '  "#{a["\'"]}"\n  b'],
  [
    "past operators that look like literals",
    "a / b % c << d\nclass <<self\ne\nend",
    "  a / b % c << d\n  class <<self\n  e\n  end",
  ],
])("indents and dedents %s", async ([, code, indented]) => {
  const alone = `module Inner\n${code}\nend`;
  const nested = `module Outer\n  module Inner\n${indented}\n  end\nend`;
  expect(finished(enclosed("module Outer", await printed(alone)))).toBe(nested);
  expect(finished(await printed(nested))).toBe(alone);
});

test("turns method names into constants, and back", () => {
  expect(["to_slug!", "[]", "état"].map(camelize)).toEqual(["ToSlug", "", "État"]);
  expect(["HTTPClient", "Base64Url"].map(underscore)).toEqual(["http_client", "base64_url"]);
});
