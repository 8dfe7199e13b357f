import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { buildState } from "../../src/graph/build.js";
import { takeSnapshot } from "../../src/graph/snapshot/snapshot.js";
import { formatReport, lint } from "../../src/index.js";
import { SNAPSHOT_FROM_FILES } from "../../src/session/graph-source.js";
import { managerPlugin, SLUGGER, SLUGGER_CALL } from "../support/samples.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { change, perform } from "./changes.js";

vi.mock("../../src/graph/build.js", { spy: true });
vi.mock("../../src/graph/snapshot/snapshot.js", async (original) => {
  const real = await original();
  return { ...real, takeSnapshot: vi.fn(real.takeSnapshot) };
});

const GEM = "vendor/bundle/ruby/3.3.0/gems/gatekeeper-1.0";
const FILLER = Object.fromEntries(Array.from({ length: SNAPSHOT_FROM_FILES }, (_, n) => [`filler/f${n}.rb`, ""]));

async function warmProject() {
  const root = scratch({
    ...FILLER,
    "slugger.rb": SLUGGER,
    "main.rb": SLUGGER_CALL,
    "patch.rb": "module Gatekeeper\n  class Mailer\n    def welcome = 1\n  end\nend\nGatekeeper::Mailer.new.welcome\n",
    "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (1.0)\n",
    [`${GEM}/lib/gatekeeper.rb`]: "module Gatekeeper\nend\n",
  });
  await lint({ cwd: root, root, paths: ["main.rb"] });
  return root;
}

/** Lints as a hook does, checks the report against one made with no cache, and says how it was made. */
async function hook(root, ...paths) {
  const run = async (cache) => formatReport("json", await lint({ cwd: root, root, paths, cache }));
  vi.mocked(takeSnapshot).mockClear();
  const expected = await run(false);
  expect(takeSnapshot, "a snapshot that nothing would read").not.toHaveBeenCalled();
  vi.mocked(buildState).mockClear();
  expect(await run(true)).toBe(expected);
  const { findings } = JSON.parse(expected);
  return { builds: vi.mocked(buildState).mock.calls.length, symbols: findings.map(({ symbol }) => symbol) };
}

test("edits to bodies build no graph, even for a plugin", async () => {
  const root = await warmProject();
  writeFiles(root, { "slugger.rb": `# Makes slugs.\n${SLUGGER}` });
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 0, symbols: ["Slugger"] });
  writeFiles(root, { ".mixlint.yml": "plugins: [./rule.mjs]", "rule.mjs": managerPlugin() });
  writeFiles(root, { "slugger.rb": `\n${SLUGGER}` });
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 0, symbols: ["Slugger"] });
});

test("a new subclass builds the graph, and the run after that keeps it", async () => {
  const root = await warmProject();
  writeFiles(root, { "filler/f7.rb": "class Fancy < Slugger; end" });
  for (const [builds, snapshots] of [
    [1, 0],
    [1, 1],
    [0, 0],
  ]) {
    expect(await hook(root, "slugger.rb")).toEqual({ builds, symbols: [] });
    expect(takeSnapshot).toHaveBeenCalledTimes(snapshots);
  }
});

test("ever fewer snapshots are taken while none serves", async () => {
  const root = await warmProject();
  const taken = [];
  for (let round = 0; round < 9; round++) {
    writeFiles(root, { "filler/f7.rb": `class Busy\n  def run = 1\n  alias go${round} run\nend` });
    await hook(root, "slugger.rb");
    if (vi.mocked(takeSnapshot).mock.calls.length > 0) taken.push(round);
  }
  expect(taken).toEqual([1, 2, 4, 8]);
});

test.each([
  ["a gem", { [`${GEM}/lib/gatekeeper/mailer.rb`]: "class Gatekeeper::Mailer\n  def welcome; end\nend\n" }],
  ["the config", { ".mixlint.yml": "ownedNamespaces: [Gatekeeper]" }],
  ["the Ruby version", { ".ruby-version": "2.7.8" }],
  ["the lockfile", { "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (2.0)\n" }],
])("a change to %s builds the graph", async (_, files) => {
  const root = await warmProject();
  expect((await hook(root, "patch.rb")).builds).toBe(0);
  writeFiles(root, files);
  expect((await hook(root, "patch.rb")).builds).toBe(1);
});

test("a damaged snapshot is made again", async () => {
  const root = await warmProject();
  const folder = join(root, ".mixlint-cache");
  for (const name of fs.readdirSync(folder).filter((each) => each.endsWith(".note"))) {
    const bytes = fs.readFileSync(join(folder, name));
    bytes[bytes.length >> 1] ^= 1;
    fs.writeFileSync(join(folder, name), bytes);
  }
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 1, symbols: ["Slugger"] });
  expect((await hook(root, "slugger.rb")).builds).toBe(0);
});

test("after any changes, a hook reports what a cold run does, whether its graph is built or restored", async () => {
  const root = scratch({ ...FILLER, "keep.rb": "" });
  const builds = [];
  const check = async () => {
    const named = ["keep.rb", "a.rb", "b.rb", "lib/c.rb"].filter((path) => fs.existsSync(join(root, path)));
    builds.push((await hook(root, ...named)).builds);
  };
  for (const next of fc.sample(change, { seed: 11, numRuns: 20 })) {
    perform(root, next);
    await check();
    await check();
    perform(root, { reword: next.write ?? "a.rb" });
    await check();
  }
  for (const count of [0, 1]) expect(builds.filter((each) => each === count).length).toBeGreaterThan(10);
});
