import fs from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { codeVersion } from "../../src/store/code-version.js";
import { packsToRetire } from "../../src/store/compaction.js";
import { runJob } from "../../src/store/job-runner.js";
import { git, scratch, writeFiles } from "../support/scratch.js";
import { load, plain, readFiles, rubyClass } from "./project.js";

vi.mock("../../src/store/job-runner.js", { spy: true });
vi.mock("../../src/store/code-version.js", { spy: true });
afterEach(() => vi.mocked(codeVersion).mockReset());

const FILES = { "a.rb": rubyClass("A", 3), "b.rb": rubyClass("B", 2) };
const PATHS = Object.keys(FILES);

const folderOf = (root) => join(root, ".mixlint-cache");
const packsOf = (root) =>
  fs
    .readdirSync(folderOf(root))
    .filter((name) => name.endsWith(".pack"))
    .map((name) => join(folderOf(root), name));
const uncached = async (root, paths = PATHS) => plain(await load(root, paths, { cache: false }));

/** Runs the store, checks its facts against a run with no cache, and gives the number of files that it parsed. */
async function parsedBy(root, paths = PATHS) {
  const expected = await uncached(root, paths);
  vi.mocked(runJob).mockClear();
  expect(plain(await load(root, paths))).toEqual(expected);
  return vi.mocked(runJob).mock.calls.length;
}

async function warmProject() {
  const root = scratch(FILES);
  expect(await parsedBy(root)).toBe(2);
  return root;
}

test("parses nothing twice, even in a fresh checkout with other file names", async () => {
  const root = await warmProject();
  expect(await parsedBy(root)).toBe(0);

  const checkout = scratch({ "x.rb": FILES["a.rb"], "y.rb": FILES["b.rb"] });
  fs.cpSync(folderOf(root), folderOf(checkout), { recursive: true });
  expect(await parsedBy(checkout, ["x.rb", "y.rb"])).toBe(0);
});

test("sees an edit that keeps the size and the modification time, and writes only that file's facts", async () => {
  const root = scratch(FILES);
  fs.utimesSync(join(root, "a.rb"), 1000, 1000);
  await load(root, PATHS);
  const before = readFiles(folderOf(root));
  writeFiles(root, { "a.rb": rubyClass("Z", 3) });
  fs.utimesSync(join(root, "a.rb"), 1000, 1000);

  expect(await parsedBy(root)).toBe(1);
  expect(readFiles(folderOf(root))).toMatchObject(before);
  expect(packsOf(root)).toHaveLength(2);
});

test("gives the text that the facts were made from, even if the file has changed since", async () => {
  const root = await warmProject();
  const [a, b] = await load(root, PATHS);
  writeFiles(root, { "a.rb": "changed" });
  fs.rmSync(join(root, "b.rb"));
  expect([a.text, b.bytes.toString()]).toEqual(Object.values(FILES));
});

test("keeps each version's facts apart, and only the last two versions", async () => {
  const root = scratch(FILES);
  for (const [version, parsed] of [
    ["one", 2],
    ["two", 2],
    ["one", 0],
    ["three", 2],
  ]) {
    vi.mocked(codeVersion).mockReturnValue(version);
    expect(await parsedBy(root), version).toBe(parsed);
  }
  expect(packsOf(root)).toHaveLength(2);
});

test("ignores itself in git", async () => {
  const root = await warmProject();
  git(root, "init");
  expect(git(root, "status", "--porcelain")).toBe("?? a.rb\n?? b.rb\n");
});

describe("growth", () => {
  test("many edits leave few packs, and lose no facts in use", async () => {
    const root = await warmProject();
    for (let edit = 0; edit < 30; edit++) {
      writeFiles(root, { "a.rb": rubyClass(`Edit${edit}`) });
      expect(await parsedBy(root)).toBe(1);
      expect(packsOf(root).length).toBeLessThanOrEqual(10);
    }
  });

  const pack = (used, unused) => ({ usedBytes: used * 1e6, unusedBytes: unused * 1e6 });

  test("full packs with a little waste stay as they are", () => {
    expect(packsToRetire(Array.from({ length: 100 }, () => pack(3.9, 0.1)))).toEqual([]);
  });

  test("the most wasteful packs go first, until the waste is within bounds", () => {
    const packs = [pack(4, 0), pack(1, 3), pack(0, 4), pack(3, 1), pack(0.5, 3.5)];
    expect(packsToRetire(packs)).toEqual([pack(0, 4), pack(0.5, 3.5)]);
  });

  test("a draft that a killed run left is removed, and files that are not ours stay", async () => {
    const draft = ".mixlint-cache/0123456789abcdef-0123456789abcdef.tmp";
    const root = scratch({ ...FILES, [draft]: "half", ".mixlint-cache/notes.pack": "mine" });
    fs.utimesSync(join(root, draft), 1000, 1000);
    await load(root, PATHS);
    expect([draft, ".mixlint-cache/notes.pack"].map((path) => fs.existsSync(join(root, path)))).toEqual([false, true]);
  });
});

