import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { anvilFolder, withAnvil } from "../support/gems.js";
import { writeFiles } from "../support/scratch.js";
import { withEditor } from "./editor.js";

const MONEY = "class Money\n  def self.cents(amount) = amount * 100\nend\n";
const SLUGGER = "class Slugger\n  def slug(title) = title.downcase\nend\n";
const STATIC = ["static-class"];
const project = (files) => ({ Gemfile: "", ...files });

test("a subclass in one buffer clears the finding in another, and half-typed code changes nothing", () =>
  withEditor(project({ "money.rb": MONEY }), async (editor) => {
    await editor.open("money.rb");
    await editor.diagnostics("money.rb", STATIC);
    await editor.open("euro.rb", "");
    await editor.type("euro.rb", "class Euro < Money\nend\n");
    await editor.diagnostics("money.rb", []);

    editor.published = [];
    await editor.type("euro.rb", "class Euro < Money\n  def rate(\n");
    await editor.diagnostics("euro.rb", []);
    expect(editor.published.map(({ uri }) => uri)).toEqual([editor.uri("euro.rb")]);

    await editor.close("euro.rb");
    await editor.diagnostics("money.rb", STATIC);
    expect([editor.progress[0], editor.progress.at(-1)]).toEqual(["begin", "end"]);
  }));

test("a fix edits the buffers' present text across files, after emoji and with CRLF", () =>
  withEditor(project({ "slugger.rb": SLUGGER, "use.rb": "" }), async (editor) => {
    await editor.open("slugger.rb", `# encoding: Shift_JIS\n"😀"; ${SLUGGER}`.replaceAll("\n", "\r\n"));
    await editor.open("use.rb", 'p "😀", Slugger.new.slug("A")\n');
    await editor.ask("hover", "use.rb", "p");
    const [{ range, relatedInformation }] = await editor.diagnostics("slugger.rb", ["stateless-class"]);
    expect(range).toEqual({ start: { line: 1, character: 12 }, end: { line: 1, character: 19 } });
    expect(relatedInformation[0].location).toMatchObject({
      uri: editor.uri("use.rb"),
      range: { start: { character: 8 } },
    });

    const [fix, disable, all] = await editor.ask("codeAction", "slugger.rb", "Slugger");
    const fixed = editor.applied(fix.edit);
    expect(fixed["use.rb"]).toBe('p "😀", Slugger.slug("A")\n');
    expect(fixed["slugger.rb"]).toMatch(/"😀"; module Slugger\r\n/);
    expect(fixed["slugger.rb"]).not.toMatch(/[^\r]\n/);
    expect(editor.applied(all.edit)).toEqual(fixed);

    await editor.type("use.rb", "p(Slugger.new.slug(");
    expect((await editor.ask("codeAction", "slugger.rb", "Slugger")).map(({ title }) => title)).toEqual([
      disable.title,
    ]);
    await editor.type("slugger.rb", editor.applied(disable.edit)["slugger.rb"]);
    await editor.diagnostics("slugger.rb", []);
  }));

test("an unsafe fix is marked with its risks, and is not among the safe ones", () =>
  withEditor(
    project({
      "slugger.rb": SLUGGER.replace("\n", " # Makes slugs.\n"),
      "use.rb": "Slugger.new.slug(1)\n",
      "spec/a_spec.rb": "allow(Slugger).to receive(:new)\n",
    }),
    async (editor) => {
      await editor.open("slugger.rb");
      const [fix, disable, ...others] = await editor.ask("codeAction", "slugger.rb", "Slugger");
      expect(fix.title).toMatch(/^Unsafe fix .*spec\/a_spec.rb:1/);
      expect(others).toEqual([]);
      expect(await editor.ask("codeAction", "slugger.rb", "Slugger", { only: ["source.fixAll"] })).toEqual([]);

      await editor.diagnostics("slugger.rb", ["stateless-class"]);
      await editor.type("slugger.rb", editor.applied(disable.edit)["slugger.rb"]);
      await editor.diagnostics("slugger.rb", []);
    },
  ));

