import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { openFactStore } from "../../src/store/fact-store.js";

/** A folder with these files, removed when the test ends. */
export function makeProject(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "mixlint-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), content);
  }
}

/** Every file under a folder, hidden ones too, as Latin-1 text by path. */
export function readFiles(root) {
  const paths = fs.readdirSync(root, { recursive: true }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => !/^\.git\b(?!i)/.test(path) && fs.statSync(join(root, path)).isFile())
      .map((path) => [path, fs.readFileSync(join(root, path), "latin1")]),
  );
}

/** One whole run of the store. */
export async function load(root, paths, options = {}) {
  const store = openFactStore({ root, cache: true, ...options });
  try {
    return await store.load(paths.map((path) => ({ absolutePath: join(root, path), kind: "ruby" })));
  } finally {
    await store.close();
  }
}

export const plain = (loaded) =>
  loaded.map(({ facts, failure }) => ({ outline: facts?.outline, detail: facts?.detail, failure }));

export const rubyClass = (name, methods = 1) =>
  `class ${name}\n${Array.from({ length: methods }, (_, n) => `  def step${n}(a) = Helper${n}.new(a).run(@b)\n`).join("")}end\n`;

/** Enough Ruby to be given to several workers. */
export const bigProject = () =>
  Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`lib/c${n}.rb`, rubyClass(`C${n}`, 2 * n)]));
