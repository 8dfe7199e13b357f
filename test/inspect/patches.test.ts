import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withScratchProject } from "../../src/testing/scratch-project.js";
import { mixlintIn } from "../support/command.js";
import { withAnvil } from "../support/gems.js";
import { writeFiles } from "../support/scratch.js";

const RECORD = ".mixlint-patches.json";
const OLD = `module Anvil
  class Forge
    attr_reader :heat
    def strike(times)
      times.times { ring "loud" } if hot?
    end
    def cool = 0
    def melt = 1
  end
  class Tongs
    def grip = 1
  end
  Smithy = Forge
end
`;
const NEW = `module Anvil
  class Forge
    attr_reader :size, :heat

    # Rings.
    def strike times
      if hot?
        times.times do
          ring('loud')
        end
      end
    end
    def cool = -1
    def shine = 2
  end
end
`;
const PROJECT = {
  ...withAnvil(OLD),
  "lib/patch.rb": `module Timed
  def strike(times) = super
  def cool = super
end
Anvil::Forge.prepend(Timed)
class Anvil::Forge
  def heat = 1
  def melt = 2
  def shine = 3
end
class Anvil::Tongs
  def grip = 2
end
class Anvil::Smithy
  def sign = 1
end
class String
  def upcase = self
end
`,
};

const listIn = (root) => JSON.parse(mixlintIn(root, "patches", "-f", "json").stdout).patches;
const statusesIn = (root) =>
  Object.fromEntries(listIn(root).map(({ symbol, status }) => [symbol.replace("Anvil::", ""), status]));
const recordIn = (root) => readFileSync(join(root, RECORD), "utf8");
const driftIn = (root, ...paths) => {
  const { stdout, status } = mixlintIn(root, "--only", "patch-drift", "-f", "json", ...paths);
  return { status, findings: JSON.parse(stdout).findings };
};

test("an upgrade fails with the gem's diff, until it is recorded again", () =>
  withScratchProject(PROJECT, async (root) => {
    expect(listIn(root)).toContainEqual({
      symbol: "Anvil::Forge#cool",
      by: "Timed#cool",
      how: "prepend",
      effect: "wraps",
      path: "lib/patch.rb",
      line: 3,
      owner: { origin: "gem", gem: "anvil", version: "1.0.0" },
      original: { path: "lib/anvil.rb", line: 7 },
      status: "unrecorded",
    });
    expect(mixlintIn(root, "patches", "--record").stdout).toContain("8 patches: 1 unknown, 7 ok");
    expect(driftIn(root).status).toBe(0);

    writeFiles(root, withAnvil(NEW, "2.0.0"));
    expect(statusesIn(root)).toEqual({
      "Forge#strike": "ok",
      "Forge#heat": "ok",
      "Forge#cool": "changed",
      "Forge#melt": "gone",
      "Forge#shine": "changed",
      "Tongs#grip": "gone",
      "Smithy#sign": "gone",
      "String#upcase": "unknown",
    });
    const { status, findings } = driftIn(root, "Gemfile.lock");
    expect(status).toBe(1);
    expect(findings.map(({ symbol }) => symbol)).toEqual([
      "Timed#cool",
      "Anvil::Forge#melt",
      "Anvil::Forge#shine",
      "Anvil::Tongs#grip",
      "Anvil::Smithy#sign",
    ]);
    expect(findings[0].suggestion.code).toContain("# -def cool = 0\n# +def cool = -1");
    expect(mixlintIn(root, "patches", "-f", "markdown").stdout).toContain(
      "```diff\n-def cool = 0\n+def cool = -1\n```",
    );

    mixlintIn(root, "patches", "--record");
    expect(driftIn(root).findings).toEqual([]);
  }));

test("recording without the gem's source, or for other paths, keeps the entries", () =>
  withScratchProject({ ...PROJECT, "other.rb": "" }, async (root) => {
    mixlintIn(root, "patches", "--record");
    const recorded = recordIn(root);
    mixlintIn(root, "patches", "--record", "other.rb");
    expect(recordIn(root)).toBe(recorded);

    writeFiles(root, { "Gemfile.lock": withAnvil("", "3.0.0")["Gemfile.lock"] });
    mixlintIn(root, "patches", "--record");
    expect(recordIn(root)).toBe(recorded);
    expect(new Set(Object.values(statusesIn(root)))).toEqual(new Set(["unknown"]));
    expect(driftIn(root).findings).toEqual([]);
  }));

test.for([
  ["<<<<<<< HEAD\n", "merge conflict markers"],
  ['{ "version": 1, "patch', "not valid JSON"],
  ['{ "version": 1, "patches": [{ "symbol": "A#b" }] }', "entry 1"],
  ['{ "version": 2 }', "Upgrade mixlint"],
])("a record that reads %j is named, and left as it is", ([text, cause]) =>
  withScratchProject({ ...PROJECT, [RECORD]: text }, async (root) => {
    for (const args of [["patches", "--record"], ["check"]]) {
      const { status, stderr } = mixlintIn(root, ...args);
      expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(`${RECORD}: .*${cause}`) });
    }
    expect(recordIn(root)).toBe(text);
  }),
);
