import fs from "node:fs";
import { join } from "node:path";
import { openFactStore } from "../../src/store/fact-store.js";

/** Every file under a folder, hidden ones too, as Latin-1 text by path. */
export function readFiles(root) {
  const paths = fs.readdirSync(root, { recursive: true }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => fs.statSync(join(root, path)).isFile())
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

const itemsOf = (sequence) => Array.from({ length: sequence.length }, (_, index) => sequence.at(index));

export const plain = (loaded) =>
  loaded.map(({ facts, failure }) => {
    const { references, variables, bodies } = facts?.detail ?? {};
    return {
      mentions: facts?.mentions,
      outline: facts?.outline,
      members: facts && itemsOf(facts.members),
      tree: facts && [...facts.tree],
      words: facts?.words,
      detail: facts && { references: itemsOf(references), variables, bodies: itemsOf(bodies) },
      failure,
    };
  });

export const rubyClass = (name, methods = 1) =>
  `class ${name}\n${Array.from({ length: methods }, (_, n) => `  def step${n}(a) = Helper${n}.new(a).run(@b)\n`).join("")}end\n`;

const PADDING = `# ${"x".repeat(9000)}\n`;

/** Enough Ruby to be given to several workers. */
export const bigProject = () =>
  Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`lib/c${n}.rb`, rubyClass(`C${n}`, n % 20) + PADDING]));