const LINE = {
  ...withAnvil(
    "module Anvil\n  class Base\n    def strike = 0\n  end\n  class Forge < Base\n    def strike = super\n    def cool = 0\n  end\nend\n",
  ),
  "main.rb": `module Timed
  def strike = super
end
class Bell
  prepend Timed
  def strike = 1
end
Anvil::Forge.prepend(Timed)
class Anvil::Forge
  alias old_cool cool
  def cool = old_cool + 1
end
`,
};

test("super and a saved alias lead to each host's target, in gems too", () =>
  withEditor(LINE, async (editor) => {
    const targets = async (path, word) => (await editor.ask("definition", path, word)).map(editor.label);
    expect(await targets("main.rb", "super")).toEqual(["main.rb:6", "anvil.rb:6"]);
    expect(await targets(`${anvilFolder()}/lib/anvil.rb`, "super")).toEqual(["anvil.rb:3"]);
    expect(await targets("main.rb", "old_cool +")).toEqual(["anvil.rb:7"]);
    expect(await targets("main.rb", "old_cool cool")).toEqual(["anvil.rb:7"]);
    expect(await targets("main.rb", "Bell")).toEqual([]);
  }));

test("hover gives the lookup line and the reasons, and the hierarchy has mix-ins", () =>
  withEditor(LINE, async (editor) => {
    const hover = async (word) => (await editor.ask("hover", "main.rb", word)).contents.value;
    expect(await hover("strike = super")).toContain("This patch wraps `Anvil::Forge#strike`");
    expect(await hover("strike = 1")).toMatch(
      /1\. `Timed#strike`: answers, .*wraps this one\n2\. `Bell#strike`: reached by super/,
    );
    expect(await hover("Bell")).toMatch(/`Timed` → `Bell` → `Object`[\s\S]*stateless-class: /);

    const related = async (way, word) => {
      const [item] = await editor.ask("prepareTypeHierarchy", "main.rb", word);
      return (await editor.rpc.sendRequest(`typeHierarchy/${way}`, { item })).map(
        ({ name, detail }) => `${name} ${detail}`,
      );
    };
    expect(await related("supertypes", "Anvil::Forge")).toEqual(["Timed prepended", "Anvil::Base superclass"]);
    expect(await related("subtypes", "Timed")).toEqual(["Bell prepends it", "Anvil::Forge prepends it"]);
  }));

test("it follows the disk, and keeps the last good config", () =>
  withEditor(project({ "money.rb": MONEY }), async (editor) => {
    await editor.open("money.rb");
    await editor.diagnostics("money.rb", STATIC);
    writeFiles(editor.root, { "lib/deep/euro.rb": "class Euro < Money; end\n" });
    await editor.diagnostics("money.rb", []);
    rmSync(join(editor.root, "lib"), { recursive: true });
    await editor.diagnostics("money.rb", STATIC);

    writeFiles(editor.root, { ".mixlint.yml": "rules:\n  static-class: off\n" });
    await editor.diagnostics("money.rb", []);
    writeFiles(editor.root, { ".mixlint.yml": "rules:\n  static-clas: off\n" });
    const [mistake] = await editor.diagnostics(".mixlint.yml", ["mistake"]);
    expect(mistake).toMatchObject({ message: expect.stringContaining("static-clas"), range: { start: { line: 1 } } });
    await editor.diagnostics("money.rb", []);
    writeFiles(editor.root, { ".mixlint.yml": "" });
    await editor.diagnostics(".mixlint.yml", []);
    await editor.diagnostics("money.rb", STATIC);

    const findings = [{ path: "money.rb", rule: "static-class", symbol: "Money" }];
    writeFiles(editor.root, { ".mixlint-baseline.json": JSON.stringify({ version: 1, findings }) });
    await editor.diagnostics("money.rb", []);
  }));

test("it starts with broken settings, and outlives bad input", () =>
  withEditor(
    project({ "money.rb": MONEY, ".mixlint.yml": "[", ".mixlint-baseline.json": "{", ".mixlint-patches.json": "{" }),
    async (editor) => {
      await editor.open("odd.rb", `\0<<~"SQL\n${"[".repeat(5000)}`);
      await editor.rpc.sendNotification("textDocument/didOpen", {
        textDocument: { uri: "untitled:a.rb", version: 0, text: "" },
      });
      await expect(editor.rpc.sendRequest("textDocument/hover", {})).rejects.toThrow();
      await editor.open("money.rb");
      await editor.diagnostics("money.rb", STATIC);
      for (const name of [".mixlint.yml", ".mixlint-baseline.json", ".mixlint-patches.json"])
        await editor.diagnostics(name, ["mistake"]);
    },
  ));

