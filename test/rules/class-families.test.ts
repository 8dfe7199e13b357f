// Look-alike siblings are judged as one.
import { expect, test } from "vitest";
import { findingsOf } from "./findings.js";

const PLAIN = "def initialize(params) = @params = params\ndef results = @params";
const HELPERS = "private\ndef a = 1\ndef b = 2\ndef c = 3";

/** Each class has a file of its own, and is asked for its results. */
function project(classes, more = "") {
  const files = { "main.rb": `module Admin; end\n${more}\n` };
  for (const [name, members] of Object.entries(classes)) {
    const file = name.replace("::", "/").replace(/(?<=[a-z])(?=[A-Z])/g, "_");
    files[`app/models/${file.toLowerCase()}.rb`] = `class ${name}\n${members}\nend\n`;
    files["main.rb"] += `${name}.new(1).results\n`;
  }
  return files;
}

const FILTERS = { TagFilter: PLAIN, UserFilter: PLAIN, "Admin::LogFilter": PLAIN };
const symbolsOf = async (files, rule = "chained-new") => (await findingsOf(rule, files)).map(({ symbol }) => symbol);

test.for([
  ["*Filter", FILTERS],
  ["Admin::*Filter", { "Admin::TagFilter": PLAIN, "Admin::UserFilter": PLAIN, "Admin::LogFilter": PLAIN }],
  ["Admin::*", { "Admin::Tags": PLAIN, "Admin::Users": PLAIN, "Admin::Logs": PLAIN }],
])("every member is offered the pattern %s, which allows them all", async ([pattern, classes]) => {
  const messages = (await findingsOf("chained-new", project(classes))).map(({ message }) => message);
  expect(messages).toEqual(Array(3).fill(expect.stringContaining(`allow: ["${pattern}"]`)));

  const config = JSON.stringify({ rules: { "chained-new": { allow: [pattern] } } });
  expect(await symbolsOf({ ...project(classes), ".mixlint.yml": config })).toEqual([]);
});

test.for([
  ["is a method object", project({ ...FILTERS, ReportFilter: `${PLAIN}\n${HELPERS}` })],
  ["mixes in behaviour", project({ ...FILTERS, ReportFilter: `include Comparable\n${PLAIN}` })],
  ["is kept", project(FILTERS, "filter = TagFilter.new(2)\nfilter.results")],
])("none is flagged where one %s, unless allowFamilies is off", async ([, files]) => {
  expect(await symbolsOf(files)).toEqual([]);
  const config = JSON.stringify({ rules: { "chained-new": { allowFamilies: false } } });
  expect(await symbolsOf({ ...files, ".mixlint.yml": config })).toContain("UserFilter");
});

test("a member with no state goes with the rest", async () => {
  const classes = { ...FILTERS, NullFilter: "def results = []" };
  expect(await symbolsOf(project(classes), "stateless-class")).toEqual(["NullFilter"]);
  const mixed = project({ ...classes, TagFilter: `${PLAIN}\n${HELPERS}` });
  expect(await symbolsOf(mixed, "stateless-class")).toEqual([]);
});

test.for([
  ["two", { TagFilter: PLAIN, ReportFilter: `${PLAIN}\n${HELPERS}` }, ["TagFilter"]],
  ["unlike names", { Tags: PLAIN, Users: PLAIN, Reports: `${PLAIN}\n${HELPERS}` }, ["Tags", "Users"]],
])("%s make no family", async ([, classes, flagged]) => {
  expect(await symbolsOf(project(classes))).toEqual(flagged);
});

test("a namesake that is asked something else is no member", async () => {
  const other =
    "class SpamFilter\ndef initialize = @seen = []\ndef add(x) = @seen << x\nend\nspam = SpamFilter.new\nspam.add(1)";
  expect(await symbolsOf(project(FILTERS, other))).toHaveLength(3);
});