describe("damage", () => {
  const flip = (at) => (bytes) => bytes.map((byte, index) => (index === at(bytes.length) ? byte ^ 1 : byte));

  test.each([
    ["an empty pack", () => Buffer.alloc(0)],
    ["a truncated pack", (bytes) => bytes.subarray(0, -1)],
    ["noise", (bytes) => Buffer.alloc(bytes.length, 0xfe)],
    ["a flipped bit in the header", flip(() => 4)],
    ["a flipped bit in the index", flip(() => 30)],
    ["a flipped bit in an outline", (bytes) => flip(() => bytes.indexOf("scopes"))(bytes)],
    ["a flipped bit in a detail", (bytes) => flip(() => bytes.lastIndexOf("}"))(bytes)],
  ])("%s gives the right facts, and mends itself", async (_, spoil) => {
    const root = await warmProject();
    const [pack] = packsOf(root);
    fs.writeFileSync(pack, spoil(fs.readFileSync(pack)));
    await parsedBy(root);
    expect(fs.existsSync(pack)).toBe(false);
    await parsedBy(root);
    expect(await parsedBy(root)).toBe(0);
  });

  test("details are right when the cache is deleted in the middle of a run", async () => {
    const root = await warmProject();
    const loaded = await load(root, PATHS);
    fs.rmSync(folderOf(root), { recursive: true });
    expect(plain(loaded)).toEqual(await uncached(root));
  });
});

test("runs at once leave a sound cache", async () => {
  const root = scratch(FILES);
  const runs = await Promise.all(Array.from({ length: 12 }, () => load(root, PATHS)));
  // This run merges the twelve packs, under the feet of the ones that follow.
  const [, ...others] = await Promise.all(Array.from({ length: 3 }, () => load(root, PATHS)));
  for (const loaded of [...runs, ...others]) expect(plain(loaded)).toEqual(await uncached(root));
  expect(await parsedBy(root)).toBe(0);
  expect(packsOf(root).length).toBeLessThan(4);
});

describe("a cache that cannot be used", () => {
  test("a file in the folder's place is left alone", async () => {
    const root = scratch({ ...FILES, ".mixlint-cache": "mine" });
    expect(await parsedBy(root)).toBe(2);
    expect(readFiles(root)).toEqual({ ...FILES, ".mixlint-cache": "mine" });
  });

  test("a read-only folder is still read", async () => {
    const root = await warmProject();
    writeFiles(root, { "a.rb": rubyClass("Z") });
    const before = readFiles(root);
    // Root writes to a folder whatever its mode, so the refusal is simulated.
    const write = vi.spyOn(fs, "writevSync").mockImplementation(() => {
      throw Object.assign(new Error("read-only"), { code: "EROFS" });
    });
    const parsed = await parsedBy(root).finally(() => write.mockRestore());
    expect(parsed).toBe(1);
    expect(readFiles(root)).toEqual(before);
  });

  test("a folder that is a symlink is neither read nor written", async () => {
    const other = await warmProject();
    const before = readFiles(other);
    const root = scratch({ ...FILES, "c.rb": "C" });
    fs.symlinkSync(folderOf(other), folderOf(root));
    expect(await parsedBy(root, [...PATHS, "c.rb"])).toBe(3);
    expect(readFiles(other)).toEqual(before);
  });

  test("a pack or a .gitignore that is a symlink is not followed", async () => {
    const root = await warmProject();
    const other = scratch({ "notes.txt": "mine" });
    const [pack] = packsOf(root);
    fs.renameSync(pack, join(other, "pack"));
    fs.symlinkSync(join(other, "pack"), pack);
    fs.rmSync(join(folderOf(root), ".gitignore"));
    fs.symlinkSync(join(other, "notes.txt"), join(folderOf(root), ".gitignore"));
    const before = readFiles(other);

    expect(await parsedBy(root)).toBe(2);
    expect(readFiles(other)).toEqual(before);
  });
});
