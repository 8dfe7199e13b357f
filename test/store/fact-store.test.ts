import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { createExtractor } from "../../src/facts/extractor.js";
import { extractTextFacts } from "../../src/facts/text-facts.js";
import { openFactStore } from "../../src/store/fact-store.js";
import { scratch } from "../support/scratch.js";
import { bigProject, load, plain, rubyClass } from "./project.js";

const asJson = (facts) => plain([{ facts }])[0];

test("gives the extractor's facts in the order asked, on the main thread and in any number of workers", async () => {
  const files = bigProject();
  const root = scratch(files);
  const paths = Object.keys(files);
  const extractor = await createExtractor();
  const expected = paths.map((path) => asJson(extractor.extract(files[path])));

  expect(plain(await load(root, paths.slice(0, 5), { cache: false }))).toEqual(expected.slice(0, 5));
  for (const jobs of [1, 3]) {
    const loaded = await load(root, paths, { cache: false, jobs });
    expect(isDeepStrictEqual(plain(loaded), expected), `with ${jobs} jobs`).toBe(true);
  }
  expect(fs.existsSync(join(root, ".mixlint-cache"))).toBe(false);
});

test("takes given bytes over the disk's, decodes them, and keeps kinds apart", async () => {
  const root = scratch({ "a.rb": "class Disk; end" });
  const bytes = Buffer.from("\ufeffSlugger", "utf16le");
  const store = openFactStore({ root, cache: true });
  const [ruby] = await store.load([{ absolutePath: join(root, "a.rb"), kind: "ruby", bytes }]);
  const [yaml] = await store.load([{ absolutePath: join(root, "a.yml"), kind: "yaml", bytes }]);
  await store.close();

  expect(ruby.text).toBe("Slugger");
  expect(plain([ruby])).toEqual([asJson((await createExtractor()).extract("Slugger"))]);
  expect(plain([yaml])).toEqual([asJson(extractTextFacts("Slugger", "yaml"))]);
});

test("gives files with the same content facts of their own", async () => {
  const root = scratch({ "a.rb": rubyClass("A"), "b.rb": rubyClass("A") });
  const [a, b] = await load(root, ["a.rb", "b.rb"]);
  expect(a.facts.outline).toEqual(b.facts.outline);
  expect(a.facts.outline).not.toBe(b.facts.outline);
});

test("says why a file is unreadable, and reads the others", async () => {
  const root = scratch({ "good.rb": rubyClass("A"), "binary.rb": Buffer.from([0x7f, 0, 1, 2, 0, 0, 0, 3, 0]) });
  fs.symlinkSync("loop.rb", join(root, "loop.rb"));
  execFileSync("mkfifo", [join(root, "pipe.rb")]);
  const loaded = await load(root, ["gone.rb", "binary.rb", "loop.rb", "pipe.rb", "good.rb"]);

  expect(loaded.map(({ failure }) => failure && `${failure.kind}: ${failure.message}`)).toEqual([
    "unreadable: no such file or folder",
    "unreadable: it holds binary data, not text",
    "unreadable: its symbolic links form a loop",
    "unreadable: it is not a regular file",
    undefined,
  ]);
  expect(loaded.map(({ text }) => text)).toEqual(["", "", "", "", rubyClass("A")]);
});

describe("a file past a limit", () => {
  const nested = `Slugger.new\n${"[".repeat(40)}${"]".repeat(40)}\n`;

  test.each([
    [{ fileSize: 50 }, /larger than the limit of .*: raise limits\.fileSize.*ignore/],
    [{ depth: 20 }, /deeper than the limit of 20 levels: raise limits\.\w*[dD]epth.*ignore/],
    [{ parseSeconds: 1e-9 }, /longer to parse than the limit of .*: raise limits\.parseSeconds.*ignore/],
  ])("%o is refused and searched for names, even if it is cached from a higher limit", async (limits, message) => {
    const root = scratch({ "a.rb": nested });
    expect((await load(root, ["a.rb"]))[0].failure).toBeUndefined();
    for (const run of ["cold", "warm"]) {
      expect(plain(await load(root, ["a.rb"], { limits })), run).toEqual([
        {
          ...asJson(extractTextFacts(nested, "unparsed")),
          failure: { kind: "limit", message: expect.stringMatching(message) },
        },
      ]);
    }
  });

  test("is not even read when it is huge", async () => {
    const root = scratch({ "a.rb": "" });
    fs.truncateSync(join(root, "a.rb"), 100_000_000);
    const [{ bytes, facts, failure }] = await load(root, ["a.rb"]);
    expect([bytes, facts, failure.kind]).toEqual([undefined, undefined, "limit"]);
  });
});

test("reports progress up to the total, failures included", async () => {
  const root = scratch({ "a.rb": "A", "b.rb": "[[[[B]]]]" });
  const seen = [];
  await load(root, ["a.rb", "b.rb", "gone.rb"], {
    limits: { depth: 3 },
    onProgress: (...step) => seen.push(step.join("/")),
  });
  expect(seen).toEqual(["1/3", "2/3", "3/3"]);
});

test.each([
  ["the main thread", 20],
  ["workers", 150],
])("stops parsing in %s when aborted", async (_, count) => {
  const files = bigProject();
  const controller = new AbortController();
  let done = 0;
  const onProgress = () => {
    done += 1;
    controller.abort(new Error("enough"));
  };
  const loading = load(scratch(files), Object.keys(files).slice(0, count), {
    signal: controller.signal,
    onProgress,
  });
  await expect(loading).rejects.toThrow("enough");
  expect(done).toBeLessThan(count / 2);
});
