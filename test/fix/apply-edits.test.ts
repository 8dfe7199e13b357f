import { expect, test } from "vitest";
import { applyEdits } from "../../src/fix/apply-edits.js";
import { editsByFile, selectDisjoint } from "../../src/fix/select.js";

const edit = (start, end, text, path = "a.rb") => ({ place: { file: { path }, start, end }, text });
const candidate = (...edits) => ({ fix: { edits } });

test.each([
  ["neighbours", edit(0, 2, "x"), edit(2, 4, "y"), 2],
  ["the same edit twice", edit(0, 2, "x"), edit(0, 2, "x"), 2],
  ["one place in two files", edit(0, 2, "x"), edit(0, 2, "y", "b.rb"), 2],
  ["an overlap", edit(0, 3, "x"), edit(2, 4, "y"), 1],
  ["one within another", edit(0, 9, "x"), edit(2, 4, "y"), 1],
  ["two insertions at one place", edit(2, 2, "x"), edit(2, 2, "y"), 1],
  ["an insertion beside a deletion", edit(0, 2, ""), edit(2, 2, "y"), 1],
])("selects among %s", (_, first, second, count) => {
  const candidates = [candidate(first), candidate(second)];
  expect(selectDisjoint(candidates)).toEqual(candidates.slice(0, count));
});

test("makes a shared edit once, and one fix's insertions in their order", () => {
  const candidates = [
    candidate(edit(3, 4, "D"), edit(3, 3, "1"), edit(3, 3, "2"), edit(0, 0, ">")),
    candidate(edit(0, 0, ">")),
  ];
  expect(applyEdits("abcd", editsByFile(candidates).get("a.rb"))).toBe(">abc12D");
});

test("makes an insertion twice where one fix asks for it twice", () => {
  const candidates = [candidate(edit(1, 1, ")"), edit(1, 1, ")"))];
  expect(applyEdits("a", editsByFile(candidates).get("a.rb"))).toBe("a))");
});

test.each([
  ["indented lines", "a\r\nb\nc\r\n", edit(0, 8, "top\n  a\n  b\n  c\nend\n"), "top\r\n  a\r\n  b\n  c\r\nend\r\n"],
  ["changed lines", "a\nb\r\nc\n", edit(0, 7, "x\ny\nc\n"), "x\ny\r\nc\n"],
  ["a dropped line", "a\nb\r\nc\n", edit(0, 7, "a\nc\n"), "a\nc\n"],
  ["text copied from the file", "a\r\nb\r\n", edit(0, 4, "a\r\nx\nb"), "a\r\nx\r\nb\r\n"],
  ["a last line with no end", "a\r\nb", edit(4, 4, "\nc"), "a\r\nb\r\nc"],
  ["an insertion between CR and LF", "a\r\nb", edit(2, 2, "\nc"), "a\r\nc\r\nb"],
  ["an insertion before a line end", "a\r\nb", edit(1, 1, "\nc"), "a\r\nc\r\nb"],
  ["a replaced line that takes its CR along", "a\r\nb\r\n", edit(0, 2, "x"), "x\r\nb\r\n"],
  ["a deleted line", "a\r\nb\r\n", edit(0, 3, ""), "b\r\n"],
])("keeps the line ends of %s", (_, text, change, expected) => {
  expect(applyEdits(text, [change])).toBe(expected);
});

test("refuses edits that make no sense", () => {
  expect(() => applyEdits("abc", [edit(2, 9, "")])).toThrow("outside");
  expect(() => applyEdits("abc", [edit(Number.NaN, 1, "")])).toThrow("outside");
  expect(() => applyEdits("abc", [edit(0, 2, ""), edit(1, 3, "")])).toThrow("overlap");
});
