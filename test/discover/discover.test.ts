import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_CONFIG } from "../../src/project/config/config.js";
import { findLayout } from "../../src/project/config/root.js";
import { changedSince } from "../../src/project/files/changed-files.js";
import { discover } from "../../src/project/files/discover.js";
import { isTestPath } from "../../src/project/files/file-kinds.js";
import { shippedInGems } from "../../src/project/files/public-api.js";
import { commitAll, git, scratch, scratchRepository, writeFiles } from "../support/scratch.js";

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));
const discoverIn = (cwd, { paths = [], ...config } = {}) =>
  discover(findLayout({ cwd, paths }), { ...DEFAULT_CONFIG, ...config });
const pathsIn = async (cwd, options) => (await discoverIn(cwd, options)).files.map(({ path }) => path);

const committed = (root) => {
  git(root, "init");
  commitAll(root);
  return root;
};

describe.each([
  ["a plain folder", (root) => root],
  ["a repository", committed],
])("which files are read in %s", (_, prepare) => {
  test("a link with a Ruby name to a file without one, named or not", async () => {
    const root = scratch(empty("Gemfile", "app.rb.sample"));
    symlinkSync("app.rb.sample", join(root, "app.rb"));
    const { files, isTargeted } = await discoverIn(prepare(root), { paths: ["app.rb"] });
    expect(files.map(({ path }) => path).filter(isTargeted)).toEqual(["app.rb"]);
    expect(await pathsIn(root)).toEqual(["Gemfile", "app.rb"]);
  });

  // Other systems refuse such a name.
  test.runIf(process.platform === "linux")("a Ruby file whose name is not UTF-8 is not missed in silence", async () => {
    const root = scratch(empty("Gemfile"));
    for (const name of ["caf\xe9.rb", "caf\xe9.yml"]) writeFileSync(Buffer.from(join(root, name), "latin1"), "");
    const { failures } = await discoverIn(prepare(root));
    expect(failures).toEqual([{ path: "caf\uFFFD.rb", isFolder: false, cause: "its path is not UTF-8" }]);
  });

  test("a generator's template", async () => {
    const { files } = await discoverIn(prepare(scratch(empty("job.rb.tt"))));
    expect(files).toMatchObject([{ path: "job.rb.tt", kind: "template" }]);
  });

  test("Ruby by name or shebang, templates and YAML", async () => {
    const root = scratch({
      ...empty("a.rb", "Rakefile", "config.ru", "v/a.jbuilder", "v/a.html.erb", "v/b.slim", "c.yml", "README.md"),
      ...empty(".rubocop_todo.yml", ".github/ci.yml", ".github/check.rb"),
      "bin/run": "#!/usr/bin/env -S ruby -w\n",
      "bin/setup": "#!/bin/sh\n# needs ruby\n",
      "bin/rubyfmt": "#!/opt/ruby/bin/python\n",
    });
    expect((await discoverIn(prepare(root))).files.map(({ path, kind }) => `${path} ${kind}`)).toEqual([
      ".github/check.rb ruby",
      "Rakefile ruby",
      "a.rb ruby",
      "bin/run ruby",
      "c.yml yaml",
      "config.ru ruby",
      "v/a.html.erb template",
      "v/a.jbuilder ruby",
      "v/b.slim template",
    ]);
  });

  test("not vendor, tmp or node_modules, unless that is a namespace under app/", async () => {
    const root = scratch(empty("vendor/a.rb", "core/tmp/a.rb", "web/node_modules/x/a.rb", "app/models/vendor/a.rb"));
    expect(await pathsIn(prepare(root))).toEqual(["app/models/vendor/a.rb"]);
  });

  test("spaces and glob characters in any part of a path", async () => {
    const root = scratch(empty("[a] (b)*/Gemfile", "[a] (b)*/{x,y}/é !.rb", "[a] (b)*/[id].rb"));
    expect(await pathsIn(join(prepare(root), "[a] (b)*"))).toEqual(["Gemfile", "[id].rb", "{x,y}/é !.rb"]);
  });

  test.each(["db", "db/", "./db/**", "/db/**/*.rb", "{db,log}"])("the glob %s covers a folder", async (glob) => {
    const root = scratch(empty("db/migrate/a.rb", "lib/db/a.rb"));
    expect(await pathsIn(prepare(root), { ignore: [glob] })).toEqual(["lib/db/a.rb"]);
    const { files } = await discoverIn(root, { exclude: [glob] });
    expect(files.map(({ isExcluded }) => isExcluded)).toEqual([true, false]);
  });

  test("a linked file once, under its real path, and no loop", async () => {
    const top = scratch(empty("app/lib/real.rb", "shared/far.rb", "unrelated.rb"));
    const root = join(top, "app");
    const links = { "alias.rb": "lib/real.rb", again: "lib", "lib/loop": "..", up: "..", shared: "../shared" };
    for (const [link, target] of Object.entries(links)) symlinkSync(target, join(root, link));
    symlinkSync("../shared", join(top, "shared/self"));
    expect(await pathsIn(prepare(root))).toEqual(["lib/real.rb", "shared/far.rb"]);
  });

  test("a dangling link is named, unless it is an editor's lock", async () => {
    const root = scratch();
    for (const link of ["gone.rb", ".#a.rb", "database.yml"]) symlinkSync("nowhere", join(root, link));
    expect((await discoverIn(prepare(root))).failures.map(({ path }) => path)).toEqual(["gone.rb"]);
    const { nothingBecause } = await discoverIn(root, { paths: ["database.yml"] });
    expect(nothingBecause).toBe("database.yml is a symbolic link that leads nowhere");
  });
});

