import { homedir } from "node:os";
import { join } from "node:path";
import { Ajv } from "ajv";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { DEFAULT_CONFIG } from "../../src/project/config/config.js";
import { readConfig } from "../../src/project/config/load.js";
import { publishedConfigSchema } from "../../src/project/config/schema.js";
import { builtinRules } from "../../src/session/builtin-rules.js";
import { scratch } from "../support/scratch.js";

const rules = [
  { id: "static-class", summary: "" },
  {
    id: "chained-new",
    summary: "",
    options: {
      report: { description: "", default: "class", choices: ["class", "each-call"] },
      spareBuilders: { description: "", default: true },
    },
  },
];

const FULL = `# é
preset: strict
moduleStyle: def_self
exclude: ["db/**"]
ignore:
  - "**/generated"
inertMacros: [memoize]
ownedNamespaces: ["::Spree"]
gemPaths: [gems, ~/gems]
plugins: []
publicApi: false
limits: { fileSize: 100, depth: 20, parseSeconds: 0.5 }
rules:
  static-class: off
  chained-new:
    severity: error
    allow: [Tax#total]
    report: each-call
`;

async function load(content, isOpen = false) {
  const root = scratch({ ".mixlint.yml": content });
  const { file, gemPaths, ...config } = (await readConfig(root, root)).settle(rules, isOpen);
  return { ...config, gemPaths: gemPaths.map((path) => path.replace(root, "ROOT")) };
}

describe("a sound config", () => {
  test("gives every key", async () => {
    expect(await load(FULL)).toEqual({
      preset: "strict",
      moduleStyle: "def_self",
      exclude: ["db/**"],
      ignore: ["**/generated"],
      inertMacros: ["memoize"],
      ownedNamespaces: ["Spree"],
      gemPaths: [join("ROOT", "gems"), join(homedir(), "gems")],
      plugins: [],
      publicApi: false,
      limits: { fileSize: 100, depth: 20, parseSeconds: 0.5 },
      rules: new Map([
        ["static-class", { isOn: false, allow: [], options: {} }],
        ["chained-new", { isOn: true, severity: "error", allow: ["Tax#total"], options: { report: "each-call" } }],
      ]),
    });
  });

  test.each([
    ["a byte-order mark", `\ufeff${FULL}`],
    ["CRLF", FULL.replaceAll("\n", "\r\n")],
    ["UTF-16", iconv.encode(FULL, "utf-16le", { addBOM: true })],
    ["Latin-1 in a comment", Buffer.from(FULL, "latin1")],
  ])("reads the same with %s", async (_, content) => {
    expect(await load(content)).toEqual(await load(FULL));
  });

  test.each(["", "# nothing yet\n", "---\n", "rules:\nexclude:\n  # - db\n"])("%j is the defaults", async (content) => {
    expect(await load(content)).toEqual(DEFAULT_CONFIG);
  });

  test("may use YAML's anchors", async () => {
    const config = await load("rules:\n  static-class: &loud { severity: error }\n  chained-new: { <<: *loud }");
    expect(config.rules.get("chained-new").severity).toBe("error");
  });

  test("may name the rules of plugins that are skipped", async () => {
    expect((await load("rules: { team-rule: { max: 3 } }", true)).rules.has("team-rule")).toBe(true);
  });
});

test.each([
  ["preset: strict\nexlude: []", ':2: unknown key "exlude". Did you mean "exclude"?'],
  ["module_style: auto", ':1: unknown key "module_style". Did you mean "moduleStyle"?'],
  ["preset: stirct", ':1: preset must be recommended or strict, not "stirct". Did you mean "strict"?'],
  ["rules:\n\n  StaticClas: off", ':3: unknown rule "StaticClas". Did you mean "static-class"?'],
  ["rules:\n  constructor: off", ':2: unknown rule "constructor". The rules are static-class, chained-new.'],
  ["rules:\n  static-class: warn", 'not "warn". Did you mean "warning"?'],
  ["rules:\n  chained-new:\n    alow: []", ':3: unknown key "alow" under rules.chained-new. Did you mean "allow"?'],
  ["rules:\n  chained-new:\n    report: each_call", 'not "each_call". Did you mean "each-call"?'],
  ["rules:\n  chained-new:\n    spareBuilders: 1", ":3: rules.chained-new.spareBuilders must be true or false, not 1."],
  ["exclude: db", ':1: exclude must be a list, not "db".'],
  ['exclude:\n  - db\n  - "!db/seeds.rb"', ':3: each entry of exclude must be a glob that does not start with "!"'],
  ["exclude:\n  - **/gen", ":2: YAML reads **/gen as an alias. Put a glob that starts with * in quotes."],
  ["ownedNamespaces: [spree]", "must be a constant's name"],
  ["limits:\n  depth: 0", ":2: limits.depth must be a whole number above 0, not 0."],
  ["plugins: rule.mjs", ':1: plugins must be a list, not "rule.mjs".'],
  ["- preset", ":1: the config must be a map of keys and values, not a list."],
  ["rules:\n\tstatic-class: off", ":2: YAML is indented with spaces, not tabs."],
  ["preset: strict\npreset: strict", ":2: this key stands here twice."],
  ["exclude: [db\n", ":2: this is not valid YAML"],
  [Buffer.from("\nexclude: [café]", "latin1"), ":2: this line is not UTF-8."],
  ["prest: a\nignor: []", 'Did you mean "preset"?\n.mixlint.yml:2: unknown key "ignor"'],
])("%j is refused with its line", async (content, message) => {
  await expect(load(content)).rejects.toThrow(message);
});

test("--config must exist, and .mixlint.yml need not", async () => {
  const root = scratch();
  expect(await readConfig(root, root)).toBeUndefined();
  await expect(readConfig(root, root, "ci.yml")).rejects.toThrow("cannot read ci.yml: no such file or folder.");
});

test("a config under a near name is not passed over in silence", async () => {
  const root = scratch({ ".mixlint.yaml": "" });
  await expect(readConfig(root, root)).rejects.toThrow(
    ".mixlint.yaml would have no effect. Rename it to .mixlint.yml.",
  );
});

describe("schemas/config.schema.json", () => {
  const schema = publishedConfigSchema(builtinRules);

  test("is up to date: npm run generate:schema", async () => {
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot("../../schemas/config.schema.json");
  });

  test("makes an editor agree with a run", () => {
    const accepts = new Ajv({ strictTypes: false }).compile(schema);
    expect(accepts(parse(FULL))).toBe(true);
    const wrong = ["exlude: []", "preset: lax", "rules: { static-class: { alow: [] } }", "limits: { depth: 1.5 }"];
    expect(wrong.filter((text) => accepts(parse(text)))).toEqual([]);
  });
});
