import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { findLayout } from "../../src/project/config/root.js";
import { findUnreadNeighbour } from "../../src/project/files/unread-neighbours.js";
import { scratch } from "../support/scratch.js";

function layoutIn(files, cwd, paths = [], root = undefined) {
  const top = scratch(Object.fromEntries(files.split(" ").map((path) => [path, ""])));
  const layout = findLayout({ cwd: join(top, cwd), paths, root });
  const short = (path) => path && (relative(top, path) || ".");
  const unread = short(findUnreadNeighbour(layout, join(top, cwd)));
  return { root: short(layout.root), folders: layout.folders.map(short), unread };
}

describe("the root", () => {
  test.each([".mixlint.yml", "Gemfile", "gems.rb", "shop.gemspec"])("is marked by %s", (marker) => {
    expect(layoutIn(`${marker} app/models/a.rb`, "app/models").root).toBe(".");
  });

  test("is looked for from the working directory while the paths lie in it", () => {
    const files = "Gemfile core/core.gemspec core/lib/a.rb api/api.gemspec api/lib/b.rb";
    expect(layoutIn(files, ".", ["core/lib/a.rb"]).root).toBe(".");
    expect(layoutIn(files, "core/lib", ["a.rb"]).root).toBe("core");
    expect(layoutIn(files, "core", ["../api/lib/b.rb"]).root).toBe("api");
    expect(layoutIn(files, "core", ["lib", "../api/lib"]).root).toBe(".");
  });

  test("is looked for from the paths where the working directory has none", () => {
    expect(layoutIn("shop/Gemfile shop/lib/a.rb", ".", ["shop/lib"]).root).toBe("shop");
  });

  test("never lies above a git work tree", () => {
    const files = "Gemfile shop/.git/HEAD shop/lib/a.rb";
    expect(layoutIn(files, "shop").root).toBe("shop");
    expect(layoutIn(files, ".", ["shop/lib/a.rb"]).root).toBe("shop");
  });

  test("is what --root says, which must hold the paths", () => {
    expect(layoutIn("Gemfile core/a.rb", ".", [], "core").root).toBe("core");
    expect(() => layoutIn("a.rb core/b.rb", ".", ["a.rb"], "core")).toThrow("a.rb lies outside the project root core.");
    expect(() => layoutIn("a.rb", ".", [], "a.rb")).toThrow("--root a.rb is not a folder.");
  });

  test("is found through a symbolic link to the project", () => {
    const top = scratch({ "real/Gemfile": "", "real/a.rb": "" });
    symlinkSync("real", join(top, "link"));
    const { root, targets } = findLayout({ cwd: join(top, "real"), paths: [join(top, "link/a.rb")] });
    expect([root, targets[0].path]).toEqual([join(top, "real"), join(top, "real/a.rb")]);
  });

  test("a missing path is one clear line", () => {
    expect(() => layoutIn("a.rb", ".", ["b.rb"])).toThrow("cannot read b.rb: no such file or folder.");
  });
});

describe("with no marker", () => {
  test("named folders are the project", () => {
    expect(layoutIn("lib/a.rb test/b.rb", ".", ["lib", "test"])).toEqual({ root: ".", folders: ["lib", "test"] });
  });

  test("named files belong to their work tree, or stand alone", () => {
    expect(layoutIn(".git/HEAD lib/a.rb lib/b.rb", "lib", ["a.rb"])).toEqual({ root: ".", folders: ["."] });
    expect(layoutIn("lib/a.rb", ".", ["lib/a.rb"])).toEqual({ root: "lib", folders: [] });
  });

  test("Ruby that lies unread beside them is noticed", () => {
    expect(layoutIn("a.rb b.rb", ".", ["a.rb"]).unread).toBe("b.rb");
    expect(layoutIn("lib/a.rb main.rb", ".", ["lib"]).unread).toBe("main.rb");
    expect(layoutIn("lib/shop/a.rb app/b.rb", ".", ["lib/shop/a.rb"]).unread).toBe("app/b.rb");
    expect(layoutIn("lib/a.rb test/unit/b.rb", "lib").unread).toBe("test/unit/b.rb");
    expect(layoutIn(".git/HEAD shop/a.rb jobs/b.rb", "shop").unread).toBe("jobs/b.rb");
  });

  test("but other projects are not", () => {
    expect(layoutIn("shop/a.rb blog/b.rb", ".", ["shop"]).unread).toBeUndefined();
    expect(layoutIn("shop/a.rb stray.rb", "shop").unread).toBeUndefined();
    expect(layoutIn("shop/.git/HEAD shop/a.rb stray.rb", ".", ["shop"]).unread).toBeUndefined();
  });
});
