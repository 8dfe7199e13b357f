import { expect, test } from "vitest";
import { callersOf, mentionsOf } from "../../src/analysis/callers.js";
import { codeAt, codeOf, conditionsOn } from "../../src/analysis/code.js";
import { destinationsOf, resultsOf } from "../../src/analysis/flow.js";
import { selfAt } from "../../src/analysis/meaning.js";
import { passedIn, refusal, signatureOf } from "../../src/analysis/signature.js";
import { textOf } from "../../src/refactor/layout.js";
import { readProgram } from "../support/code.js";
import { runRuby } from "../support/ruby.js";

const shape = ({ kind, name, children }) =>
  `${kind}${name === undefined ? "" : `:${name}`}${children.length > 0 ? `(${children.map((child) => `${child.role}=${shape(child)}`).join(" ")})` : ""}`;

test.for([
  ["a.b = 1", "call:b=(receiver=call:a argument=literal:1)"],
  ["a[1] ||= 2", "assign:||=(target=call:[](receiver=call:a argument=literal:1) value=literal:2)"],
  [
    "->(n) { n -1 }",
    "block:->(parameter=parameter:n body=body(statement=call:-(receiver=local:n argument=literal:-1)))",
  ],
  ["a.()", "call:call(receiver=call:a)"],
  ["x, *y = x", "assign:=(target=array(target=local:x target=splat(target=local:y)) value=local:x)"],
  ["f(k:, &:g)", "call:f(argument=pair:k(key=symbol:k value=call:k) argument=block-argument(value=symbol:g))"],
  ["a unless !b", "if:unless(then=call:a condition=not:!(value=call:b))"],
  ["self::A", "constant:A(scope=self:self)"],
  ["::A::B", "constant:::A::B"],
  ["f { it }", "call:f(block=block(body=body(statement=local:it)))"],
  ["alias a :b", "alias:alias(argument=symbol:a argument=symbol:b)"],
  ["%q(a b)", "string:a b"],
  ["<<~A\n  b\nA\n", "string:  b\n"],
  ["a in [b, ^b]", "case(condition=call:a pattern=other(target=local:b part=other(part=local:b)))"],
  ["a rescue b", "body(statement=call:a clause=rescue(statement=call:b))"],
  ["def a(b = 1) = super", "def:a(parameter=parameter:b(default=literal:1) body=body(statement=super:super))"],
])("%s has one shape", async ([ruby, expected]) => {
  expect(shape((await readProgram(ruby)).program.statements[0])).toBe(expected);
});

test("a block's parameter hides a local, and a method sees none from outside", async () => {
  const { program } = await readProgram("a = 1\nf { |a| a }\nf { a }\ndef g = a\n/(?<b>.)/ =~ a\nb");
  const lines = ({ occurrences }) => occurrences.map((code) => code.file.text.slice(0, code.start).split("\n").length);
  expect(lines(program.inside("local")[0].binding)).toEqual([1, 3, 5]);
  expect(program.statements.at(-1).kind).toBe("local");
});

test("code is found inside a heredoc", async () => {
  const text = "def a = f(<<~A)\n  x #{deep}\nA\nb";
  const { graph } = await readProgram(text);
  const start = text.indexOf("deep");
  expect(codeAt({ file: graph.files[0], start, end: start + 4 }).name).toBe("deep");
});

test("a value is followed through branches and locals", async () => {
  const { named } = await readProgram("def a\n  x = (made if y)\n  x.go\n  f(k: x)\n  @z = x\nend");
  expect(destinationsOf(named("made")).map(({ kind }) => kind)).toEqual(["called", "passed", "stored", "returned"]);
});

test("results and conditions", async () => {
  const { named } = await readProgram("def a\n  return 1 unless b\n  c ? d : 3\nrescue\n  4\nend");
  expect(resultsOf(named("a")).map(textOf)).toEqual(["d", "3", "4", "1"]);
  expect(conditionsOn(named("d")).map(textOf)).toEqual(["c", "b"]);
});

test("callers are told apart by their receivers, and prose is no mention", async () => {
  const { graph, named } = await readProgram(`module M
  class A
    def go = 1
    def self.run = new.go
    later { kept }
    define_method(:made) { inner }
  end
  class B; def go = 2; end
  a = A.new
  a.send(:go); B.new.go; other.go # go
  p "go away", :go
end`);
  const { sure, possible } = callersOf(graph.find("M::A").ownMethod("go", "instance"), graph);
  expect([sure, possible].map((list) => list.map(({ call }) => textOf(call)))).toEqual([
    ["new.go", "a.send(:go)"],
    ["other.go"],
  ]);
  expect(mentionsOf(graph, "go")).toHaveLength(5);
  expect(selfAt(named("kept"), graph)).toBeUndefined();
  expect(selfAt(named("inner"), graph)).toEqual({ declaration: graph.find("M::A"), side: "instance" });
  expect(codeOf(graph.find("M::A").ownMethod("made", "instance")).kind).toBe("block");
});

test("a call is refused exactly where Ruby refuses it", async () => {
  const lists = ["", "a", "a, b = 1", "*a", "k:", "a, k: 1", "**o", "a, **o", "a = 1, k:"];
  const calls = ["", "1", "1, 2", "1, 2, 3", "k: 1", "1, k: 1", "j: 1", "1, j: 1"];
  const text = `class A\n${lists.map((list, index) => `def m${index}(${list}) = 1\n`).join("")}end
${lists.flatMap((_, index) => calls.map((call) => `p((A.new.m${index}(${call}) rescue 0))\n`)).join("")}`;
  const { graph, program } = await readProgram(text);
  const verdicts = program
    .inside("call")
    .filter(({ name }) => /^m\d/.test(name))
    .map((call) =>
      refusal(passedIn(call.arguments), signatureOf(graph.find("A").ownMethod(call.name, "instance"))) ? 0 : 1,
    );
  expect(`${verdicts.join("\n")}\n`).toBe((await runRuby({ "main.rb": text })).stdout);
});
