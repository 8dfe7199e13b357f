/** After any series of changes, the graph and the findings are those of a cold run. */
import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { formatReport, lint } from "../../src/index.js";
import { present } from "../../src/session/present.js";
import { openSession, withSession } from "../../src/session/session.js";
import { readFiles } from "../store/project.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { change, path, perform, text } from "./changes.js";
import { dumpGraph } from "./dump-graph.js";

const NAMED = ["a.rb", "lib/c.rb"];
const optionsFor = (root, cache) => ({ cwd: root, root, preset: "strict", cache });
const reportOf = (analysis) => formatReport("json", present(analysis).result);

async function stateOf(session) {
  return {
    named: await reportOf(await session.analyzeFiles(NAMED)),
    all: await reportOf(await session.analyze()),
    graph: dumpGraph((await session.loader.load()).graph),
  };
}

const coldStateOf = (root) => withSession(optionsFor(root, false), stateOf);

test("in an open session, with unsaved text and changes on disk", async () => {
  const step = fc.oneof({ weight: 3, arbitrary: change }, fc.record({ type: path, text }), fc.record({ drop: path }));
  const reports = new Set();
  const run = async (steps) => {
    const root = scratch({ "keep.rb": "" });
    const session = await openSession(optionsFor(root, true));
    const unsaved = {};
    for (const next of steps) {
      if (next.type) {
        unsaved[next.type] = next.text;
        session.loader.setText(next.type, next.text);
      } else if (next.drop) {
        delete unsaved[next.drop];
        session.loader.dropText(next.drop);
      } else session.loader.noteChanges(perform(root, next));

      const saved = Object.entries(readFiles(root)).filter(([each]) => !each.startsWith("."));
      const cold = await coldStateOf(scratch({ ...Object.fromEntries(saved), ...unsaved }));
      expect(await stateOf(session)).toEqual(cold);
      reports.add(cold.all);
    }
    await session.close();
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 25 }), run), { seed: 5, numRuns: 4 });
  expect(reports.size, "the steps must change the findings").toBeGreaterThan(15);
});

test("in a hook's runs, from one cache", async () => {
  const reports = new Set();
  const run = async (steps) => {
    const root = scratch({ "keep.rb": "" });
    for (const next of steps) {
      perform(root, next);
      const cold = await coldStateOf(root);
      expect(await withSession({ ...optionsFor(root, true) }, stateOf)).toEqual(cold);
      reports.add(cold.all);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(change, { minLength: 20, maxLength: 25 }), run), { seed: 7, numRuns: 4 });
  expect(reports.size, "the steps must change the findings").toBeGreaterThan(15);
});

test("a session builds nothing where nothing has changed, and takes loads that overlap in turn", async () => {
  const root = scratch({ "a.rb": "class A; end" });
  await withSession(optionsFor(root, false), async ({ loader }) => {
    const first = await loader.load();
    loader.noteChanges(["a.rb"]);
    expect(await loader.load()).toBe(first);

    loader.setText("a.rb", "class B; end");
    const pending = loader.load();
    loader.setText("new.rb", "class C; end");
    const [, { graph }] = await Promise.all([pending, loader.load()]);
    expect(graph.declarations.map(({ name }) => name)).toEqual(["B", "C"]);
    expect(first.graph.declarations.map(({ name }) => name)).toEqual(["A"]);
  });
});

test("unsaved text leaves nothing in the cache", async () => {
  const root = scratch({ "a.rb": "class A; end" });
  await lint(optionsFor(root, true));
  const before = fs.readdirSync(join(root, ".mixlint-cache"));
  await lint({ ...optionsFor(root, true), stdin: { filename: "a.rb", content: "class B; end" } });
  expect(fs.readdirSync(join(root, ".mixlint-cache"))).toEqual(before);
});

const GEM = "vendor/bundle/ruby/3.3.0/gems/gatekeeper-1.0";
const MAILER = "class Gatekeeper::Mailer\n  def welcome; end\nend\n";

test("a change to an installed gem is seen, though what it defines is kept in the cache", async ({
  onTestFinished,
}) => {
  // A file must have stood still for a while before anything is kept about it.
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
  onTestFinished(() => vi.useRealTimers());
  const root = scratch({
    "patch.rb": "module Gatekeeper\n  class Mailer\n    def welcome = 1\n  end\nend\nGatekeeper::Mailer.new.welcome\n",
    "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (1.0)\n",
    [`${GEM}/lib/gatekeeper.rb`]: "module Gatekeeper\nend\n",
    [`${GEM}/lib/gatekeeper/other.rb`]: "",
  });
  const patched = async () =>
    (await lint({ ...optionsFor(root, true), only: ["monkey-patch"] })).findings.map(({ symbol }) => symbol);
  expect(await patched()).toEqual([]);
  expect(fs.readdirSync(join(root, ".mixlint-cache")).filter((name) => name.endsWith(".note"))).not.toEqual([]);
  writeFiles(root, { [`${GEM}/lib/gatekeeper/mailer.rb`]: MAILER });
  expect(await patched()).toEqual(["Gatekeeper::Mailer#welcome"]);
  fs.rmSync(join(root, GEM, "lib/gatekeeper/mailer.rb"));
  expect(await patched()).toEqual([]);
  writeFiles(root, { [`${GEM}/lib/gatekeeper/other.rb`]: MAILER });
  expect(await patched()).toEqual(["Gatekeeper::Mailer#welcome"]);
});