describe("what git ignores", () => {
  const files = {
    ...empty("a.rb", "a.gen.rb", "build/b.rb", "lib/keep.gen.rb", "lib/local.rb", "lib/deep/c.gen.rb", "local.rb"),
    ".gitignore": "*.gen.rb\r\n/build/\r\n",
    "lib/.gitignore": "!keep.gen.rb\nlocal.rb\n",
  };
  const read = ["a.rb", "lib/keep.gen.rb", "local.rb"];

  test("is left out of a repository, and of a plain folder", async () => {
    expect(await pathsIn(scratchRepository(files))).toEqual(read);
    expect(await pathsIn(scratch(files))).toEqual(read);
  });

  test("is left out of folders that are not tracked yet", async () => {
    const root = scratchRepository();
    writeFiles(root, files);
    expect(await pathsIn(root)).toEqual(read);
  });

  test("takes in .git/info/exclude, the user's own list, and rules above the root", async () => {
    const top = scratchRepository({ ".gitignore": "above.rb", "app/Gemfile": "" });
    writeFiles(top, { ".git/info/exclude": "info.rb", mine: "mine.rb" });
    writeFiles(top, empty("app/above.rb", "app/info.rb", "app/mine.rb"));
    git(top, "config", "core.excludesFile", join(top, "mine"));
    expect(await pathsIn(join(top, "app"))).toEqual(["Gemfile"]);
  });

  test("never takes in a tracked file", async () => {
    const root = scratchRepository(files);
    git(root, "add", "--force", "build/b.rb");
    writeFiles(root, empty("build/untracked.rb"));
    expect(await pathsIn(root)).toEqual(["a.rb", "build/b.rb", "lib/keep.gen.rb", "local.rb"]);
  });

  test("and neither a deleted file nor one outside a sparse checkout is looked for", async () => {
    const root = scratchRepository(empty("a.rb", "deleted.rb", "near/b.rb", "far/c.rb"));
    git(root, "sparse-checkout", "set", "near");
    rmSync(join(root, "deleted.rb"));
    expect(await pathsIn(root)).toEqual(["a.rb", "near/b.rb"]);
  });

  test("is read when it is named", async () => {
    expect(await pathsIn(scratchRepository(files), { paths: ["build/b.rb"] })).toContain("build/b.rb");
  });

  test.each(["scratch", "scratch/deeper"])("does not hide a whole project in the ignored %s/", async (folder) => {
    const top = scratchRepository({ ".gitignore": "scratch/" });
    writeFiles(top, empty(`${folder}/Gemfile`, `${folder}/a.rb`));
    expect(await pathsIn(join(top, folder))).toEqual(["Gemfile", "a.rb"]);
  });

  test("follows a nested repository's own rules, and leaves out a second checkout", async () => {
    const root = scratchRepository(empty("a.rb"));
    git(root, "worktree", "add", "second");
    writeFiles(root, { ...empty("engine/b.rb", "engine/c.rb"), "engine/.gitignore": "c.rb" });
    git(join(root, "engine"), "init");
    expect(await pathsIn(root)).toEqual(["a.rb", "engine/b.rb"]);
  });
});

