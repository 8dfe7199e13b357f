import { expect, test } from "vitest";
import { Draft } from "../../src/refactor/draft.js";
import { withComments } from "../../src/refactor/layout.js";
import { enclosed, finished } from "../../src/refactor/write.js";
import { readProgram } from "../support/code.js";

async function edited(text, change) {
  const draft = new Draft();
  change(draft, (await readProgram(text)).named);
  return draft
    .edits()
    .reduceRight((all, edit) => all.slice(0, edit.place.start) + edit.text + all.slice(edit.place.end), text);
}

test("a rename reaches interpolation and shorthand, and no string or other scope", async () => {
  const text = 'def a(n)\n  f("n #{n}", n:) { |n| n }\nend';
  expect(await edited(text, (draft, named) => draft.rename(named("n").binding, "m"))).toBe(
    'def a(m)\n  f("n #{m}", n: m) { |n| n }\nend',
  );
});

test.for([
  [["a"], "class K\n  def b(x, y) = 1\n\n  def c; end\nend\n"],
  [["b"], "class K\n  # Why.\n  def a; end\n\n  def c; end\nend\n"],
  [["b", "c"], "class K\n  # Why.\n  def a; end\nend\n"],
  [["a", "b", "c"], "class K\nend\n"],
  [["a", "c", "x"], "class K\n  def b(y) = 1\nend\n"],
  [["a", "c", "x", "y"], "class K\n  def b = 1\nend\n"],
])("removing %s leaves tidy code", async ([names, expected]) => {
  const text = "class K\n  # Why.\n  def a; end\n\n  def b(x, y) = 1\n\n  def c; end\nend\n";
  const remove = (draft, named) => {
    for (const name of names) draft.remove(named(name));
  };
  expect(await edited(text, remove)).toBe(expected);
});

test("moved code keeps the white space that is part of a value", async () => {
  const method = 'def a\n  f("x\n y", <<-A, <<~B)\n one\n  A\n    two\n  B\nend';
  const moved = await edited(`# Why.\n${method}\nlast\n`, (draft, named) => {
    draft.remove(named("a"));
    draft.addBelow(named("last"), enclosed("module M", draft.print(withComments(named("a")))));
  });
  expect(moved).toBe(
    'last\nmodule M\n  # Why.\n  def a\n    f("x\n y", <<-A, <<~B)\n one\n    A\n      two\n    B\n  end\nend\n',
  );
});

test("a statement prints with its heredoc, at the left margin", async () => {
  const { named } = await readProgram("class K\r\n  f(<<~A)\r\n    x\r\n  A\r\nend");
  expect(finished(new Draft().print(named("f")))).toBe("f(<<~A)\n  x\nA");
});
