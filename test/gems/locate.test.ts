import { join } from "node:path";
import { expect, test } from "vitest";
import { relativePath } from "../../src/base/paths.js";
import { locateGems } from "../../src/project/gems/locate.js";
import { parseLockfile } from "../../src/project/gems/lockfile.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";

const LOCKED = "GEM\n  specs:\n    anvil (1.2.0)\n";

/** The whole machine is a scratch folder, with the project in app/. Paths in `env` are within it. */
function locate(files, { lockfile = LOCKED, env = {}, gemPaths = [] } = {}) {
  return withScratchProject(files, async (top) => {
    const absolute = Object.fromEntries(Object.entries(env).map(([key, path]) => [key, join(top, path)]));
    const machine = { env: absolute, home: join(top, "home"), systemRoot: top };
    const found = locateGems(parseLockfile(lockfile), join(top, "app"), gemPaths, machine);
    return found.map(({ folder }) => relativePath(top, folder));
  });
}

test.each([
  ["vendor/bundle", "app/vendor/bundle/ruby/3.3.0", {}],
  ["BUNDLE_PATH", "bundle/ruby/3.3.0", { BUNDLE_PATH: "bundle" }],
  ["GEM_HOME", "somewhere", { GEM_HOME: "somewhere" }],
  ["GEM_PATH", "somewhere", { GEM_PATH: "somewhere" }],
  ["a user install, or chruby", "home/.gem/ruby/3.3.1", {}],
  ["an XDG user install", "home/.local/share/gem/ruby/3.3.0", {}],
  ["rbenv", "home/.rbenv/versions/3.3.1/lib/ruby/gems/3.3.0", {}],
  ["a moved rbenv", "rb/versions/3.3.1/lib/ruby/gems/3.3.0", { RBENV_ROOT: "rb" }],
  ["an rvm gemset", "home/.rvm/gems/ruby-3.3.1@shop", {}],
  ["asdf", "home/.asdf/installs/ruby/3.3.1/lib/ruby/gems/3.3.0", {}],
  ["mise", "home/.local/share/mise/installs/ruby/3.3.1/lib/ruby/gems/3.3.0", {}],
  ["ruby-install", "opt/rubies/ruby-3.3.1/lib/ruby/gems/3.3.0", {}],
  ["Homebrew", "opt/homebrew/lib/ruby/gems/3.3.0", {}],
  ["Docker's image", "usr/local/bundle", {}],
  ["gem install on Debian", "var/lib/gems/3.1.0", {}],
  ["Debian's packages", "usr/share/rubygems-integration/all", {}],
])("finds a gem in %s", async (_, home, env) => {
  const folder = `${home}/gems/anvil-1.2.0`;
  expect(await locate({ [`${folder}/lib/anvil.rb`]: "" }, { env })).toEqual([folder]);
});

test("finds the gems of the ruby on the PATH", async () => {
  const folder = "odd/lib/ruby/gems/3.3.0/gems/anvil-1.2.0";
  expect(await locate({ "odd/bin/ruby": "", [`${folder}/lib/anvil.rb`]: "" }, { env: { PATH: "odd/bin" } })).toEqual([
    folder,
  ]);
});

test("prefers Bundler's configured path", async () => {
  const files = {
    "app/.bundle/config": '\ufeff---\r\nBUNDLE_PATH: "my gems"\r\n',
    "app/my gems/ruby/3.3.0/gems/anvil-1.2.0/lib/anvil.rb": "",
    "var/lib/gems/3.1.0/gems/anvil-1.2.0/lib/anvil.rb": "",
  };
  expect(await locate(files)).toEqual(["app/my gems/ruby/3.3.0/gems/anvil-1.2.0"]);
});

test.each(["anvil-1.2.0", "anvil", "gems/anvil-1.2.0", "ruby/3.3.0/gems/anvil-1.2.0"])(
  "finds %s in gemPaths",
  async (path) => {
    expect(await locate({ [`extra/${path}/lib/anvil.rb`]: "" }, { gemPaths: ["../extra"] })).toEqual([`extra/${path}`]);
  },
);

test("takes any platform's build of the locked version, and no other version", async () => {
  const lockfile = "GEM\n  specs:\n    anvil (1.2.0-arm64-darwin)\n    tongs (2.0.0)\n";
  const gems = "usr/local/bundle/gems";
  const files = { [`${gems}/anvil-1.2.0-x86_64-linux-gnu/lib/anvil.rb`]: "", [`${gems}/tongs-2.0.1/lib/tongs.rb`]: "" };
  expect(await locate(files, { lockfile })).toEqual([`${gems}/anvil-1.2.0-x86_64-linux-gnu`]);
});

test("finds each gem of a git checkout, and a path gem", async () => {
  const lockfile = `GIT\n  remote: git@example.com:tools.git\n  revision: ${"ab".repeat(20)}\n  specs:\n    anvil (1.2.0)
PATH\n  remote: ../shared\n  specs:\n    tongs (1.0.0)\n`;
  const checkout = "app/vendor/bundle/ruby/3.3.0/bundler/gems/tools-abababababab";
  const files = {
    [`${checkout}/anvil/anvil.gemspec`]: "",
    [`${checkout}/lib/tools.rb`]: "",
    "shared/tongs.gemspec": "",
  };
  expect(await locate(files, { lockfile })).toEqual([`${checkout}/anvil`, "shared"]);
});

test("finds a Debian package in vendor_ruby", async () => {
  const files = {
    "usr/share/rubygems-integration/all/specifications/anvil-1.2.0.gemspec": "",
    "usr/lib/ruby/vendor_ruby/anvil.rb": "",
  };
  expect(await locate(files)).toEqual(["usr/lib/ruby/vendor_ruby"]);
});

test("Bundler's word comes before the usual places, at the locked version only", () =>
  withScratchProject(
    { "app/vendor/bundle/ruby/3.3.0/gems/anvil-1.2.0/lib/a.rb": "", "forge/lib/a.rb": "" },
    async (top) => {
      const folderWith = (MIXLINT_BUNDLE) =>
        locateGems(parseLockfile(LOCKED), join(top, "app"), [], {
          env: { MIXLINT_BUNDLE },
          home: top,
          systemRoot: top,
        })[0].folder;
      const naming = (gem) => JSON.stringify({ gems: { [gem]: join(top, "forge") } });
      expect(folderWith(naming("anvil-1.2.0"))).toBe(join(top, "forge"));
      expect(folderWith(naming("anvil-2.0.0"))).toContain("vendor");
      expect(folderWith("{")).toContain("vendor");
    },
  ));