test.each([
  ["README.md", "README.md is not a Ruby file"],
  ["vendor/a.rb", "vendor/a.rb is in vendor/, which is never read"],
  ["db/a.rb", "the config's exclude globs cover db/a.rb"],
  ["gen/a.rb", "the config's ignore globs cover gen/a.rb"],
  ["docs", "docs holds no Ruby file, or only ignored ones"],
])("says why %s gives nothing to lint", async (path, reason) => {
  const root = scratch(empty("Gemfile", "README.md", "vendor/a.rb", "db/a.rb", "gen/a.rb", "docs/a.md"));
  expect((await discoverIn(root, { paths: [path], exclude: ["db"], ignore: ["gen"] })).nothingBecause).toBe(reason);
});

test("test files are told by their path", () => {
  const tests = ["spec/a.rb", "core/spec/dummy/app/a.rb", "features/steps.rb", "lib/a_test.rb", "app/spec/a.rb"];
  const others = ["lib/rack/test/utils.rb", "app/features/cart.rb", "app/models/test/a.rb", "test.rb", "contest/a.rb"];
  expect([...tests, ...others].filter(isTestPath)).toEqual(tests);
});

test("a gem ships what its gemspec lists, or all but tests and tools where the list is computed", async () => {
  const ships = await shippedInGems([
    { path: "all.gemspec", text: 's.files = Dir["README.md", "app/**/*"]\n' },
    { path: "gems/core/core.gemspec", text: 's.files = `git ls-files`.split("\\n")\n' },
  ]);
  const shipped = ["app/a.rb", "lib/a.rb", "gems/core/app/a.rb", "gems/core/lib/a_test.rb"];
  const unshipped = ["tools/a.rb", "gems/core/spec/a.rb", "gems/core/bin/setup", "gems/core2/lib/a.rb"];
  expect([...shipped, ...unshipped].filter(ships)).toEqual(shipped);
});

test("examples are no public API, though a gemspec lists them or holds another gem", async () => {
  const ships = await shippedInGems([
    { path: "all.gemspec", text: "s.files = tracked_files\n" },
    { path: "core/core.gemspec", text: 's.files = Dir["examples/**/*", "app/**/*"]\n' },
  ]);
  const shipped = ["core/lib/examples/a.rb", "core/app/models/scripts/a.rb"];
  expect([...shipped, "core/examples/a.rb", "examples/a.rb"].filter(ships)).toEqual(shipped);
});

describe("changedSince", () => {
  test("before the first commit, every file has changed since HEAD", async () => {
    const root = scratch(empty("staged.rb", "untracked.rb"));
    git(root, "init");
    git(root, "add", "staged.rb");
    expect([...(await changedSince(root, "HEAD"))].sort()).toEqual(["staged.rb", "untracked.rb"]);
  });

  function branched() {
    const root = scratchRepository({
      "app/same.rb": "1",
      "app/edited.rb": "2",
      "app/gone.rb": "3",
      ".gitignore": "*.log",
    });
    git(root, "switch", "--create", "topic");
    writeFiles(root, empty("app/committed é.rb"));
    commitAll(root);
    git(root, "switch", "main");
    writeFiles(root, { "app/same.rb": "main moved on" });
    commitAll(root);
    git(root, "switch", "topic");
    return root;
  }

  test("runs from the merge base to the files on disk", async () => {
    const root = branched();
    writeFiles(root, { ...empty("app/staged.rb", "app/untracked.rb", "app/a.log", "other.rb"), "app/edited.rb": "x" });
    git(root, "add", "app/staged.rb");
    rmSync(join(root, "app/gone.rb"));
    const changed = [...(await changedSince(join(root, "app"), "main"))].sort();
    expect(changed).toEqual(["committed é.rb", "edited.rb", "gone.rb", "staged.rb", "untracked.rb"]);
  });

  test("says how to deepen a shallow clone", async () => {
    const clone = scratch();
    git(clone, "clone", "--depth=1", `file://${branched()}`, ".");
    await expect(changedSince(clone, "origin/main")).rejects.toThrow(/shallow clone lacks it.*--unshallow/);
    git(clone, "fetch", "--depth=1", "origin", "main:main");
    await expect(changedSince(clone, "main")).rejects.toThrow(/shallow clone lacks the commit/);
  });

  test("refuses an option, an unknown name and a folder outside git", async () => {
    const root = scratchRepository();
    await expect(changedSince(root, "--output=x")).rejects.toThrow(/not the name of a branch/);
    await expect(changedSince(root, "mian")).rejects.toThrow(/no such branch/);
    await expect(changedSince(scratch(), "main")).rejects.toThrow(/^--changed-since main: /);
  });
});
