import { expect, test } from "vitest";
import { parseLockfile, readLockfile } from "../../src/project/gems/lockfile.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";

const LOCKFILE = `GIT
  remote: https://example.com/acme/tools.git
  revision: 0123456789abcdef0123456789abcdef01234567
  branch: main
  specs:
    hammer (0.1.0)

PATH
  remote: engines/billing
  specs:
    billing (1.0.0)
      rack (>= 2)

GEM
  remote: https://example.com/
  specs:
    nokogiri (1.16.0-arm64-darwin)
      racc (~> 1.4)
    nokogiri (1.16.0-x86_64-linux)

DEPENDENCIES
  billing!

CHECKSUMS
    other (1.0)
`;

const GEMS = [
  {
    name: "hammer",
    versions: ["0.1.0"],
    source: {
      kind: "git",
      remote: "https://example.com/acme/tools.git",
      revision: "0123456789abcdef0123456789abcdef01234567",
    },
  },
  { name: "billing", versions: ["1.0.0"], source: { kind: "path", remote: "engines/billing" } },
  { name: "nokogiri", versions: ["1.16.0-arm64-darwin", "1.16.0-x86_64-linux"], source: { kind: "registry" } },
];

const read = (files) => withScratchProject(files, async (root) => readLockfile(root));

test.each([
  ["plain", LOCKFILE],
  ["with a BOM and CRLF", `\ufeff${LOCKFILE.replaceAll("\n", "\r\n")}`],
  ["as UTF-16", Buffer.from(`\ufeff${LOCKFILE}`, "utf16le")],
])("reads each kind of source from a lockfile saved %s", async (_, content) => {
  expect(await read({ "Gemfile.lock": content })).toEqual(GEMS);
});

test("prefers gems.locked, and needs neither", async () => {
  expect(await read({ "Gemfile.lock": "", "gems.locked": LOCKFILE })).toEqual(GEMS);
  expect(await read({})).toEqual([]);
});

test("names a lockfile that cannot be read", async () => {
  await expect(read({ "Gemfile.lock/inside": "" })).rejects.toThrow("cannot read Gemfile.lock: it is a folder.");
});

test("keeps both sides of a merge conflict, and no name that would leave the gem folder", () => {
  const text =
    "GEM\n  specs:\n<<<<<<< HEAD\n    rack (2.2.0)\n=======\n    rack (3.0.0)\n>>>>>>> main\n    ../up (1.0)\n";
  expect(parseLockfile(text)).toMatchObject([{ name: "rack", versions: ["2.2.0", "3.0.0"] }]);
});
