import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withAnvil } from "../support/gems.js";
import { writeFiles } from "../support/scratch.js";
import { withEditor } from "./editor.js";

const MONEY = "class Money\n  def self.cents(amount) = amount * 100\nend\n";
const SLUGGER = "class Slugger\n  def slug(title) = title.downcase\nend\n";
const STATIC = ["static-class"];
const project = (files) => ({ Gemfile: "", ...files });

test("a burst of ranged edits ends right, and a finding keeps its place in a half-typed file", () =>
  withEditor(project({ "money.rb": `x = "😀"\n${MONEY}` }), async (editor) => {
    await editor.open("money.rb");
    await Promise.all(Array.from({ length: 500 }, () => editor.replace("money.rb", "class", "\nclass")));
    await editor.ask("hover", "money.rb", "Money");
    expect((await editor.diagnostics("money.rb", STATIC))[0].range.start).toEqual({ line: 501, character: 6 });

    await editor.replace("money.rb", '😀"', '😀"\nif foo(');
    await editor.ask("hover", "money.rb", "Money");
    expect((await editor.diagnostics("money.rb", STATIC))[0].range.start).toEqual({ line: 502, character: 6 });

    // Typing in a second place leaves the finding between the two.
    await editor.replace("money.rb", "100", "100 +");
    await editor.ask("hover", "money.rb", "Money");
    expect((await editor.diagnostics("money.rb", STATIC))[0].range.start).toEqual({ line: 502, character: 6 });
  }));

test("an open file may be renamed or deleted, and a closed one loses its diagnostics", () =>
  withEditor(project({ "money.rb": MONEY, "v1.2/euro.rb": "class Euro < Money; end\n" }), async (editor) => {
    await editor.open("money.rb");
    await editor.diagnostics("money.rb", []);
    renameSync(join(editor.root, "v1.2"), join(editor.root, "node_modules"));
    await editor.diagnostics("money.rb", STATIC);

    renameSync(join(editor.root, "money.rb"), join(editor.root, "cash.rb"));
    await Promise.all([editor.type("money.rb", `\n${MONEY}`), editor.close("money.rb"), editor.open("cash.rb")]);
    await editor.diagnostics("money.rb", []);
    await editor.diagnostics("cash.rb", STATIC);

    rmSync(join(editor.root, "cash.rb"));
    await editor.replace("cash.rb", "class", "module");
    await editor.diagnostics("cash.rb", []);
    await editor.replace("cash.rb", "module", "class");
    await editor.diagnostics("cash.rb", STATIC);
  }));

test("through a link with an odd name, edits name the editor's files and versions, and unsafe ones ask first", () => {
  const link = "my é 100% #1";
  const workspaceEdit = { documentChanges: true, changeAnnotationSupport: {} };
  return withEditor(
    { "real/Gemfile": "", "real/a b.rb": SLUGGER, "real/use.rb": "Slugger.new.slug(1)\n" },
    async (editor) => {
      await editor.open(`${link}/a b.rb`);
      const editOfFix = async () => (await editor.ask("codeAction", `${link}/a b.rb`, "Slugger"))[0].edit;
      expect((await editOfFix()).documentChanges.map(({ textDocument }) => textDocument)).toEqual([
        { uri: editor.uri(`${link}/a b.rb`), version: 0 },
        { uri: editor.uri(`${link}/use.rb`), version: null },
      ]);

      await editor.open(`${link}/a_spec.rb`, "allow(Slugger).to receive(:new)\n");
      const { documentChanges, changeAnnotations } = await editOfFix();
      expect(changeAnnotations[documentChanges[0].edits[0].annotationId].needsConfirmation).toBe(true);
    },
    {
      folders: [link],
      prepare: (root) => symlinkSync(join(root, "real"), join(root, link), "junction"),
      capabilities: { workspace: { workspaceEdit } },
    },
  );
});

test("it follows the lock file, though an editor that watches files stays silent", () =>
  withEditor(
    {
      ...withAnvil("module Anvil\n  class Forge; end\nend\n"),
      "main.rb": "class Anvil::Forge\n  def cool = super\nend\n",
    },
    async (editor) => {
      await editor.open("main.rb");
      const targets = async () => (await editor.ask("definition", "main.rb", "super")).map(editor.label);
      expect(await targets()).toEqual([]);
      const source = "module Anvil\n  class Base\n    def cool = 0\n  end\n  class Forge < Base; end\nend\n";
      writeFiles(editor.root, withAnvil(source, "2.0.0"));
      await expect.poll(targets, { timeout: 20_000 }).toEqual(["anvil.rb:3"]);
    },
    { capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } } },
  ));

test("a script is judged, and an excluded file is not", () =>
  withEditor(
    project({
      "bin/pay": `#!/usr/bin/env ruby\n# é\n${MONEY}`,
      "old/cash.rb": MONEY.replace("Money", "Cash"),
      ".mixlint.yml": 'exclude: ["old/**"]\n',
    }),
    async (editor) => {
      await editor.open("bin/pay");
      await editor.open("old/cash.rb");
      await editor.open("old/new.rb", MONEY.replace("Money", "Coin"));
      await editor.diagnostics("bin/pay", STATIC);
      await editor.ask("hover", "bin/pay", "Money");
      await editor.diagnostics("old/cash.rb", []);
      await editor.diagnostics("old/new.rb", []);
    },
  ));

test("fixing all mends every finding in the file", () =>
  withEditor(
    project({
      "all.rb": `${MONEY}${SLUGGER}${SLUGGER.replace("Slugger", "Namer")}Slugger.new.slug(Namer.new.slug(1))\n`,
    }),
    async (editor) => {
      await editor.open("all.rb");
      await editor.diagnostics("all.rb", [...STATIC, "stateless-class", "stateless-class"]);
      const [all] = await editor.ask("codeAction", "all.rb", "Money", { only: ["source.fixAll"] });
      const fixed = editor.applied(all.edit)["all.rb"];
      expect(fixed).toContain("Slugger.slug(Namer.slug(1))");
      await editor.type("all.rb", fixed);
      await editor.diagnostics("all.rb", []);
    },
  ));
