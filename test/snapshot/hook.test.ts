import fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { buildState } from "../../src/graph/build.js";
import { formatReport, lint } from "../../src/index.js";
import { SNAPSHOT_FROM_FILES } from "../../src/session/graph-source.js";
import { managerPlugin, SLUGGER, SLUGGER_CALL } from "../support/samples.js";
import { scratch, writeFiles } from "../support/scratch.js";

vi.mock("../../src/graph/build.js", { spy: true });

const GEM = "vendor/bundle/ruby/3.3.0/gems/gatekeeper-1.0";
const PATCH = "module Gatekeeper\n  class Mailer\n    def welcome = 1\n  end\nend\nGatekeeper::Mailer.new.welcome\n";

async function warmProject() {
  const root = scratch({
    ...Object.fromEntries(Array.from({ length: SNAPSHOT_FROM_FILES }, (_, n) => [`lib/m${n}.rb`, `module M${n}; end`])),
    "slugger.rb": SLUGGER,
    "main.rb": SLUGGER_CALL,
    "patch.rb": PATCH,
    "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (1.0)\n",
    [`${GEM}/lib/gatekeeper.rb`]: "module Gatekeeper\nend\n",
  });
  await lint({ cwd: root, root });
  return root;
}

/** Lints as a hook does, checks the report against one made with no cache, and says how it was made. */
async function hook(root, ...paths) {
  const run = async (cache) => formatReport("json", await lint({ cwd: root, root, paths, cache }));
  const expected = await run(false);
  vi.mocked(buildState).mockClear();
  expect(await run(true)).toBe(expected);
  const { findings } = JSON.parse(expected);
  return { builds: vi.mocked(buildState).mock.calls.length, symbols: findings.map(({ symbol }) => symbol) };
}

const snapshotIn = (root) => {
  const folder = join(root, ".mixlint-cache");
  return join(
    folder,
    fs.readdirSync(folder).find((name) => name.endsWith(".graph")),
  );
};

test("edits to bodies change the findings, in other files too, and build no graph", async () => {
  const root = await warmProject();
  writeFiles(root, { "slugger.rb": `# Makes slugs.\n${SLUGGER}` });
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 0, symbols: ["Slugger"] });
  writeFiles(root, { "main.rb": "puts [].grep(Slugger)\n" });
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 0, symbols: [] });
});

test("a new subclass in a file that is not named builds the graph once", async () => {
  const root = await warmProject();
  writeFiles(root, { "lib/m7.rb": "class Fancy < Slugger; end" });
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 1, symbols: [] });
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 0, symbols: [] });
});

test("a plugin gets a graph that was built", async () => {
  const root = await warmProject();
  writeFiles(root, { ".mixlint.yml": "plugins: [./rule.mjs]", "rule.mjs": managerPlugin() });
  expect((await hook(root, "slugger.rb")).builds).toBe(1);
});

test("a change to a gem, to the lockfile or to the config is seen", async () => {
  const root = await warmProject();
  expect(await hook(root, "patch.rb")).toEqual({ builds: 0, symbols: ["Gatekeeper::Mailer"] });
  writeFiles(root, { [`${GEM}/lib/gatekeeper/mailer.rb`]: "class Gatekeeper::Mailer\n  def welcome; end\nend\n" });
  expect(await hook(root, "patch.rb")).toEqual({ builds: 1, symbols: ["Gatekeeper::Mailer#welcome"] });
  writeFiles(root, { ".mixlint.yml": "ownedNamespaces: [Gatekeeper]" });
  expect((await hook(root, "patch.rb")).symbols).not.toContain("Gatekeeper::Mailer#welcome");
  writeFiles(root, { "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (2.0)\n" });
  expect((await hook(root, "patch.rb")).builds).toBe(1);
});

test.each([
  ["empty", () => Buffer.alloc(0)],
  ["cut short", (bytes) => bytes.subarray(0, 999)],
  ["wrong in one bit", (bytes) => bytes.map((byte, index) => (index === 999 ? byte ^ 1 : byte))],
])("a snapshot that is %s is made again", async (_, spoil) => {
  const root = await warmProject();
  fs.writeFileSync(snapshotIn(root), spoil(fs.readFileSync(snapshotIn(root))));
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 1, symbols: ["Slugger"] });
  expect((await hook(root, "slugger.rb")).builds).toBe(0);
});

test("a snapshot without the facts that it was made from serves only for unchanged files", async () => {
  const root = await warmProject();
  const folder = join(root, ".mixlint-cache");
  for (const name of fs.readdirSync(folder)) if (name.endsWith(".pack")) fs.rmSync(join(folder, name));
  writeFiles(root, { "slugger.rb": `\n${SLUGGER}` });
  expect(await hook(root, "slugger.rb")).toEqual({ builds: 1, symbols: ["Slugger"] });
});