test("each workspace folder has its own project", () =>
  withEditor(
    {
      "a/Gemfile": "",
      "a/money.rb": MONEY,
      "b/Gemfile": "",
      "b/money.rb": `${MONEY}Class.new(Money)\n`,
      "c/money.rb": MONEY,
    },
    async (editor) => {
      for (const folder of "abc") await editor.open(`${folder}/money.rb`);
      await editor.diagnostics("a/money.rb", STATIC);
      await editor.diagnostics("b/money.rb", []);
      const event = { added: [{ uri: editor.uri("c"), name: "c" }], removed: [{ uri: editor.uri("a"), name: "a" }] };
      await editor.rpc.sendNotification("workspace/didChangeWorkspaceFolders", { event });
      await editor.diagnostics("a/money.rb", []);
      await editor.diagnostics("c/money.rb", STATIC);
    },
    { folders: ["a", "b"] },
  ));

const PLUGIN = {
  "money.rb": MONEY,
  ".mixlint.yml": 'plugins: ["./loud.mjs"]\nrules: { loud: error }\n',
  "loud.mjs": `import { writeSync } from "node:fs";
console.log("NOISE"); process.stdout.write("NOISE"); writeSync(1, "NOISE");
export default { id: "loud", summary: "Loud.", docs: { why: "a", flagged: "b", preferred: "c" },
  check({ declarations: [subject], report }) {
    if (subject) report({ subject, place: subject.definitions[0].place, message: "Loud.", suggest: () => ({ summary: "a", code: "b" }) });
  } };`,
};

test.for([
  [undefined, STATIC],
  [true, ["loud", ...STATIC]],
])("with trusted: %s, plugins give %j, and never print to the protocol", ([trusted, codes]) =>
  withEditor(
    PLUGIN,
    async (editor) => {
      await editor.open("money.rb");
      await editor.diagnostics("money.rb", codes);
      expect(editor.output).not.toContain("NOISE");
    },
    { initializationOptions: { trusted } },
  ),
);

test("a plugin that throws costs only its own answers", () =>
  withEditor(
    {
      ...PLUGIN,
      "loud.mjs": PLUGIN["loud.mjs"].replace(/suggest: .*?\}\)/, "suggest() { throw 1; }, fix() { throw 2; }"),
    },
    async (editor) => {
      await editor.open("money.rb");
      const actions = await editor.ask("codeAction", "money.rb", "Money");
      expect(actions.map(({ title }) => title)).toEqual(
        expect.arrayContaining(["Disable loud here", "Fix static-class in Money"]),
      );
      expect((await editor.ask("hover", "money.rb", "Money")).contents.value).toContain("module Money");
    },
    { initializationOptions: { trusted: true } },
  ));

test("a rule that fails is shown once, and the others go on", () =>
  withEditor(
    { ...PLUGIN, "loud.mjs": PLUGIN["loud.mjs"].replace("if (subject)", 'throw new Error("oops");') },
    async (editor) => {
      await editor.open("money.rb");
      await editor.diagnostics("money.rb", STATIC);
      await editor.replace("money.rb", "class", "module");
      await editor.diagnostics("money.rb", []);
      expect(editor.shown).toEqual([expect.stringMatching(/loud failed.*oops/)]);
    },
    { initializationOptions: { trusted: true } },
  ));

test("it ends on exit, and when its editor's process does", async () => {
  await withEditor(project({}), async (editor) => {
    await editor.rpc.sendRequest("shutdown");
    await editor.rpc.sendNotification("exit");
    expect(await editor.ended).toEqual([0, null]);
  });
  const owner = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
  const expectEnd = async (editor) => {
    owner.kill();
    await vi.waitFor(() => expect(editor.server.exitCode).toBe(1), 30_000);
  };
  await withEditor(project({}), expectEnd, { processId: owner.pid });
});
