import { expect, test } from "vitest";
import { LineIndex } from "../../src/lint/line-index.js";
import { Suppressions } from "../../src/lint/suppressions.js";

function read(lines, isOpen = false) {
  const text = lines.join("\n");
  const comments = [...text.matchAll(/^([^#\n]*)(#.*)/gm)].map(({ 1: code, 2: comment, index }) => ({
    start: index + code.length,
    text: comment,
    isAlone: code.trim() === "",
  }));
  return new Suppressions(comments, new LineIndex(text), { ids: ["monkey-patch", "static-class"], isOpen });
}

const covered = (lines, rule = "static-class") => {
  const suppressions = read(lines);
  return lines.map((_, index) => index + 1).filter((line) => suppressions.claim(rule, line));
};
const complaints = (...lines) =>
  read(lines)
    .problems(() => false)
    .map(({ line, message }) => `${line}: ${message}`);

test.each([
  "# mixlint:disable static-class",
  "#mixlint:disable monkey-patch,static-class -- it is API, see #12",
  "# mixlint:todo all",
  "# rubocop:disable Style/StaticClass # mixlint:disable static-class",
  "# mixlint:disable static-class # rubocop:disable Style/StaticClass",
])("%s at the end of a line covers that line", (comment) => {
  expect(covered(["a", `b ${comment}`, "c"])).toEqual([2]);
  expect(complaints(`b ${comment}`)).toEqual([]);
});

test("on a line of its own it covers all up to enable, or to the end", () => {
  expect(covered(["a", "# mixlint:disable static-class", "b", "# mixlint:enable static-class", "c"])).toEqual([
    2, 3, 4,
  ]);
  expect(covered(["a", "# mixlint:disable static-class", "b", "# mixlint:enable all", "c"])).toEqual([2, 3, 4]);
  expect(covered(["a", "# mixlint:disable static-class", "b"])).toEqual([2, 3]);
  expect(covered(["# mixlint:disable static-class", "b"], "monkey-patch")).toEqual([]);
});

test("one rule can be enabled within all", () => {
  const lines = ["# mixlint:disable all", "a", "# mixlint:enable static-class", "b"];
  expect(covered(lines)).toEqual([1, 2]);
  expect(covered(lines, "monkey-patch")).toEqual([1, 2, 3, 4]);
});

test.each(["# # mixlint:disable static-class", "# Write `# mixlint:disable static-class` here", "# mixlint: a linter"])(
  "%s is no directive",
  (comment) => {
    expect(covered([comment, "a"])).toEqual([]);
    expect(complaints(comment)).toEqual([]);
  },
);

test.each([
  ["# mixlint:disable", 'mixlint:disable names no rule. Add a rule\'s id, or "all".'],
  ["# mixlint:disable -- legacy", 'mixlint:disable names no rule. Add a rule\'s id, or "all".'],
  ["# mixlint:disable static_clas", 'unknown rule "static_clas". Did you mean "static-class"?'],
  ["# mixlint:disable static-class it is legacy", 'unknown rule "it". Put " -- " before a reason.'],
  ["# mixlint:disabel static-class", 'unknown directive "mixlint:disabel". Did you mean "disable"?'],
  ["# mixlint:enable static-class", "this comment enables static-class, which is not disabled here."],
])("%s is reported", (comment, message) => {
  expect(complaints("a", comment)).toEqual([`2: ${message}`]);
});

test("each unused rule is reported, if it ran", () => {
  const suppressions = read(["a # mixlint:disable static-class, monkey-patch"]);
  suppressions.claim("static-class", 1);
  expect(suppressions.problems(() => true)).toEqual([
    { line: 1, kind: "unused-suppression", message: "this comment disables monkey-patch, but hides no finding" },
  ]);
  expect(suppressions.problems(() => false)).toEqual([]);
});

test("an unknown rule passes while plugins are skipped", () => {
  expect(read(["a # mixlint:disable team-rule"], true).problems(() => false)).toEqual([]);
});
