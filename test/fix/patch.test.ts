import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatPatch } from "../../src/fix/patch.js";
import { git, scratch } from "../support/scratch.js";
import { SAVED_FORMS } from "./fixing.js";

const MIDDLE = "  # line\n".repeat(9);
const BEFORE = `class A\n${MIDDLE}  A.new.run\nend\n`;
const AFTER = `module A\n${MIDDLE}  A.run\nend\n`;

/** Makes the patch in `cwd`, gives it to git where the patch says, and checks what git made of it. */
function roundTrip(root, path, { before = Buffer.from(BEFORE), after = Buffer.from(AFTER), cwd = root } = {}) {
  const patch = formatPatch([{ path, absolutePath: join(root, path), before, after }], cwd);
  expect(fs.readFileSync(join(root, path))).toEqual(before);
  const patchFile = join(scratch({ "fixes.patch": patch.bytes }), "fixes.patch");
  git(patch.applyIn ?? cwd, "-c", "core.autocrlf=false", "apply", patchFile);
  expect(fs.readFileSync(join(root, path))).toEqual(after);
  return patch;
}

test("writes a patch as git does", () => {
  const [before, after] = [Buffer.from("class A\nend\n"), Buffer.from("module A\nend\n")];
  const { bytes } = roundTrip(scratch({ "lib/a.rb": before }), "lib/a.rb", { before, after });
  expect(bytes.toString()).toBe(
    "diff --git a/lib/a.rb b/lib/a.rb\n--- a/lib/a.rb\n+++ b/lib/a.rb\n@@ -1,2 +1,2 @@\n-class A\n+module A\n end\n",
  );
});

test.each(Object.entries(SAVED_FORMS))("git applies it to a file with %s", (_, save) => {
  roundTrip(scratch({ "a.rb": save(BEFORE) }), "a.rb", { before: save(BEFORE), after: save(AFTER) });
});

test.each([
  ["empties a file", "a\n", ""],
  ["adds a final newline", "a", "a\n"],
  ["changes a last line with no newline", "a\nb", "a\nc"],
  ["changes lines that look like a patch", "-- a\n\\ b\n", "++ a\n\\ b\n"],
])("git applies one that %s", (_, before, after) => {
  roundTrip(scratch({ "a.rb": before }), "a.rb", { before: Buffer.from(before), after: Buffer.from(after) });
});

test.each(["my dir/a b.rb", "日本/é 1.rb", 'say "hi".rb', "back\\slash.rb", "tab\tand\nline.rb", "-[a]*.rb"])(
  "git applies it to %j",
  (path) => {
    roundTrip(scratch({ [path]: BEFORE }), path);
  },
);

test("keeps an executable's mode, and patches a symlink's target", () => {
  const root = scratch({ "real/a.rb": BEFORE });
  fs.chmodSync(join(root, "real/a.rb"), 0o755);
  fs.symlinkSync("real/a.rb", join(root, "link.rb"));
  roundTrip(root, "link.rb");
  expect(fs.lstatSync(join(root, "link.rb")).isSymbolicLink()).toBe(true);
  expect(fs.statSync(join(root, "real/a.rb")).mode & 0o100).toBe(0o100);
});

test.each([
  { isRepository: true, cwd: "app", header: "a/app/lib/a.rb", applyIn: undefined },
  { isRepository: true, cwd: "app/spec", header: "a/app/lib/a.rb", applyIn: "" },
  { isRepository: false, cwd: "app", header: "a/lib/a.rb", applyIn: undefined },
  { isRepository: false, cwd: "app/spec", header: "a/lib/a.rb", applyIn: "app" },
])("git applies one made in a subfolder: %o", ({ isRepository, cwd, header, applyIn }) => {
  const root = scratch({ "app/lib/a.rb": BEFORE, "app/spec/a_spec.rb": "" });
  if (isRepository) git(root, "init");
  const patch = roundTrip(root, "app/lib/a.rb", { cwd: join(root, cwd) });
  expect(patch.bytes.toString()).toContain(`--- ${header}\n`);
  expect(patch.applyIn).toBe(applyIn === undefined ? undefined : join(root, applyIn));
});

test("a project in another work tree gets paths from that tree's top", () => {
  const root = scratch({ "one/lib/a.rb": BEFORE, "two/b.rb": "" });
  git(join(root, "one"), "init");
  expect(roundTrip(root, "one/lib/a.rb", { cwd: join(root, "two") }).applyIn).toBe(join(root, "one"));
});

test("no changes make an empty patch", () => {
  expect(formatPatch([], scratch()).bytes).toHaveLength(0);
});
